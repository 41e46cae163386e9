"""Russian phrases in the nominative, by pymorphy3."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

# One of pymorphy3's readings of a word.
_Parse: TypeAlias = Any

_ADJECTIVES = frozenset({"ADJF", "PRTF"})


def is_known(word: str) -> bool:
    return bool(_parses(word)[0].is_known)


def nominative(words: Sequence[str], is_plural: bool, is_verb: bool) -> list[str]:
    """The first noun and the adjectives before it are changed. The words are in lower case."""
    for place, word in enumerate(words[1:-1], 1):
        if word in ("и", "или"):
            return [*nominative(words[:place], is_plural, is_verb), word, *_second(words, place, is_plural, is_verb)]
    parses = [_parses(word) for word in words]
    first = parses[0][0]
    if first.tag.POS in ("VERB", "GRND") or (is_verb and first.tag.POS in ("PRTF", "PRTS") and len(words) == 1):
        return [first.normal_form, *words[1:]]
    if first.tag.POS == "ADJS" and len(words) == 1 and not words[0].endswith("о"):
        return [first.normal_form]
    head, noun = _head(parses)
    if noun is None:
        is_adjective = len(words) == 1 and first.tag.POS in (*_ADJECTIVES, "PRTS")
        case = {"nomn"} if first.tag.POS in _ADJECTIVES else set()
        return [_inflected(first, {*case, "sing", "masc"})] if is_adjective else list(words)
    is_plural = "Pltm" in noun.tag or (is_plural and noun.tag.number == "plur")
    wanted = {"nomn", "plur" if is_plural else "sing"}
    agreed = wanted if is_plural or not noun.tag.gender else {*wanted, noun.tag.gender}
    adjectives = [_agreeing(of_word, noun) for of_word in parses[:head]]
    before = [_inflected(parse, agreed) if parse else word for parse, word in zip(adjectives, words, strict=False)]
    return [*before, _inflected(noun, wanted), *words[head + 1 :]]


def _second(words: Sequence[str], conjunction: int, is_plural: bool, is_verb: bool) -> list[str]:
    """What follows a conjunction is changed only if it joins the head, and not what depends on that."""
    head, _ = _head([_parses(word) for word in words[:conjunction]])
    rest = words[conjunction + 1 :]
    return nominative(rest, is_plural, is_verb) if head == conjunction - 1 else list(rest)


def _head(parses: Sequence[Sequence[_Parse]]) -> tuple[int, _Parse | None]:
    """The place of the noun that ends a run of adjectives, and its reading that they agree with."""
    for place, of_word in enumerate(parses):
        goes_on = place + 1 < len(parses) and any(_agreeing(of_word, noun) for noun in _nouns(parses[place + 1]))
        if goes_on:
            continue
        nouns = _nouns(of_word) if place or of_word[0].tag.POS == "NOUN" or len(parses) > 1 else []
        if nouns and of_word[0].tag.POS != "PREP":
            agreed = [noun for noun in nouns if place and _agreeing(parses[place - 1], noun)]
            return place, (agreed or nouns)[0]
        if of_word[0].tag.POS not in (*_ADJECTIVES, "ADVB", "CONJ"):
            break
    return 0, None


def _nouns(parses: Sequence[_Parse]) -> list[_Parse]:
    return [parse for parse in parses if parse.tag.POS == "NOUN"]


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
