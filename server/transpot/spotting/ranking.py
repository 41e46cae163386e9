"""Groups a method's spots into translations as the text has them, and orders these by their scores."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.results import Example, Translation
from transpot.spotting import merging
from transpot.spotting.tally import INFLECTED, Tally, Wording

MOST_VARIANTS = 10
# A translation is doubtful if its spots' confidences stay below this mean and this sum.
SURE_MEAN = 0.6
SURE_SUM = 2.0
# Other readings are offered until there are this many translations, and only with at least this score.
_ENOUGH = 3
_LEAST_SCORE = 0.02
# None is offered where the spots' mean confidence reaches this.
_SETTLED = 0.9


class Ranking:
    """A *group* holds the occurrences that have one identity."""

    def __init__(self, tally: Tally, identities: Array, most_examples: int) -> None:
        self._tally = tally
        self._search = tally.search
        self._most_examples = most_examples
        self._group_by(identities)

    def _group_by(self, identities: Array) -> None:
        tally = self._tally
        self._identities, self._group_of = np.unique(identities, return_inverse=True)

        # By group.
        shares = np.bincount(self._group_of, tally.votes * tally.confidence) / tally.votes.sum()
        if tally.spotted.scores is None:
            self._scores = shares
        else:
            self._scores = np.zeros(len(shares))
            np.maximum.at(self._scores, self._group_of, tally.spotted.scores)
        self._counts = np.bincount(self._group_of)
        self._by_group = np.argsort(self._group_of, kind="stable")
        self._group_bounds = offsets(self._counts).tolist()
        confidence = np.bincount(self._group_of, tally.confidence)
        self._is_doubtful = confidence < np.minimum(SURE_MEAN * self._counts, SURE_SUM)
        ranked = np.lexsort((-shares, -self._scores))
        # Each translation's identity and its group, best first.
        self.groups: dict[int, int] = dict(zip(self._identities[ranked].tolist(), ranked.tolist(), strict=True))
        self.groups.pop(0, None)

    def identity_for(self, text: str) -> int:
        """That of the translation, if there is one, that a glossary writes so."""
        return merging.identity_of(self._search.memory.target.readings(text))

    def translation(self, identity: int) -> Translation:
        group = self.groups[identity]
        members = self._members(group)
        text, *variants = self._forms(group, members)[: 1 + MOST_VARIANTS]
        score = round(float(self._scores[group]), 3)
        shown = self._tally.examples(members, self._most_examples)
        doubtful = bool(self._is_doubtful[group])
        return Translation(text, len(members), score, "memory", tuple(variants), shown, doubtful=doubtful)

    def runners_up(self) -> list[Translation]:
        """Where there are few translations, and unsure ones: what the spots could also be. These have no count."""
        room = _ENOUGH - len(self.groups)
        if room <= 0 or self._tally.confidence.mean() >= _SETTLED:
            return []
        spotted = set(self._tally.identities.tolist())
        if merging.identity_of(self._search.query) in spotted:
            return []
        readings = sorted(self._other_readings(spotted), key=lambda votes: -sum(votes.values()))
        ceiling = min((float(self._scores[group]) for group in self.groups.values()), default=1)
        translations = []
        for votes in readings[:room]:
            score = sum(votes.values())
            if score >= _LEAST_SCORE:
                text = self._tally.natural_forms(votes)[0]
                translations.append(
                    Translation(text, 0, round(min(score, ceiling), 3), "memory", (), (), doubtful=True)
                )
        return translations

    def unspotted(self) -> tuple[Example, ...]:
        if self._identities[0] != 0:
            return ()
        return self._tally.examples(self._members(0), self._most_examples)

    def _members(self, group: int) -> Array:
        return self._by_group[self._group_bounds[group] : self._group_bounds[group + 1]]

    def _forms(self, group: int, members: Array) -> list[str]:
        """A group's heading, then its variants."""
        return self._tally.natural_forms(self._tally.wordings(members))

    def _other_readings(self, listed: Collection[int]) -> list[dict[Wording, float]]:
        """The votes for each one's wordings."""
        by_identity: dict[int, dict[Wording, float]] = defaultdict(lambda: defaultdict(float))
        for spots in self._tally.spotted.runners_up():
            cores = merging.cores(spots, self._search.query)
            wordings = map(Wording, cores.text, cores.traits.tolist(), cores.initial.tolist())
            votes = spots.confidence * np.where(spots.occurrences.exact, 1, INFLECTED) / self._search.examined()
            for identity, wording, vote in zip(cores.identity.tolist(), wordings, votes.tolist(), strict=True):
                if identity and identity not in listed:
                    by_identity[identity][wording] += vote
        return list(by_identity.values())
