"""Which lines a translator would not call translations of the query."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Trait

# The first line needs its spots' confidences to reach this mean or this sum.
_FIRST_MEAN = 0.6
_ENOUGH_CONFIDENCE = 2.0
# A later one needs this mean, or that sum and this specificity.
_LATER_MEAN = 0.7
_TELLING = 0.4
# It also needs this share of the occurrences, or this specificity.
_COMMON = 0.15
_SPECIFIC = 0.1
# One that is a piece of a better line, or holds it, needs this share of that line's count.
_PIECE_SHARE = 0.6
_HOLDER_SHARE = 0.3


@dataclass(frozen=True)
class Line:
    """What is judged of a group. Its wording is that of one spot."""

    group: int
    count: int
    # How many of its occurrences are the query but for number and case.
    akin: int
    # The sum over its spots.
    confidence: float
    # Of all examined occurrences.
    share: float
    # How many of its wording's uses in the memory translate the query, from 0 to 1.
    specificity: float
    # Its content tokens, as numbers that are equal for the forms of one word.
    content: frozenset[int]
    # Whether it runs across a comma, a colon or the like.
    is_broken: bool
    # Whether it is spelled as words of the source language, and as none of its own.
    is_foreign: bool

    @classmethod
    def of(cls, tally: Tally, group: int, members: Array, model: int, is_akin: Array) -> "Line":
        """`model` is the member whose spot stands for all."""
        side, positions = tally.core(model)
        forms = side.tokens[positions]
        traits = side.form_traits[forms].tolist()
        keys = side.form_key[forms].tolist()
        hashes = (side.analyses.family_hash[forms] if side.analyses else side.key_hash[keys]).tolist()
        content = [n for n, trait in enumerate(traits) if not trait & Trait.NO_CONTENT] or list(range(len(keys)))

        # The wording is counted in its own shard, and both counts are scaled to the whole memory.
        memory = tally.search.memory
        scale = sum(len(shard.target.tokens) for shard in memory.shards) / len(side.tokens)
        frequency = max(len(side.search(keys[content[0] : content[-1] + 1])), 1) * scale
        uses = len(members) * tally.search.total / len(tally)

        def is_foreign(form: int) -> bool:
            analysis = side.analyses and side.analyses[form]
            is_in_sources = memory.main.source.words.find(side.words[side.form_word[form]]) >= 0
            return bool(analysis and not analysis.is_known and is_in_sources)

        return cls(
            group=group,
            count=len(members),
            akin=int(np.count_nonzero(is_akin[members])),
            confidence=float(tally.confidence[members].sum()),
            share=len(members) / len(tally),
            specificity=min(uses / frequency, 1),
            content=frozenset(hashes[n] for n in content),
            is_broken=any(one & Trait.PUNCTUATION and other & Trait.SPACED for one, other in pairwise(traits)),
            is_foreign=all(is_foreign(forms[n]) for n in content),
        )


def is_doubtful(line: Line, better: Sequence[Line]) -> bool:
    """`better` are the weightier lines that are not doubtful."""
    if not better:
        return line.confidence < min(_FIRST_MEAN * line.count, _ENOUGH_CONFIDENCE)
    is_well_attested = line.confidence >= _ENOUGH_CONFIDENCE and line.specificity >= _TELLING
    if line.confidence < _LATER_MEAN * line.count and not is_well_attested:
        return True
    if line.share < _COMMON and (line.specificity < _SPECIFIC or line.is_foreign):
        return True
    return line.is_broken or any(_is_of_another_form(line, other) or _overlaps(line, other) for other in better)


def _is_of_another_form(line: Line, better: Line) -> bool:
    """It translates "mean" where the query is "meaning": always, or so often that it would stand above the better."""
    if line.akin >= better.akin:
        return False
    return not line.akin or (line.count > better.count and 2 * line.akin < line.count)


def _overlaps(line: Line, better: Line) -> bool:
    if line.content < better.content:
        return line.count < max(_PIECE_SHARE * better.count, 2)
    return line.content >= better.content and line.count < _HOLDER_SHARE * better.count
