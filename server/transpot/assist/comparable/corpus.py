"""One language's texts: their sentences as a `Side`, and as a stream of words.

A *place* counts words, in which the characters of a script without spaces are joined. A *name* is a word's key.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.views import joined
from transpot.index.side import Side
from transpot.index.store import named
from transpot.index.strings import Strings
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Reading, Trait

# A word is content, may stand inside a term, or may not.
CONTENT, LINK, OTHER, PUNCTUATION = range(4)


def word_arrays(side: Side) -> dict[str, Array]:
    tokens = np.append(np.flatnonzero((side.form_traits & Trait.GLUED == 0)[side.tokens]), len(side.tokens))
    names = side.words.all()
    words = joined(side, tokens, names)
    for word, key in enumerate(side.form_key[side.word_form].tolist()):
        names[word] = side.keys[key]
    distinct = sorted(set(names))
    numbers = {name: number for number, name in enumerate(distinct)}
    traits = traits_at(side, tokens[:-1])
    is_name = np.array([name[0].isalpha() and (len(name) > 1 or not name.isascii()) for name in names])
    kinds = np.where(is_name[words] & (traits & (Trait.LITERAL | Trait.FUNCTION) == 0), CONTENT, OTHER)
    kinds[traits & (Trait.PREPOSITION | Trait.DETERMINER) != 0] = LINK
    kinds[traits & Trait.PUNCTUATION != 0] = PUNCTUATION
    packed = Strings.of(distinct)
    return {
        "word_tokens": tokens.astype(np.uint32),
        "words": np.array([numbers[name] for name in names], np.int32)[words],
        "kinds": kinds.astype(np.uint8),
        "names": packed.data,
        "names_bounds": packed.bounds,
    }


def names_of(text: Sequence[Reading]) -> list[str]:
    """Of a text's content words."""
    runs: list[list[Reading]] = []
    for reading in text:
        if runs and reading.traits & Trait.GLUED:
            runs[-1].append(reading)
        else:
            runs.append([reading])
    return [
        "".join(reading.word for reading in run) if len(run) > 1 else run[0].key
        for run in runs
        if len(run) > 1 or not run[0].traits & Trait.NO_CONTENT
    ]


@dataclass(frozen=True)
class Stream:
    """The content words alone. An *index* counts these."""

    places: Array
    words: Array
    paragraphs: Array


class Corpus:
    def __init__(self, arrays: Mapping[str, Array], side: Side, paragraph: Array) -> None:
        """`arrays` are those of `word_arrays`, and `paragraph` numbers each sentence's paragraph."""
        self.side = side
        self.paragraph = paragraph
        self.names = Strings(arrays["names"], arrays["names_bounds"])
        # By place, with one more token at the end.
        self.tokens = arrays["word_tokens"]
        self.words = arrays["words"]
        self.kinds = arrays["kinds"]

    @classmethod
    def of(cls, arrays: Mapping[str, Array]) -> "Corpus":
        return cls(arrays, Side(named(arrays, "side")), arrays["paragraph"])

    @cached_property
    def stream(self) -> Stream:
        places = np.flatnonzero(self.kinds == CONTENT)
        return Stream(places, self.words[places], self.paragraph[self.side.pairs_at(self.tokens[places])])

    @cached_property
    def counts(self) -> Array:
        """By name, as a content word."""
        return np.bincount(self.stream.words, minlength=len(self.names))

    def positions(self, text: Sequence[Reading]) -> Array:
        """Where a phrase starts, in the order of the suffixes."""
        suffixes = self.side.search([self.side.keys.find(reading.key) for reading in text])
        return self.side.positions(suffixes)

    def indexes(self, positions: Array) -> Array:
        """Of the first content word at or after each position."""
        return self.stream.places.searchsorted(self.tokens.searchsorted(positions.astype(np.uint32)))
