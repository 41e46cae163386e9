"""Turns one language's segments into the arrays of a `Side`."""

from array import array
from collections.abc import Sequence

import numpy as np
from pydivsufsort import divsufsort

from transpot.base.arrays import Array, offsets, pieces, ranges
from transpot.index import bonds, signatures
from transpot.index.side import BOUNDARY, key_hashes
from transpot.index.strings import Strings
from transpot.text import function_words
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import unaccented
from transpot.text.tokens import GLUE, chunks, without_lead

# Each distinct chunk is tokenized once. More remembered chunks save time and cost memory.
_CHUNKS_REMEMBERED = 400_000
# Longer chunks, such as Chinese sentences, seldom come again.
_LONGEST_REMEMBERED = 24
# In a language with no word lists, a word this short and this frequent may be a function word.
_FUNCTION_LETTERS = 3
_FUNCTION_SHARE = 0.004
_FUNCTION_COUNT = 20
# It is one if it leans on its neighbour: fewer than this share of its uses open a phrase, or fewer close one.
_FUNCTION_EDGE = 0.02


class _Numbers(dict[str, int]):
    def __missing__(self, string: str) -> int:
        self[string] = number = len(self)
        return number


class _Chunks(dict[str, bytes]):
    """The numbers of each chunk's forms, packed."""

    def __init__(self, analyzer: Analyzer) -> None:
        self.forms = _Numbers({BOUNDARY: 0})
        self._tokenizer = analyzer.tokenizer

    def __missing__(self, chunk: str) -> bytes:
        forms = [BOUNDARY] if chunk == BOUNDARY else self._tokenizer.forms(chunk)
        numbers = array("I", map(self.forms.__getitem__, forms)).tobytes()
        if len(chunk) <= _LONGEST_REMEMBERED:
            if len(self) >= _CHUNKS_REMEMBERED:
                self.clear()
            self[chunk] = numbers
        return numbers


class SideEncoder:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self._chunks = _Chunks(analyzer)
        self._tokens = array("I", [0])
        self._characters = array("i")

    def __len__(self) -> int:
        return len(self._tokens)

    def add(self, segments: Sequence[str]) -> None:
        self._characters.extend(map(len, segments))
        numbers_of = self._chunks.__getitem__
        boundary = numbers_of(BOUNDARY)
        packed = [b"".join(map(numbers_of, chunks(segment))) + boundary for segment in segments]
        self._tokens.frombytes(b"".join(packed))

    def add_many(self, segments: Sequence[str]) -> None:
        """As `add`. It is quicker for thousands, but loads the compiler."""
        from transpot.index.building.distinct_chunks import distinct_chunks

        self._characters.extend(map(len, segments))
        distinct, places = distinct_chunks(segments)
        packed = list(map(self._chunks.__getitem__, distinct))
        forms = np.frombuffer(b"".join(packed), np.uint32)
        lengths = np.fromiter(map(len, packed), np.int64, len(packed)) // forms.itemsize
        self._tokens.frombytes(forms[ranges(offsets(lengths)[places], lengths[places])].tobytes())

    def finish(self) -> dict[str, Array]:
        """Every array of a `Side`. There are no links yet."""
        forms = list(self._chunks.forms)
        tokens = _narrowed(np.frombuffer(self._tokens, np.uint32), len(forms))
        self._chunks = _Chunks(self._analyzer)
        self._tokens = array("I", [0])
        readings = [Reading(BOUNDARY, BOUNDARY, Trait.PUNCTUATION), *map(self._analyzer.read, forms[1:])]
        words, form_word = _numbered([reading.word for reading in readings])
        keys, form_key = _numbered([reading.key for reading in readings])
        traits = np.array([reading.traits for reading in readings], np.uint16)
        counts = _counted(tokens, np.ones(len(forms), bool), 0)
        if not function_words.has_lists(self._analyzer.language):
            _guess_function_words(tokens, words, form_word, counts, traits)
        _mark_capitals(tokens, form_word, traits)
        arrays = {
            "tokens": tokens,
            "starts": (np.flatnonzero(tokens == 0) + 1).astype(np.uint32),
            "form_word": form_word,
            "form_key": form_key,
            "form_traits": traits,
            "form_width": np.array([len(form) - form.startswith(GLUE) for form in forms], np.int32),
            "form_length": np.array([len(without_lead(form)) for form in forms], np.int32),
            "key_hash": key_hashes(keys),
            "key_bounds": offsets(np.bincount(form_key, counts).astype(np.int64)),
            "characters": np.array(self._characters, np.int32),
            "suffixes": suffix_array(tokens, form_key),
        }
        arrays["bonds"] = bonds.of_text(arrays, self._analyzer.language)
        arrays |= _habits(tokens, form_word, traits, words) | signatures.of_short_segments(arrays, words)
        for name, strings in (("forms", forms), ("words", words), ("keys", keys)):
            packed = Strings.of(strings)
            arrays |= {name: packed.data, f"{name}_bounds": packed.bounds}
        return arrays


def suffix_array(tokens: Array, form_key: Array) -> Array:
    """Every position, sorted by the keys from there on."""
    width = max(1, (int(form_key.max()).bit_length() + 7) // 8)
    # divsufsort sorts bytes. Big-endian keys sort as their bytes do, so keep the suffixes that start on a key.
    key_bytes = np.ascontiguousarray(form_key.astype(">u4").view(np.uint8).reshape(-1, 4)[:, 4 - width :])
    suffixes = divsufsort(key_bytes.take(tokens, axis=0).ravel())
    positions = np.empty(len(tokens), np.uint32)
    done = 0
    for batch in pieces(suffixes):
        keys = batch // width
        keys = keys.compress(keys * width == batch)
        positions[done : done + len(keys)] = keys
        done += len(keys)
    return positions


def _counted(tokens: Array, neighbours: Array, step: int) -> Array:
    """By form: how often the token `step` places on has one of the forms marked in `neighbours`."""
    counts = np.zeros(len(neighbours), np.int64)
    first = max(-step, 0)
    last = len(tokens) - max(step, 0)
    shifted = tokens[first + step : last + step]
    for forms, neighbour_forms in zip(pieces(tokens[first:last]), pieces(shifted), strict=True):
        counts += np.bincount(forms[neighbours[neighbour_forms]], minlength=len(counts))
    return counts


def _guess_function_words(tokens: Array, words: list[str], form_word: Array, counts: Array, traits: Array) -> None:
    """Sets FUNCTION on short and frequent words that do not stand by themselves. `counts` goes by form."""
    word_counts = np.bincount(form_word, counts)
    is_frequent = word_counts >= max(_FUNCTION_COUNT, _FUNCTION_SHARE * counts.sum())
    is_punctuation = traits & Trait.PUNCTUATION != 0
    opening = np.bincount(form_word, _counted(tokens, is_punctuation, -1))
    closing = np.bincount(form_word, _counted(tokens, is_punctuation, 1))
    leans = np.minimum(opening, closing) < _FUNCTION_EDGE * word_counts
    is_short = np.array([len(word) <= _FUNCTION_LETTERS for word in words])
    is_plain = traits & (Trait.PUNCTUATION | Trait.LITERAL | Trait.CHARACTER) == 0
    traits[(is_frequent & is_short & leans)[form_word] & is_plain] |= Trait.FUNCTION


def _habits(tokens: Array, form_word: Array, traits: Array, words: list[str]) -> dict[str, Array]:
    """How each word is usually written, and the order in which a typist's letters find it."""
    # By form.
    is_token = np.arange(len(traits)) > 0
    is_spaced = traits & Trait.SPACED != 0
    counts = _counted(tokens, np.ones(len(traits), bool), 0)
    after_a_token = _counted(tokens, is_token, -1)
    before_a_token = _counted(tokens, is_token, 1)
    before_a_space = _counted(tokens, is_spaced, 1)

    # Each word's most frequent form is written last, and so stays. A capital that it seldom has counts half.
    by_count = np.argsort(after_a_token * (1 + (traits & Trait.COMMON == 0)), kind="stable")
    usual_form = np.zeros(len(words), np.int32)
    usual_form[form_word[by_count]] = by_count

    overall = (after_a_token @ is_spaced + 0.9) / (after_a_token.sum() + 1)

    def share(spaced: Array, every: Array) -> Array:
        result: Array = (np.bincount(form_word, spaced) + overall / 4) / (np.bincount(form_word, every) + 1 / 4)
        return result

    space_before = share(after_a_token * is_spaced, after_a_token)
    space_after = share(before_a_space, before_a_token)
    spellings = [unaccented(word) for word in words]
    order = np.array(sorted(range(len(words)), key=spellings.__getitem__), np.int32)
    return {
        "word_form": usual_form,
        "word_count": np.bincount(form_word, counts).astype(np.uint32),
        "word_spacing": np.column_stack([space_before, space_after]).astype(np.float32),
        "word_order": order,
        "word_rank": np.argsort(order).astype(np.int32),
    }


def _mark_capitals(tokens: Array, form_word: Array, traits: Array) -> None:
    """Sets NAME and COMMON by how each word is written after a word that has no capital."""
    inside = _counted(tokens, traits & (Trait.PUNCTUATION | Trait.CAPITAL) == 0, -1)
    has_capital = traits & Trait.CAPITAL != 0
    upper = np.bincount(form_word, inside * has_capital)[form_word]
    lower = np.bincount(form_word, (inside + 1) * ~has_capital)[form_word]
    traits[has_capital & (upper > 0) & (upper >= lower)] |= Trait.NAME
    traits[has_capital & (lower > upper)] |= Trait.COMMON


def _narrowed(numbers: Array, count: int) -> Array:
    return numbers.astype(np.uint16 if count < 2**16 else np.uint32)


def _numbered(strings: list[str]) -> tuple[list[str], Array]:
    """The distinct strings, sorted, and each given string's place among them."""
    distinct = sorted(set(strings))
    places = {string: place for place, string in enumerate(distinct)}
    return distinct, np.array([places[string] for string in strings], np.int32)
