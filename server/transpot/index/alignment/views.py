"""Ways of cutting a side into the words that the aligner counts."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from zlib import crc32

import numpy as np
from anyascii import anyascii

from transpot.base.arrays import Array, pieces
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.morphology import korean
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.semitic import ARTICLES

# Shorter prefixes join more of a word's relatives, and more strangers.
_PREFIX_LETTERS = 4
# The most frequent words each learn jumps of their own.
_OWN_CLASSES = 30
CLASSES = _OWN_CLASSES + 3
_IDEOGRAPH_OR_HANGUL = re.compile("[\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff]")
_ALIKE_SOUNDS = str.maketrans("kqzyjw", "ccsiiv")


@dataclass(frozen=True)
class View:
    """A side as a stream of *units*: word numbers, with 0 around each segment."""

    units: Array
    starts: Array
    # By unit: its class of jumps. By word: its count and its spelling (see `SideModel`).
    classes: Array
    counts: Array
    spelling: Array
    # By unit, and one more: its first token. Empty where each unit is one token.
    tokens: Array
    # The content words of a text. Empty unless the side has them all.
    numbered: Callable[[str], list[int]]


def view(side: Side, analyzer: Analyzer, fine: bool) -> View:
    """Stems and dictionary words, or, if `fine`, short prefixes and single ideographs."""
    words = side.words.all()
    # By form: whether it is part of the unit before it.
    joins = side.form_traits & Trait.GLUED != 0
    if fine:
        stands_alone = np.array([bool(_IDEOGRAPH_OR_HANGUL.match(word)) for word in words])
        joins &= ~stands_alone[side.form_word]
    units = side.tokens
    starts = side.starts.astype(np.int64)
    tokens = np.zeros(0, np.int64)
    form_word = side.form_word
    if joins.any():
        continues_a_unit = joins[side.tokens] if side.joins is None else side.joins
        tokens = np.append(np.flatnonzero(~continues_a_unit), len(side.tokens))
        starts = tokens.searchsorted(starts)
        units = joined(side, tokens, words)
        form_word = np.arange(len(words))
    function = set(side.form_word[side.form_traits & Trait.FUNCTION != 0].tolist())
    numbers: dict[str, int] = {}
    word_unit = np.zeros(len(words), np.int32)
    shortened = _prefix if fine else _stemmer(analyzer, len(words))
    for number, word in enumerate(words):
        word_unit[number] = numbers.setdefault(word if number in function else shortened(word), len(numbers))

    def numbered(text: str) -> list[int]:
        runs: list[str] = []
        for reading in analyzer.readings(text):
            if runs and reading.traits & Trait.GLUED and not (fine and _IDEOGRAPH_OR_HANGUL.match(reading.word)):
                runs[-1] += reading.word
            elif reading.traits & Trait.CHARACTER or not reading.traits & Trait.NO_CONTENT:
                runs.append(reading.word)
        unit_numbers = [numbers.get(shortened(run), 0) for run in runs]
        return unit_numbers if all(unit_numbers) else []

    word_counts = np.sum([np.bincount(batch, minlength=len(form_word)) for batch in pieces(units)], axis=0)
    word_counts = np.bincount(form_word, word_counts, len(words))
    units = word_unit[form_word][units]
    counts = np.bincount(word_unit, word_counts)
    first_forms = side.tokens[tokens[:-1]] if len(tokens) else side.tokens
    classes = _jump_classes(side, units, counts, first_forms)
    # Each unit is spelled as its most frequent word, which is written last and so stays.
    by_count = np.argsort(word_counts, kind="stable")
    commonest = np.zeros(len(numbers), np.int64)
    commonest[word_unit[by_count]] = by_count
    spelling = np.array([_spelling(words[word]) for word in commonest.tolist()], np.uint64).view(np.int64)
    return View(units, starts, classes, counts, spelling, tokens, numbered)


def _jump_classes(side: Side, units: Array, counts: Array, first_forms: Array) -> Array:
    """By unit: 1 inside a word, 2 after a hyphen, a class of its own for a frequent word, and else 0."""
    frequent = np.argsort(-counts, kind="stable")[:_OWN_CLASSES]
    word_classes = np.zeros(len(counts), np.uint8)
    word_classes[frequent] = 3 + np.arange(len(frequent))
    classes: Array = word_classes[units]
    classes[(side.form_traits & Trait.GLUED != 0)[first_forms]] = 1
    classes[(side.form_traits & Trait.HYPHENATED != 0)[first_forms]] = 2
    return classes


def joined(side: Side, bounds: Array, words: list[str]) -> Array:
    """The word of each run of tokens. Words of several tokens are added to `words`."""
    token_words = side.form_word[side.tokens]
    units: Array = token_words[bounds[:-1]]
    numbers: dict[bytes, int] = {}
    for unit in np.flatnonzero(np.diff(bounds) > 1).tolist():
        run = token_words[bounds[unit] : bounds[unit + 1]]
        number = numbers.setdefault(run.tobytes(), len(words))
        units[unit] = number
        if number == len(words):
            words.append("".join(words[word] for word in run.tolist()))
    return units


def _stemmer(analyzer: Analyzer, words: int) -> Callable[[str], str]:
    """Gives the stems that the aligner counts. The more forms of a word share one, the sooner a small memory learns it.

    `words` is how many it will be asked about.
    """
    language = analyzer.language
    grammar = grammar_of(language)
    if language == "ko":
        return korean.stem
    # A stemmer alone does as well in a language with few forms, and in Arabic.
    if grammar.head is None or not grammar.has_cases or language in ARTICLES:
        return analyzer.inflection.stem
    dictionary = Dictionary(language, words)

    def stem(word: str) -> str:
        lemma = dictionary.listed(word) or dictionary.listed(word.capitalize()) or word
        return analyzer.inflection.stem(lemma.casefold())

    return stem


def _prefix(word: str) -> str:
    return word[:_PREFIX_LETTERS] if word.isalpha() and not "\u0e00" <= word[0] <= "\u30ff" else word


def _spelling(word: str) -> tuple[int, int, int]:
    """The pairs of neighbouring letters in the word's Latin spelling, as 128 bits, and how many bits are set."""
    latin = anyascii(word).lower() or word
    if latin.isalpha():
        latin = re.sub(r"(.)\1", r"\1", latin.replace("ph", "f").replace("th", "t").translate(_ALIKE_SOUNDS))
        padded = f"^{latin}$" if len(latin) < 4 else f"^{latin}"
        grams = [padded[at : at + 2] for at in range(len(padded) - 1)]
    else:
        grams = [f"{salt}{re.sub('(?<=[0-9])[.,]', '', latin)}" for salt in "abcd"]
    bits = 0
    for gram in grams:
        bits |= 1 << crc32(gram.encode()) * 0x9E3779B1 % 2**32 // 2**25
    return bits % 2**64, bits >> 64, bits.bit_count()
