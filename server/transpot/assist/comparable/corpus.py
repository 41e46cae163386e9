"""One language's texts: their sentences as a `Side`, and as a stream of words.

A *place* counts words, in which the characters of a script without spaces are joined. A *name* is what
all forms of a word share: see `Naming`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from transpot.assist.comparable.word_names import Naming, may_be_content
from transpot.base.arrays import Array
from transpot.index.alignment.views import joined
from transpot.index.side import Side
from transpot.index.store import named
from transpot.index.strings import Strings
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Analyzer, Reading, Trait

# A word is content, may stand inside a term, or may not.
CONTENT, LINK, OTHER, PUNCTUATION = range(4)


def word_arrays(side: Side, analyzer: Analyzer) -> dict[str, Array]:
    tokens = np.append(np.flatnonzero((side.form_traits & Trait.GLUED == 0)[side.tokens]), len(side.tokens))
    texts = side.words.all()
    words = joined(side, tokens, texts)
    naming = Naming(side, analyzer)
    names = [*map(naming.of_form, side.word_form.tolist()), *map(naming.of_run, texts[len(side.words) :])]
    distinct = sorted(set(names))
    numbers = {name: number for number, name in enumerate(distinct)}
    traits = traits_at(side, tokens[:-1])
    is_content = np.array([may_be_content(text) for text in texts])
    kinds = np.where(is_content[words] & (traits & (Trait.LITERAL | Trait.FUNCTION) == 0), CONTENT, OTHER)
    is_one_token = np.diff(tokens) == 1
    kinds[is_one_token & (traits & (Trait.PREPOSITION | Trait.DETERMINER) != 0)] = LINK
    kinds[is_content[words] & ~is_one_token] = CONTENT
    kinds[traits & Trait.PUNCTUATION != 0] = PUNCTUATION
    return {
        "word_tokens": tokens.astype(np.uint32),
        "words": np.array([numbers[name] for name in names], np.int32)[words],
        "kinds": kinds.astype(np.uint8),
        **Strings.of(distinct).arrays("names"),
    }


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
        self.names = Strings.named(arrays, "names")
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

    def count(self, name: str) -> int:
        number = self.names.find(name)
        return int(self.counts[number]) if number >= 0 else 0

    def sentences(self, indexes: Array) -> Array:
        return self.side.pairs_at(self.tokens[self.stream.places[indexes]])

    def positions(self, text: Sequence[Reading]) -> Array:
        """Where a phrase starts, in the order of the suffixes."""
        return self.side.positions(self.side.find(text))

    def has(self, places: Array, traits: int) -> Array:
        """Tells whether the word at each place opens with a token that has any of the traits."""
        return self.side.has(self.tokens[places], traits)

    def indexes(self, positions: Array) -> Array:
        """Of the first content word at or after each position."""
        return self.stream.places.searchsorted(self.tokens.searchsorted(positions.astype(np.uint32)))
