"""Which lines a translator would not call translations of the query."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Trait

# Below this mean confidence and this sum of confidences, a line rests on a few unsure spots.
_SURE_MEAN = 0.7
_SURE_SUM = 3.0
_FIRST_SURE_MEAN = 0.6
_FIRST_SURE_SUM = 2.0
# A line that is a piece of a better one, or holds it, needs this share of that one's count.
_OVERLAP_SHARE = 0.3
# A line needs this share of the occurrences, or this share of all that its words have in the memory.
_COMMON = 0.15
_SPECIFIC = 0.1


@dataclass(frozen=True)
class Line:
    """What is judged of a group. Its wording is that of its surest spot."""

    group: int
    count: int
    # The occurrences that are the query but for number and case.
    akin: int
    confidence: float
    # The sum of the occurrences' shares.
    share: float
    # Its count, against how often the targets have its words.
    specificity: float
    # Its content tokens, as numbers that are equal for the forms of one word.
    content: frozenset[int]
    has_punctuation: bool

    @classmethod
    def of(cls, tally: Tally, group: int, members: Array, is_akin: Array, in_compounds: Collection[int]) -> "Line":
        confidence = tally.confidence[members]
        is_cut = [member in in_compounds for member in members.tolist()] if in_compounds else 0
        side, positions = tally.core(int(members[(confidence - is_cut).argmax()]))
        forms = side.tokens[positions]
        traits = side.form_traits[forms]
        keys = side.form_key[forms]
        is_content = traits & Trait.NO_CONTENT == 0
        hashes = side.analyses.family_hash[forms] if side.analyses else side.key_hash[keys]
        inner = np.flatnonzero(is_content)
        phrase = keys[inner[0] : inner[-1] + 1] if len(inner) else keys
        # In the shard of that spot, so both are scaled to it.
        frequency = max(len(side.search(phrase.tolist())), 1) * tally.search.memory.size() / len(side.tokens)
        uses = len(members) * tally.search.total / len(tally)
        is_apart = (traits & Trait.PUNCTUATION != 0) & (np.append(traits[1:], 0) & Trait.SPACED != 0)
        return cls(
            group=group,
            count=len(members),
            akin=int(np.count_nonzero(is_akin[members])),
            confidence=float(confidence.sum()),
            share=len(members) / len(tally),
            specificity=min(uses / frequency, 1),
            content=frozenset(hashes[is_content].tolist()),
            has_punctuation=bool(is_apart.any()),
        )


def is_doubtful(line: Line, better: Sequence[Line]) -> bool:
    """`better` are the lines with higher scores that are not doubtful."""
    if not better:
        return line.confidence < min(_FIRST_SURE_MEAN * line.count, _FIRST_SURE_SUM)
    if line.confidence < min(_SURE_MEAN * line.count, _SURE_SUM) or line.has_punctuation:
        return True
    if line.share < _COMMON and line.specificity < _SPECIFIC:
        return True
    return any(_is_of_another_form(line, other) or _is_a_variation(line, other) for other in better)


def _is_of_another_form(line: Line, better: Line) -> bool:
    """It would stand above a better line, by translating "mean" where the query is "meaning"."""
    return line.count > better.count and 2 * line.akin < line.count and line.akin < better.akin


def _is_a_variation(line: Line, better: Line) -> bool:
    overlaps = line.content <= better.content or line.content >= better.content
    return overlaps and line.count < _OVERLAP_SHARE * better.count
