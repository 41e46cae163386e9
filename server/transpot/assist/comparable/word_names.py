"""The name that all forms of a word share, and the names of a compound's parts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import regex

from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import fold
from transpot.text.morphology import korean
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.word_ends import ends_with
from transpot.text.tokens import is_unspaced

MOST_PARTS = 4
_SHORTEST_HALF = 3
_LONGEST_COMPOUND = 40
# Japanese writes its grammar in this script, and its terms in the two others.
_HIRAGANA = regex.compile(r"\p{Hiragana}+")
# One letter of these can be a word.
_SYLLABIC = regex.compile(r"[\p{Han}\p{Hangul}]")


class NamedWord(NamedTuple):
    text: str
    name: str
    # Empty unless it is a compound.
    parts: tuple[str, ...]


def needs_a_dictionary(language: str) -> bool:
    """Whether stems alone would miss many forms or compounds. A dictionary takes seconds to load."""
    grammar = grammar_of(language)
    return bool(grammar.links) or (grammar.has_cases and grammar.head is not None)


def may_be_content(word: str) -> bool:
    is_long_enough = len(word) > 1 or not word.isascii()
    return word[0].isalpha() and is_long_enough and not _HIRAGANA.fullmatch(word)


def content_words(readings: Sequence[Reading]) -> list[str]:
    texts = ("".join(reading.word for reading in run) for run in _content_runs(readings))
    return [text for text in texts if not _HIRAGANA.fullmatch(text)]


def names_of(readings: Sequence[Reading]) -> list[str]:
    """Of a text's content words, where there is no corpus to go by."""
    runs = _content_runs(readings)
    return ["".join(reading.word for reading in run) if len(run) > 1 else run[0].key for run in runs]


def _content_runs(readings: Sequence[Reading]) -> list[list[Reading]]:
    """Characters that are glued together make one word."""
    runs: list[list[Reading]] = []
    for reading in readings:
        if runs and reading.traits & Trait.GLUED:
            runs[-1].append(reading)
        else:
            runs.append([reading])
    return [run for run in runs if len(run) > 1 or not run[0].traits & Trait.NO_CONTENT]


class Naming:
    """A word that the side lacks is taken to be in its dictionary form."""

    def __init__(self, side: Side, analyzer: Analyzer) -> None:
        self._side = side
        self._analyzer = analyzer
        self._is_analysed = needs_a_dictionary(analyzer.language)
        self._passive = grammar_of(analyzer.language).passive

    def of_form(self, form: int) -> str:
        side = self._side
        analysis = side.analysis(form) if self._is_analysed else None
        if analysis is None or side.form_traits[form] & Trait.FUNCTION:
            return side.keys[side.form_key[form]]
        return self._fold(analysis.base if ends_with(self._passive, analysis.base) else analysis.family)

    def of_run(self, text: str) -> str:
        """For a word of several tokens."""
        return korean.stem(text) if self._analyzer.language == "ko" else text

    def of_word(self, text: str) -> str:
        word = self._side.words.find(text)
        if word >= 0:
            return self.of_form(self._side.word_form[word])
        return self.of_run(text) if is_unspaced(text) else self._key(text)

    def named(self, text: str, count: Callable[[str], int]) -> NamedWord:
        """`count` goes by name."""
        name = self.of_word(text)
        word = self._side.words.find(text)
        if word >= 0 and self._side.analyses and self._side.analyses.has_compounds:
            analysis = self._side.analysis(self._side.word_form[word])
            parts = tuple(self.of_word(self._fold(part.base)) for part in analysis.parts) if analysis else ()
        else:
            parts = self._halves(name if is_unspaced(text) else text, count(name), count)
        return NamedWord(text, name, parts[-MOST_PARTS:])

    def _halves(self, text: str, own_count: int, count: Callable[[str], int]) -> tuple[str, ...]:
        """Two words that are more frequent than the one that they make, such as "air" and "flow"."""
        shortest = 1 if _SYLLABIC.match(text) else _SHORTEST_HALF
        best: tuple[str, ...] = ()
        most = own_count
        for cut in range(shortest, min(len(text), _LONGEST_COMPOUND) - shortest + 1):
            first = self.of_word(text[:cut])
            if count(first) > most:
                halves = first, self.of_word(text[cut:])
                least = min(map(count, halves))
                if least > most:
                    best = halves
                    most = least
        return best

    def _key(self, text: str) -> str:
        word = self._fold(text)
        return word if self._is_analysed else self._analyzer.inflection.key(word)

    def _fold(self, text: str) -> str:
        return fold(text, self._analyzer.language)
