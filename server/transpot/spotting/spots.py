"""What every spotting method gives."""

from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, offsets, ranges
from transpot.index.side import Side
from transpot.spotting.occurrences import Occurrences
from transpot.text.analyzer import Trait

# What a dot never joins into a name.
NO_WORD = Trait.PUNCTUATION | Trait.CHARACTER


@dataclass(frozen=True)
class Spots:
    """Occurrence n is translated by the target tokens at `positions[bounds[n] : bounds[n + 1]]`, maybe none."""

    occurrences: Occurrences
    positions: Array
    bounds: Array
    # By occurrence, from 0 to 1.
    confidence: Array

    @classmethod
    def contiguous(cls, occurrences: Occurrences, first: Array, last: Array, confidence: Array) -> "Spots":
        return cls(occurrences, ranges(first, last - first), offsets(last - first), confidence)

    def rows(self) -> Array:
        """The occurrence of each of `positions`."""
        return np.repeat(np.arange(len(self.occurrences)), np.diff(self.bounds))


def joins(side: Side, positions: Array) -> Array:
    """Whether each position holds a dot that touches a word on both sides."""
    dots = side.derived("dots", lambda: (side.form_key == side.keys.find(".")) & (side.form_traits & Trait.SPACED == 0))
    is_joining: Array = dots.take(side.tokens.take(positions))
    if not is_joining.any():
        return is_joining
    dot_positions = positions[is_joining]
    before = side.tokens.take(dot_positions - 1, mode="clip")
    after = side.tokens.take(dot_positions + 1, mode="clip")
    touches_before = side.form_traits[before] & NO_WORD == 0
    touches_after = (side.form_traits[after] & (NO_WORD | Trait.SPACED) == 0) & (after != 0)
    is_joining[is_joining] = touches_before & touches_after
    return is_joining


def traits_at(side: Side, positions: Array) -> Array:
    """Traits in context: a character that opens a longer word is no function word, nor is a piece of a dotted name."""
    traits: Array = side.form_traits.take(side.tokens.take(positions))
    is_a_piece = joins(side, positions - 1)
    if side.has_glue():
        is_a_piece |= side.form_traits.take(side.tokens.take(positions + 1, mode="clip")) & Trait.GLUED != 0
    traits[is_a_piece] &= ~np.uint16(Trait.GRAMMAR)
    return traits
