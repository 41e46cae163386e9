"""One language's half of an index: its segments as numbers, and the search for phrases in them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from hashlib import blake2b
from itertools import accumulate
from operator import sub
from typing import Any, TypeVar

import numpy as np

from transpot.base.arrays import Array, evenly, ranges
from transpot.index.analyses import Analyses
from transpot.index.links import SLOTS
from transpot.index.strings import Strings
from transpot.text.analyzer import Reading, Trait
from transpot.text.morphology.analysis import Analysis
from transpot.text.tokens import GLUE

T = TypeVar("T")

# Number 0 among forms, words and keys. It stands before and after each segment.
BOUNDARY = "\x00"
# Steps of a search. One request takes the same ones for its matches, its neighbours and its terms.
_REMEMBERED = 4_000
_FORMS_REMEMBERED = 20_000


def key_hashes(keys: Sequence[str]) -> Array:
    return np.frombuffer(b"".join(blake2b(key.encode(), digest_size=8).digest() for key in keys), np.uint64)


def _narrowed(
    suffixes: memoryview, tokens: memoryview, form_key: memoryview, start: int, stop: int, depth: int, key: int
) -> range:
    last = len(tokens) - 1 - depth

    def key_at(position: int) -> int:
        return form_key[tokens[position + depth]] if position <= last else -1

    low = bisect_left(suffixes, key, start, stop, key=key_at)
    return range(low, bisect_right(suffixes, key, low, stop, key=key_at))


class _Written(dict[int, str]):
    """The text of the forms that were last asked for."""

    def __init__(self, forms: Strings) -> None:
        self._forms = forms

    def __missing__(self, form: int) -> str:
        if len(self) >= _FORMS_REMEMBERED:
            self.clear()
        self[form] = text = self._forms[form].replace(GLUE, "")
        return text


class Side:
    """A *position* counts tokens from the start of the side, boundaries included."""

    def __init__(self, arrays: Mapping[str, Array], name: str = "") -> None:
        # The same in either direction of a shard.
        self.name = name
        self.forms = Strings.named(arrays, "forms")
        self.words = Strings.named(arrays, "words")
        self.keys = Strings.named(arrays, "keys")
        self._written = _Written(self.forms)
        # By form. Words and keys are numbered in sorted order.
        self.form_word = arrays["form_word"]
        self.form_key = arrays["form_key"]
        self.form_traits = arrays["form_traits"]
        # In code points, with and without the form's lead.
        self.form_width = arrays["form_width"]
        self.form_length = arrays["form_length"]
        # By word: its usual form, its count, and how often a space stands before it and after it.
        self.word_form = arrays["word_form"]
        self.word_count = arrays["word_count"]
        self.word_spacing = arrays["word_spacing"]
        # The words as they sort without accents, and each word's place in that order.
        self.word_order = arrays["word_order"]
        self.word_rank = arrays["word_rank"]
        # By key: a number that is the same in every index, and where the key's suffixes start.
        self.key_hash = arrays["key_hash"]
        self.key_bounds = arrays["key_bounds"]
        # By position: the form, and its links to the other side (see `transpot.index.links`).
        self.tokens = arrays["tokens"]
        self.links = arrays["links"] if "links" in arrays else np.zeros((len(self.tokens), SLOTS), np.uint16)
        # By position, or empty: see `transpot.index.bonds`.
        self.bonds = arrays["bonds"]
        # None until the side is trained, in a glossary, and in a corpus whose language has few forms.
        self.analyses = Analyses(arrays) if "analyses" in arrays else None
        # By pair, and one more: the position of the segment's first token.
        self.starts = arrays["starts"]
        # By pair: the segment's length in code points.
        self.characters = arrays["characters"]
        # See `transpot.index.signatures`.
        self.short_pairs = arrays["short_pairs"]
        self.short_bounds = arrays["short_bounds"]
        self.signatures = arrays["signatures"]
        # Positions, sorted by the keys that follow.
        self.suffixes = arrays["suffixes"]
        self._narrowed = lru_cache(_REMEMBERED)(
            partial(_narrowed, self.suffixes.data, self.tokens.data, self.form_key.data)
        )
        # By position: whether the token continues a word, where words are cut otherwise than the forms say.
        self.joins: Array | None = None
        self.forget()

    def forget(self) -> None:
        self._derived: dict[object, Any] = {}

    def derived(self, name: object, make: Callable[[], T]) -> T:
        """What is made of this side on first use, and kept as long as it is."""
        if name not in self._derived:
            self._derived[name] = make()
        result: T = self._derived[name]
        return result

    def analysis(self, form: int) -> Analysis | None:
        return self.analyses[form] if self.analyses else None

    def family_hashes(self, forms: Array) -> Array:
        """Equal for the forms of one word. With no analyses, those are the forms of one key."""
        return self.analyses.family_hash[forms] if self.analyses else self.key_hash[self.form_key[forms]]

    def has_glue(self) -> bool:
        """Whether some word is made of several tokens."""
        return self.derived("glue", lambda: bool((self.form_traits & Trait.GLUED).any()))

    def narrow(self, suffixes: range, depth: int, key: int) -> range:
        """Of suffixes that share their first `depth` keys, those that go on with `key`."""
        if key < 0:
            return range(0)
        if depth == 0:
            return range(self.key_bounds[key], self.key_bounds[key + 1])
        return self._narrowed(suffixes.start, suffixes.stop, depth, key)

    def search(self, keys: Sequence[int]) -> range:
        """The stretch of `suffixes` that holds every occurrence of a phrase."""
        suffixes = range(0)
        for depth, key in enumerate(keys):
            suffixes = self.narrow(suffixes, depth, key)
            if not suffixes:
                break
        return suffixes

    def keys_of(self, phrase: Sequence[Reading]) -> list[int]:
        """Gives the number of each token's key, or -1 for one that the side lacks."""
        return [self.keys.find(reading.key) for reading in phrase]

    def find(self, phrase: Sequence[Reading]) -> range:
        """Finds the suffixes that start with a phrase, in any inflection."""
        return self.search(self.keys_of(phrase))

    def are_exact(self, positions: Array, phrase: Sequence[Reading]) -> Array:
        """Tells which occurrences of a phrase have its very words, and not inflections of them."""
        exact = np.ones(len(positions), bool)
        for depth, reading in enumerate(phrase):
            exact &= self.form_word.take(self.tokens.take(positions + depth)) == self.words.find(reading.word)
        return exact

    def has(self, positions: Array, traits: int) -> Array:
        """Tells whether the token at each position has any of the traits."""
        return np.asarray(self.form_traits.take(self.tokens.take(positions)) & traits != 0)

    def positions(self, suffixes: range) -> Array:
        """Where each of some suffixes starts, in their own order."""
        return self.suffixes[suffixes.start : suffixes.stop]

    def sample(self, suffixes: range, most: int) -> Array:
        """Up to `most` of their positions, evenly spread."""
        return evenly(self.positions(suffixes), most).astype(np.int64)

    def whole_segments(self, keys: Sequence[int]) -> Array:
        """The first position of each segment that has just these keys, in the order of the text."""
        result: Array = np.sort(self.positions(self.search([0, *keys, 0]))) + 1
        return result

    def pairs_at(self, positions: Array) -> Array:
        return self.starts.searchsorted(positions.astype(self.starts.dtype), "right") - 1

    def extents(self, pairs: Array) -> tuple[Array, Array]:
        """The first position and the number of tokens of each pair's segment."""
        starts = self.starts[pairs].astype(np.int64)
        return starts, self.starts[pairs + 1] - starts - 1

    def segment(self, pair: int) -> Array:
        starts = self.starts.data
        return self.tokens[starts[pair] : starts[pair + 1] - 1]

    def text(self, pair: int) -> str:
        return "".join(self.written(pair))[1:]

    def written(self, pair: int) -> list[str]:
        """A segment's tokens, each with the space or hyphen before it."""
        return list(map(self._written.__getitem__, self.segment(pair).tolist()))

    def texts(self, pairs: Array) -> list[str]:
        return [text[1:] for text in self.stretches(*self.extents(pairs))]

    def stretches(self, starts: Array, lengths: Array) -> list[str]:
        """The text of each run of tokens, with its first token's lead."""
        forms = self.tokens[ranges(starts, lengths + 1)].astype(np.int64)
        forms[np.cumsum(lengths + 1) - 1] = 0
        return self.forms.joined(forms).replace(GLUE, "").split(BOUNDARY)[:-1]

    def offsets(self, pair: int) -> tuple[list[int], list[int]]:
        """Where each token of a segment starts and ends in its text."""
        forms = self.segment(pair)
        ends = list(accumulate(self.form_width.take(forms).tolist(), initial=-1))[1:]
        return list(map(sub, ends, self.form_length.take(forms).tolist())), ends

    def span(self, pair: int, first: int, last: int) -> tuple[int, int]:
        """Tells where the tokens from position `first` up to `last` lie in their segment's text."""
        starts, ends = self.offsets(pair)
        origin = self.starts.item(pair)
        return starts[first - origin], ends[last - origin - 1]

    def word_of(self, key: int) -> str:
        """One word that has a key."""
        return self.words[self.form_word[self.tokens[self.suffixes[self.key_bounds[key]]]]]

    def frequencies(self, keys: Array) -> Array:
        return self.key_bounds[1:].take(keys) - self.key_bounds.take(keys)
