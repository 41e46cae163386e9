"""Groups a method's spots into translations, and orders them."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.results import Example, Translation
from transpot.spotting import examples, merging
from transpot.spotting.examples import Row
from transpot.spotting.method import Search, SpottingResult
from transpot.spotting.wordings import Wording, natural_forms

# What an inflected occurrence counts beside an exact one.
_INFLECTED = 0.25
# How many times more an occurrence counts if its sentence is the context itself.
_CONTEXT_GAIN = 30
_CONTEXT_TOKENS = 300
_MOST_VARIANTS = 10
# A translation is doubtful if its spots' confidences stay below this mean and this sum.
_SURE_MEAN = 0.6
_SURE_SUM = 2.0
# Other readings are offered until there are this many translations, and only with at least this score.
_ENOUGH = 3
_LEAST_SCORE = 0.02
# None is offered where the spots' mean confidence reaches this.
_SETTLED = 0.9


class Ranking:
    """The spots of all shards, end to end. A *group* holds the occurrences whose spots have one identity."""

    def __init__(self, search: Search, spotted: SpottingResult, context: str, most_examples: int) -> None:
        self._search = search
        self._spotted = spotted
        self._most_examples = most_examples
        self._shard_bounds = offsets(np.array([len(spots.occurrences) for spots in spotted.spots]))

        # By occurrence.
        self._texts = [text for cores in spotted.cores for text in cores.text]
        self._traits = np.concatenate([cores.traits for cores in spotted.cores])
        self._initial = np.concatenate([cores.initial for cores in spotted.cores])
        self._confidence = np.concatenate([spots.confidence for spots in spotted.spots])
        closeness = _closeness(search, spotted, context)
        self._merit = np.concatenate(list(map(examples.merit, spotted.spots, closeness)))
        is_exact = np.concatenate([spots.occurrences.exact for spots in spotted.spots])
        exactness = np.where(is_exact, 1, _INFLECTED)
        votes = exactness * (1 + _CONTEXT_GAIN * np.concatenate(closeness) ** 2)
        self._wording_votes = votes * self._confidence * exactness
        identities = np.concatenate([cores.identity for cores in spotted.cores])
        self._identities, self._group_of = np.unique(identities, return_inverse=True)

        # By group.
        shares = np.bincount(self._group_of, votes * self._confidence) / votes.sum()
        if spotted.scores is None:
            self._scores = shares
        else:
            self._scores = np.zeros(len(shares))
            np.maximum.at(self._scores, self._group_of, spotted.scores)
        ranked = np.lexsort((-shares, -self._scores))
        # Each translation's identity and its group, best first.
        self.groups: dict[int, int] = dict(zip(self._identities[ranked].tolist(), ranked.tolist(), strict=True))
        self.groups.pop(0, None)

    def translation(self, identity: int) -> Translation:
        group = self.groups[identity]
        members = np.flatnonzero(self._group_of == group)
        texts = [self._texts[member] for member in members.tolist()]
        wordings = map(Wording, texts, self._traits[members].tolist(), self._initial[members].tolist())
        votes: dict[Wording, float] = defaultdict(float)
        for wording, vote in zip(wordings, self._wording_votes[members].tolist(), strict=True):
            votes[wording] += vote
        text, *variants = self._natural(votes)
        doubtful = float(self._confidence[members].sum()) < min(_SURE_MEAN * len(members), _SURE_SUM)
        score = round(float(self._scores[group]), 3)
        shown = self._examples(members)
        return Translation(text, len(members), score, "memory", tuple(variants), shown, doubtful=doubtful)

    def runners_up(self, listed: Collection[int]) -> list[Translation]:
        """Where there are few translations, and unsure ones: what the spots could also be. These have no count."""
        is_copied = merging.identity_of(self._search.query) in listed
        if is_copied or len(listed) >= _ENOUGH or self._confidence.mean() >= _SETTLED:
            return []
        readings = sorted(self._other_readings(listed), key=lambda votes: -sum(votes.values()))
        ceiling = min((float(self._scores[group]) for group in self.groups.values()), default=1)
        translations = []
        for votes in readings[: _ENOUGH - len(listed)]:
            score = sum(votes.values())
            if score >= _LEAST_SCORE:
                text = self._natural(votes)[0]
                translations.append(
                    Translation(text, 0, round(min(score, ceiling), 3), "memory", (), (), doubtful=True)
                )
        return translations

    def unspotted(self) -> tuple[Example, ...]:
        if self._identities[0] != 0:
            return ()
        return self._examples(np.flatnonzero(self._group_of == 0))

    def _other_readings(self, listed: Collection[int]) -> list[dict[Wording, float]]:
        """The votes for each one's wordings."""
        by_identity: dict[int, dict[Wording, float]] = defaultdict(lambda: defaultdict(float))
        for spots in self._spotted.runners_up():
            cores = merging.cores(spots, self._search.query)
            wordings = map(Wording, cores.text, cores.traits.tolist(), cores.initial.tolist())
            votes = spots.confidence * np.where(spots.occurrences.exact, 1, _INFLECTED) / self._search.examined()
            for identity, wording, vote in zip(cores.identity.tolist(), wordings, votes.tolist(), strict=True):
                if identity and identity not in listed:
                    by_identity[identity][wording] += vote
        return list(by_identity.values())

    def _natural(self, votes: dict[Wording, float]) -> list[str]:
        return natural_forms(votes, self._search.query, self._search.memory.target)[: 1 + _MOST_VARIANTS]

    def _examples(self, members: Array) -> tuple[Example, ...]:
        if not self._most_examples:
            return ()
        best = members[np.argsort(-self._merit[members], kind="stable")][: self._most_examples + examples.VARIED]
        shards = self._shard_bounds.searchsorted(best, "right") - 1
        numbers = best - self._shard_bounds[shards]
        rows = [Row(self._spotted.spots[shard], n) for shard, n in zip(shards.tolist(), numbers.tolist(), strict=True)]
        return tuple(examples.example(self._search.memory, row) for row in examples.varied(rows, self._most_examples))


def _closeness(search: Search, spotted: SpottingResult, context: str) -> list[Array]:
    """By shard and occurrence: how like the context its source is."""
    keys = [reading.key for reading in search.memory.source.readings(context)[:_CONTEXT_TOKENS]]
    if not keys:
        return [np.zeros(len(spots.occurrences)) for spots in spotted.spots]
    return [examples.closeness_to(keys, spots.occurrences) for spots in spotted.spots]
