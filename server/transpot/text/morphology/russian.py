"""Russian phrases in the nominative, by pymorphy3."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

# One of pymorphy3's readings of a word.
_Parse: TypeAlias = Any

_ADJECTIVES = frozenset({"ADJF", "PRTF"})
# A reading this many times less likely than a word's first is passed over.
_UNLIKELY = 30


def nominative(words: Sequence[str], is_plural: bool, is_verb: bool) -> list[str]:
    """The first noun and the adjectives before it are changed. The words are in lower case."""
    parses = [_parses(word) for word in words]
    first = parses[0][0]
    if first.tag.POS in ("VERB", "GRND") and is_verb:
        return [first.normal_form, *words[1:]]
    head, noun = _head(parses)
    if noun is None:
        is_adjective = len(words) == 1 and first.tag.POS in _ADJECTIVES
        return [_inflected(first, {"nomn", "sing", "masc"})] if is_adjective else list(words)
    is_plural = "Pltm" in noun.tag or (is_plural and noun.tag.number == "plur")
    wanted = {"nomn", "plur" if is_plural else "sing"}
    agreed = wanted if is_plural or not noun.tag.gender else {*wanted, noun.tag.gender}
    adjectives = [_agreeing(of_word, noun) for of_word in parses[:head]]
    before = [_inflected(parse, agreed) if parse else word for parse, word in zip(adjectives, words, strict=False)]
    return [*before, _inflected(noun, wanted), *words[head + 1 :]]


def _head(parses: Sequence[Sequence[_Parse]]) -> tuple[int, _Parse | None]:
    """The place of the noun that ends a run of adjectives, and its reading that they agree with."""
    for place, of_word in enumerate(parses):
        goes_on = place + 1 < len(parses) and any(_agreeing(of_word, noun) for noun in _nouns(parses[place + 1]))
        if goes_on:
            continue
        nouns = _nouns(of_word) if place or of_word[0].tag.POS not in _ADJECTIVES else []
        if nouns and (place or of_word[0].tag.POS != "PREP"):
            agreed = [noun for noun in nouns if place and _agreeing(parses[place - 1], noun)]
            return place, (agreed or nouns)[0]
        if of_word[0].tag.POS not in (*_ADJECTIVES, "ADVB", "CONJ"):
            break
    return 0, None


def _nouns(parses: Sequence[_Parse]) -> list[_Parse]:
    return [parse for parse in parses if parse.tag.POS == "NOUN" and parse.score * _UNLIKELY >= parses[0].score]


def _agreeing(parses: Sequence[_Parse], noun: _Parse) -> _Parse | None:
    for parse in parses:
        if parse.tag.POS in _ADJECTIVES and (parse.tag.case, parse.tag.number) == (noun.tag.case, noun.tag.number):
            return parse
    return None


def _inflected(parse: _Parse, grammemes: set[str]) -> str:
    if all(grammeme in parse.tag for grammeme in grammemes):
        return str(parse.word)
    return str((parse.inflect(grammemes) or parse).word)


@lru_cache(20_000)
def _parses(word: str) -> list[_Parse]:
    return list(_analyzer().parse(word))


@cache
def _analyzer() -> Any:
    import pymorphy3

    return pymorphy3.MorphAnalyzer()
