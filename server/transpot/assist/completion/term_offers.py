"""Completions that are the translation of one source term."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from transpot.index.memory import Memory
from transpot.results import Completion, Lookup, Translation
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import TermChooser
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented, with_case_of

# Adds what the corpora propose to a look-up.
Suggest: TypeAlias = Callable[[Lookup, Request], Lookup]

_BRIEF = Request(limit=2, examples=1, examined=30)
# A translation less sure than this is not offered.
_LEAST_SCORE = 0.1
# A typed prefix is compared with terms this far back, in tokens.
_REACH = 8


@dataclass(frozen=True)
class Term:
    """Some tokens of a source."""

    first: int
    last: int
    text: str


def terms_of(memory: Memory, source: str, most_tokens: int) -> list[Term]:
    """The source's units and its content words, in order. Words inside units come last."""
    tokens = memory.source.tokens(source)[:most_tokens]
    readings = [memory.source.read(token.form) for token in tokens]
    units = TermChooser(memory, readings)
    stretches: dict[tuple[int, int], bool] = {}
    for word, start in enumerate(units.starts[:-1]):
        if not units.traits[word] & (Trait.FUNCTION | Trait.PUNCTUATION | Trait.LITERAL):
            first, last = units.longest_around(word)
            stretches[start, units.starts[word + 1]] = True
            stretches[units.starts[first], units.starts[last]] = False
    ordered = sorted(stretches, key=lambda stretch: (stretches[stretch], stretch))
    return [Term(first, last, source[tokens[first].start : tokens[last - 1].end]) for first, last in ordered]


def translations(memory: Memory, suggest: Suggest, term: str) -> list[Translation]:
    return [
        found
        for found in suggest(lookup(memory, term, _BRIEF), _BRIEF).translations
        if found.score >= _LEAST_SCORE and found.status != "deprecated" and (found.count or not found.doubtful)
    ]


def offered(translation: Translation, prefix: str, starts: list[int], opening: str) -> Completion | None:
    """The translation in place of the longest end of the prefix that it starts with.

    That end begins at one of `starts`. `opening` is the model for capitals at the start of a target.
    """
    for start in starts:
        typed = prefix[start:]
        if unaccented(translation.text).startswith(unaccented(typed)):
            text = with_case_of(typed or opening * (not prefix.strip()), translation.text)
            return _completion(translation, text, start) if text != typed else None
    return None


def _completion(translation: Translation, text: str, start: int) -> Completion:
    origin = "term" if translation.origin == "memory" else translation.origin
    return Completion(text, start, origin, next(iter(translation.examples), None), note=translation.explanation())


def for_typed_term(memory: Memory, suggest: Suggest, prefix: str) -> Iterator[Completion]:
    """With no source: the translations of the source term that the prefix ends with, longest first."""
    tokens = memory.source.tokens(prefix[-200:])[-_REACH:]
    if not tokens or prefix[-1].isspace():
        return
    origin = max(len(prefix) - 200, 0)
    readings = [memory.source.read(token.form) for token in tokens]
    for n, (token, reading) in enumerate(zip(tokens, readings, strict=True)):
        if any(other.traits & Trait.PUNCTUATION for other in readings[n:]):
            continue
        if (
            not reading.traits & (Trait.FUNCTION | Trait.GLUED | Trait.LITERAL)
            and not readings[-1].traits & Trait.FUNCTION
        ):
            typed = prefix[origin + token.start :]
            for found in translations(memory, suggest, typed):
                if found.text.casefold() != typed.casefold():
                    yield _completion(found, with_case_of(typed, found.text), origin + token.start)
