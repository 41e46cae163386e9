"""Completions that are the translation of one source term."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from transpot.index.memory import Memory
from transpot.results import Completion, Lookup, Translation
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented, with_case_of

# Adds what the corpora propose to a look-up.
Suggest: TypeAlias = Callable[[Lookup, Request], Lookup]

_BRIEF = Request(limit=2, examples=1, examined=30, as_written=True)
# A translation less sure than this is not offered.
_LEAST_SCORE = 0.1
# A typed prefix is compared with terms this far back, in tokens and in characters.
_REACH = 8
_REACH_CHARACTERS = 200


def translations(memory: Memory, suggest: Suggest, term: str) -> list[Translation]:
    result = suggest(lookup(memory, term, _BRIEF), _BRIEF)
    return [translation for translation in result.translations if _is_worth_offering(translation)]


def _is_worth_offering(translation: Translation) -> bool:
    is_a_guess = translation.doubtful and not translation.count
    return translation.score >= _LEAST_SCORE and translation.status != "deprecated" and not is_a_guess


def offered(translation: Translation, prefix: str, starts: list[int], opening: str) -> Completion | None:
    """The translation in place of the longest end of the prefix that it starts with.

    That end begins at one of `starts`. `opening` is the model for capitals at the start of a target.
    """
    for start in starts:
        typed = prefix[start:]
        if unaccented(translation.text).startswith(unaccented(typed)):
            case_model = typed if typed or prefix.strip() else opening
            text = with_case_of(case_model, translation.text)
            return _completion(translation, text, start) if text != typed else None
    return None


def _completion(translation: Translation, text: str, start: int) -> Completion:
    origin = "term" if translation.origin == "memory" else translation.origin
    example = translation.examples[0] if translation.examples else None
    return Completion(text, start, origin, example, note=translation.explanation())


def for_typed_term(memory: Memory, suggest: Suggest, prefix: str) -> Iterator[Completion]:
    """With no source: the translations of the source term that the prefix ends with, longest first."""
    origin = max(len(prefix) - _REACH_CHARACTERS, 0)
    tokens = memory.source.tokens(prefix[origin:])[-_REACH:]
    if not tokens or prefix[-1].isspace():
        return
    traits = [memory.source.read(token.form).traits for token in tokens]
    if traits[-1] & Trait.FUNCTION:
        return
    for n, token in enumerate(tokens):
        crosses_punctuation = any(later & Trait.PUNCTUATION for later in traits[n:])
        if crosses_punctuation or traits[n] & (Trait.FUNCTION | Trait.GLUED | Trait.LITERAL):
            continue
        start = origin + token.start
        typed = prefix[start:]
        for translation in translations(memory, suggest, typed):
            if translation.text.casefold() != typed.casefold():
                yield _completion(translation, with_case_of(typed, translation.text), start)
