"""Groups a method's spots into translations, and orders them."""

from collections.abc import Collection

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.results import Example, Translation
from transpot.spotting import examples, merging
from transpot.spotting.examples import Row
from transpot.spotting.merging import Wording
from transpot.spotting.method import Search, SpottingResult

# What an inflected occurrence counts beside an exact one.
_INFLECTED = 0.25
# How many times more an occurrence counts if its sentence is the context itself.
_CONTEXT_GAIN = 30
_CONTEXT_TOKENS = 300
_MOST_VARIANTS = 10
# A translation is doubtful if its spots' confidences stay below this mean and this sum.
_SURE_MEAN, _SURE_SUM = 0.6, 2.0
# Other readings are offered until there are this many translations, and only with at least this score.
_ENOUGH, _LEAST_SCORE = 3, 0.02
# None is offered where the spots' mean confidence reaches this.
_SETTLED = 0.9


class Ranking:
    """The spots of all shards, end to end. `groups` holds the identities of the translations, best first."""

    def __init__(self, search: Search, spotted: SpottingResult, context: str, most_examples: int) -> None:
        self._search, self._spotted, self._most_examples = search, spotted, most_examples
        spots, cores = spotted.spots, spotted.cores
        self._bounds = offsets(np.array([len(some.occurrences) for some in spots]))
        self._texts = [text for some in cores for text in some.text]
        self._traits = np.concatenate([some.traits for some in cores])
        self._initial = np.concatenate([some.initial for some in cores])
        self._identities, self._members = np.unique(np.concatenate([c.identity for c in cores]), return_inverse=True)

        keys = [reading.key for reading in search.memory.source.readings(context)[:_CONTEXT_TOKENS]]
        closeness = [
            examples.closeness_to(keys, some.occurrences) if keys else np.zeros(len(some.occurrences)) for some in spots
        ]
        self._merit = np.concatenate([examples.merit(*both) for both in zip(spots, closeness, strict=True)])
        self._confidence = np.concatenate([some.confidence for some in spots])
        exactness = np.where(np.concatenate([some.occurrences.exact for some in spots]), 1, _INFLECTED)
        say = exactness * (1 + _CONTEXT_GAIN * np.concatenate(closeness) ** 2)
        self._for_wording = say * self._confidence * exactness
        self._scores = shares = np.bincount(self._members, say * self._confidence) / say.sum()
        if spotted.scores is not None:
            self._scores = np.zeros(len(shares))
            np.maximum.at(self._scores, self._members, spotted.scores)
        ranked = np.lexsort((-shares, -self._scores))
        self.groups: dict[int, int] = dict(zip(self._identities[ranked].tolist(), ranked.tolist(), strict=True))
        self.groups.pop(0, None)

    def translation(self, identity: int) -> Translation:
        members = np.flatnonzero(self._members == (group := self.groups[identity]))
        sums: dict[tuple[str, int, bool], float] = {}
        columns = (values[members].tolist() for values in (self._traits, self._initial, self._for_wording))
        for member, traits, initial, weight in zip(members.tolist(), *columns, strict=True):
            key = self._texts[member], traits, initial
            sums[key] = sums.get(key, 0) + weight
        text, *variants = self._natural({Wording(*key): weight for key, weight in sums.items()})
        doubtful = float(self._confidence[members].sum()) < min(_SURE_MEAN * len(members), _SURE_SUM)
        score = round(float(self._scores[group]), 3)
        return Translation(
            text, len(members), score, "memory", tuple(variants), self._examples(members), doubtful=doubtful
        )

    def runners_up(self, listed: Collection[int]) -> list[Translation]:
        """Where there are few translations, and unsure ones: what the spots could also be. These have no count."""
        others: dict[int, dict[Wording, float]] = {}
        is_copy = merging.identity_of(self._search.query) in listed
        is_open = len(listed) < _ENOUGH and self._confidence.mean() < _SETTLED and not is_copy
        for spots in self._spotted.runners_up() if is_open else ():
            cores = merging.cores(spots, self._search.query)
            shares = spots.confidence * np.where(spots.occurrences.exact, 1, _INFLECTED) / self._search.examined()
            columns = (values.tolist() for values in (cores.identity, cores.traits, cores.initial, shares))
            for text, identity, traits, initial, share in zip(cores.text, *columns, strict=True):
                if identity and identity not in listed:
                    wordings, wording = others.setdefault(identity, {}), Wording(text, traits, initial)
                    wordings[wording] = wordings.get(wording, 0) + share
        ceiling = min((float(self._scores[group]) for group in self.groups.values()), default=1)
        scored = sorted(((sum(some.values()), some) for some in others.values()), key=lambda item: -item[0])
        return [
            Translation(self._natural(some)[0], 0, round(min(score, ceiling), 3), "memory", (), (), doubtful=True)
            for score, some in scored[: _ENOUGH - len(listed)]
            if score >= _LEAST_SCORE
        ]

    def unspotted(self) -> tuple[Example, ...]:
        return self._examples(np.flatnonzero(self._members == 0)) if self._identities[0] == 0 else ()

    def _natural(self, wordings: dict[Wording, float]) -> list[str]:
        return merging.variants(wordings, self._search.query, self._search.memory.target)[: 1 + _MOST_VARIANTS]

    def _examples(self, members: Array) -> tuple[Example, ...]:
        if not (most := self._most_examples):
            return ()
        members = members[np.argsort(-self._merit[members], kind="stable")][: most + examples.VARIED]
        shards = self._bounds.searchsorted(members, "right") - 1
        numbers = members - self._bounds[shards]
        rows = [Row(self._spotted.spots[shard], n) for shard, n in zip(shards.tolist(), numbers.tolist(), strict=True)]
        return tuple(examples.example(self._search.memory, row) for row in examples.varied(rows, most))
