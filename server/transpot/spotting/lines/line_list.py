"""A query's translations as a translator reads them: in dictionary forms, by count, and the doubtful ones last."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import key_hashes
from transpot.index.usage import SideUsage
from transpot.results import Translation
from transpot.spotting import merging
from transpot.spotting.lines import compound_spots, doubts, query_form
from transpot.spotting.lines.doubts import Line
from transpot.spotting.lines.headings import Headings
from transpot.spotting.ranking import Ranking
from transpot.spotting.tally import Tally
from transpot.text.morphology import japanese, korean

# So many of the weightiest lines are judged. The rest are doubtful.
_JUDGED = 10
# What an occurrence weighs beside an exact one: in another number or case, and as another form of the same stem.
_AKIN = 0.5
_UNAKIN = 0.08
# A line is put first if the context raises its score this many times more than that of the most frequent.
_CONTEXT_GAIN = 1.2


class LineList(Ranking):
    def __init__(self, tally: Tally, terms: Sequence[str], most_examples: int) -> None:
        """`terms` are the glossary's translations, which are never taken for compounds of something else."""
        search = tally.search
        self._is_akin = np.concatenate([query_form.is_akin(occurrences, search) for occurrences in search.by_shard])
        # The context has no part in these, so that no sentence changes what is doubtful.
        closeness = np.where(tally.is_exact, 1, np.where(self._is_akin, _AKIN, _UNAKIN))
        self._weights = closeness * tally.confidence
        identities, self._losses = _without_compounds(tally, _families(tally), closeness, terms)
        super().__init__(tally, identities, most_examples)
        self._headings = Headings(tally, self._losses)

        self._heading_of = self._weightiest()
        twins = _twins(self._heading_of)
        if twins:
            renamed = self._identities[[twins.get(group, group) for group in range(len(self._identities))]]
            self._group_by(renamed[self._group_of])
            self._heading_of = self._weightiest()
        self._promoted: int | None = None
        self._order(*self._judged())

    def identity_for(self, text: str) -> int:
        identity = super().identity_for(text)
        members = np.flatnonzero(self._tally.identities == identity)
        if len(members):
            return int(self._identities[self._group_of[members[0]]])
        # The texts may have only other forms of it.
        for group, heading in self._heading_of.items():
            if super().identity_for(heading) == identity:
                return int(self._identities[group])
        return identity

    def translation(self, identity: int) -> Translation:
        translation = super().translation(identity)
        return replace(translation, fits_context=True) if self.groups[identity] == self._promoted else translation

    def _forms(self, group: int, members: Array) -> list[str]:
        heading = self._heading_of.get(group) or self._headings.of(members)
        return [heading, *(text for text in super()._forms(group, members) if text.casefold() != heading.casefold())]

    def _weightiest(self) -> dict[int, str]:
        """The groups that are judged, weightiest first, with their headings."""
        weights = np.bincount(self._group_of, self._weights).tolist()
        trusted = np.bincount(self._group_of, self._weights * self._tally.is_trusted).tolist()
        groups = sorted(self.groups.values(), key=lambda group: (-trusted[group], -weights[group]))[:_JUDGED]
        return {group: self._headings.of(self._members(group)) for group in groups}

    def _judged(self) -> tuple[list[int], list[int]]:
        """The groups that are not doubtful, and those that are stray copies."""
        sure: dict[int, Line] = {}
        strays = []
        for group in self._heading_of:
            members = self._members(group)
            model = self._model(members)
            if len(self.groups) > 1 and doubts.is_stray(self._tally, members, model):
                strays.append(group)
                continue
            line = Line(self._tally, members, model, self._is_akin)
            if not doubts.is_doubtful(line, list(sure.values())):
                sure[group] = line
        return list(sure), strays

    def _model(self, members: Array) -> int:
        """The weightiest of a group's spots, and a whole one if there is one."""
        whole = [member for member in members.tolist() if member not in self._losses] if self._losses else members
        candidates = np.asarray(whole) if len(whole) else members
        return int(candidates[self._weights[candidates].argmax()])

    def _order(self, sure: Sequence[int], strays: Sequence[int]) -> None:
        # The project's own, confirmed pairs decide before any others.
        trusted = np.bincount(self._group_of, self._tally.is_trusted)
        groups = sorted(sure, key=lambda group: (-trusted[group], -self._counts[group]))
        fitting = self._fitting(groups)
        if fitting is not None:
            self._promoted = fitting if self._counts[fitting] < self._counts[groups[0]] else None
            groups.remove(fitting)
            groups.insert(0, fitting)
        self._is_doubtful[:] = True
        self._is_doubtful[groups] = False
        doubtful = [group for group in self.groups.values() if group not in groups and group not in strays]
        groups += [*doubtful, *strays]
        self.groups = dict(zip(self._identities[groups].tolist(), groups, strict=True))
        # No score is higher than that of a line above it.
        self._scores[groups] = np.minimum.accumulate(self._scores[groups])

    def _fitting(self, groups: Sequence[int]) -> int | None:
        """The line that the context puts above the first."""
        best = max(groups, key=self._scores.__getitem__, default=None)
        if best is None or best == groups[0]:
            return None
        gains = self._scores / np.bincount(self._group_of, self._tally.exactness * self._tally.confidence).clip(1e-9)
        return best if gains[best] > _CONTEXT_GAIN * gains[groups[0]] else None


def _families(tally: Tally) -> Array:
    """Gives one identity, by occurrence, to the spots that are inflections of the same words.

    Spots are one if they share their stems, or their dictionary's words, or a spot joins them so.
    """
    families = _by_roots(tally) if tally.search.memory.target.language in ("ja", "ko") else _by_dictionary(tally)
    identities, stem_groups = np.unique(tally.identities, return_inverse=True)
    _, family_groups = np.unique(np.where(tally.identities == 0, 0, families), return_inverse=True)
    labels = np.arange(len(identities))
    while True:
        by_family = np.full(family_groups.max() + 1, len(labels))
        np.minimum.at(by_family, family_groups, labels[stem_groups])
        lowered = labels.copy()
        np.minimum.at(lowered, stem_groups, by_family[family_groups])
        if np.array_equal(lowered, labels):
            return identities[labels[stem_groups]]
        labels = lowered


def _by_dictionary(tally: Tally) -> Array:
    by_shard = []
    for occurrences, cores in zip(tally.search.by_shard, tally.spotted.cores, strict=True):
        side = occurrences.shard.target
        hashes = side.family_hashes(side.tokens[cores.tokens.positions])
        by_shard.append(merging.identities(hashes, cores.tokens, len(occurrences)))
    return np.concatenate(by_shard)


def _by_roots(tally: Tally) -> Array:
    """Where the tokens are characters, the endings are cut from the text. Writers differ on spaces."""
    memory = tally.search.memory
    usage = SideUsage.of(memory.main.target, memory.target)

    def root(word: str) -> str:
        return korean.root(word, usage) if memory.target.language == "ko" else japanese.root(word, usage)

    roots = {text: "".join(map(root, text.split())).casefold() for text in set(tally.texts)}
    hashes = dict(zip(roots, key_hashes(list(roots.values())).tolist(), strict=True))
    return np.array([hashes[text] for text in tally.texts], np.uint64)


def _without_compounds(
    tally: Tally, identities: Array, closeness: Array, terms: Sequence[str]
) -> tuple[Array, dict[int, tuple[int, int]]]:
    """New identities, and by occurrence how many parts of a compound its spot loses at each end."""
    memory = tally.search.memory
    if not any(shard.target.analyses and shard.target.analyses.has_compounds for shard in memory.shards):
        return identities, {}
    listed = np.array([merging.identity_of(memory.target.readings(term)) for term in terms], np.uint64)
    apart = set(identities[np.isin(tally.identities, listed)].tolist())
    reduced, losses = compound_spots.reduced(tally, identities, closeness, apart)
    return reduced, {n: losses[identity] for n, identity in enumerate(identities.tolist()) if identity in losses}


def _twins(headings: dict[int, str]) -> dict[int, int]:
    """For each group that is headed as an earlier one is, though no stem or lemma joined them: that earlier one."""
    firsts: dict[str, int] = {}
    twins = {}
    for group, heading in headings.items():
        # Writers differ on the hyphen in a compound.
        first = firsts.setdefault(heading.casefold().replace("-", ""), group)
        if first != group:
            twins[group] = first
    return twins
