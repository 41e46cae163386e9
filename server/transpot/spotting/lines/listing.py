"""A query's translations as a translator reads them: in dictionary forms, by count, and the doubtful ones last."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from transpot.base.arrays import Array
from transpot.results import Translation
from transpot.spotting import merging
from transpot.spotting.lines import compound_spots, copies, doubts, families, query_form
from transpot.spotting.lines.doubts import Line
from transpot.spotting.lines.headings import Headings
from transpot.spotting.ranking import Ranking
from transpot.spotting.tally import Tally

# So many lines are judged, by score. The rest are doubtful.
_JUDGED = 12


class Listing(Ranking):
    def __init__(self, tally: Tally, terms: Sequence[str], most_examples: int) -> None:
        """`terms` are the glossary's translations, which are never taken for compounds of something else."""
        memory = tally.search.memory
        identities = families.merged(tally)
        losses = {}
        if any(shard.target.analyses and shard.target.analyses.has_compounds for shard in memory.shards):
            listed = [merging.identity_of(memory.target.readings(term)) for term in terms]
            apart = set(identities[np.isin(tally.identities, np.array(listed, np.uint64))].tolist())
            whole = identities
            identities, by_identity = compound_spots.reduced(tally, whole, apart)
            losses = {n: by_identity[identity] for n, identity in enumerate(whole.tolist()) if identity in by_identity}
        super().__init__(tally, identities, most_examples)
        self._losses = losses
        self._headings = Headings(tally, losses)
        self._promoted = -1
        self._order(self._sure_lines())

    def identity_for(self, text: str) -> int:
        identity = super().identity_for(text)
        members = np.flatnonzero(self._tally.identities == identity)
        if len(members):
            return int(self._identities[self._group_of[members[0]]])
        # The texts may have only other forms of it.
        for listed, group in list(self.groups.items())[:_JUDGED]:
            if super().identity_for(self._headings.of(self._members(group))) == identity:
                return listed
        return identity

    def translation(self, identity: int) -> Translation:
        translation = super().translation(identity)
        return replace(translation, fits_context=True) if self.groups[identity] == self._promoted else translation

    def _forms(self, group: int, members: Array) -> list[str]:
        heading = self._headings.of(members)
        return [heading, *(text for text in super()._forms(group, members) if text.casefold() != heading.casefold())]

    def _members(self, group: int) -> Array:
        return np.flatnonzero(self._group_of == group)

    def _sure_lines(self) -> list[Line]:
        """In the order of their scores without the context, so that no sentence changes what is doubtful."""
        tally = self._tally
        is_akin = np.concatenate(
            [query_form.is_akin(occurrences, tally.search) for occurrences in tally.search.by_shard]
        )
        self._plain_scores = np.bincount(self._group_of, tally.exactness * tally.confidence)
        merits = np.bincount(
            self._group_of, np.where(tally.is_exact, 1, np.where(is_akin, 0.5, 0.08)) * tally.confidence
        )
        groups = sorted(self.groups.values(), key=lambda group: -merits[group])[:_JUDGED]
        copy = self._stray_copy(groups)
        sure: list[Line] = []
        for group in groups:
            if group == copy:
                continue
            line = Line.of(tally, group, self._members(group), is_akin, self._losses)
            if not doubts.is_doubtful(line, sure):
                sure.append(line)
        if copy is not None and len(groups) > 1:
            self.groups[int(self._identities[copy])] = self.groups.pop(int(self._identities[copy]))
        elif copy is not None:
            return [Line.of(tally, copy, self._members(copy), is_akin, self._losses)]
        return sure

    def _stray_copy(self, groups: Sequence[int]) -> int | None:
        """The line that is the query untranslated, unless it is a word of the language or translators mostly keep it."""
        tally = self._tally
        is_query = np.isin(self._group_of, groups) & (tally.identities != 0) & tally.is_exact
        query = " ".join(reading.word for reading in tally.search.query).replace(" ", "")
        spelled_so = (
            n for n in np.flatnonzero(is_query).tolist() if tally.texts[n].casefold().replace(" ", "") == query
        )
        member = next(spelled_so, None)
        if member is None:
            return None
        group = int(self._group_of[member])
        is_prose = ~copies.is_code(tally) & (tally.identities != 0)
        kept = np.count_nonzero(is_prose & (self._group_of == group))
        is_mostly_kept = 2 * kept > np.count_nonzero(is_prose)
        is_a_word = 2 * kept >= self._counts[group] and copies.is_native(tally, member)
        return None if is_mostly_kept or is_a_word else group

    def _order(self, sure: list[Line]) -> None:
        groups = [line.group for line in sorted(sure, key=lambda line: -line.count)]
        fitting = max(groups, key=self._scores.__getitem__, default=None)
        gains = self._scores / (self._plain_scores / self._tally.exactness.sum()).clip(1e-9)
        if fitting is not None and fitting != groups[0] and gains[fitting] > 1.2 * gains[groups[0]]:
            if self._counts[fitting] < self._counts[groups[0]]:
                self._promoted = fitting
            groups.remove(fitting)
            groups.insert(0, fitting)
        self._is_doubtful[:] = True
        self._is_doubtful[groups] = False
        groups += [group for group in self.groups.values() if self._is_doubtful[group]]
        self.groups = dict(zip(self._identities[groups].tolist(), groups, strict=True))
        # No score is higher than that of a line above it.
        self._scores[groups] = np.minimum.accumulate(self._scores[groups])
