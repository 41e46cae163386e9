"""Where a term may start and end among a text's tokens, in scripts whose tokens are parts of words."""

from collections.abc import Sequence

from transpot.text.analyzer import Reading, Trait
from transpot.text.morphology import korean


def may_start(text: Sequence[Reading], first: int) -> bool:
    return not (text[first].traits & Trait.GLUED or _continues_in_korean(text, first))


def may_end(text: Sequence[Reading], first: int, last: int) -> bool:
    """For the tokens from `first` up to `last`. A Korean word goes on with its particles."""
    end = last
    while end < len(text) and _continues_in_korean(text, end):
        end += 1
    if end == last:
        return last == len(text) or not text[last].traits & Trait.GLUED
    start = max((n for n in range(first, last) if text[n].traits & Trait.SPACED), default=first)
    noun = "".join(reading.word for reading in text[start:last])
    return korean.is_inflected(noun, noun + "".join(reading.word for reading in text[last:end]))


def _continues_in_korean(text: Sequence[Reading], token: int) -> bool:
    is_joined = token > 0 and not text[token].traits & Trait.SPACED
    return is_joined and korean.is_syllable(text[token].word) and korean.is_syllable(text[token - 1].word)
