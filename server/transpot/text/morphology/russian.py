"""Russian phrases in the nominative, by pymorphy3."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

from transpot.text.morphology.analysis import Wanted

# One of pymorphy3's readings of a word.
_Parse: TypeAlias = Any

_ADJECTIVES = ("ADJF", "PRTF")
_CONJUNCTIONS = ("и", "или")
_REMEMBERED = 20_000


@lru_cache(_REMEMBERED)
def is_known(word: str) -> bool:
    return bool(_parses(word)[0].is_known)


def nominative(words: Sequence[str], wanted: Wanted) -> list[str]:
    """The first noun and the adjectives before it are changed, or the verb. The words are in lower case."""
    parses = [_parses(word) for word in words]
    first = parses[0][0]
    if first.tag.POS in ("VERB", "GRND"):
        return [first.normal_form, *words[1:]]
    if len(words) == 1 and first.tag.POS != "NOUN":
        return [_of_a_lone_word(first, wanted)]
    head, noun = _head(parses)
    if noun is None and all(of_word[0].tag.POS == "ADJF" for of_word in parses):
        # The last one serves as a noun: строковая переменная.
        return [_inflected(of_word[0], {"nomn"}) for of_word in parses]
    if noun is None:
        return list(words)
    is_plural = "Pltm" in noun.tag or (wanted is Wanted.PLURAL and noun.tag.number == "plur")
    grammemes = {"nomn", "plur" if is_plural else "sing"}
    agreed = grammemes if is_plural or not noun.tag.gender else {*grammemes, noun.tag.gender}
    adjectives = [_agreeing(of_word, noun) for of_word in parses[:head]]
    before = [_inflected(parse, agreed) if parse else word for parse, word in zip(adjectives, words, strict=False)]
    rest = list(words[head + 1 :])
    if len(rest) > 1 and rest[0] in _CONJUNCTIONS:
        rest[1:] = nominative(rest[1:], wanted)
    return [*before, _inflected(noun, grammemes), *rest]


def _of_a_lone_word(parse: _Parse, wanted: Wanted) -> str:
    kind = parse.tag.POS
    if kind in ("PRTF", "PRTS") and wanted is Wanted.INFINITIVE:
        return str(parse.normal_form)
    if kind == "PRTS":
        return _inflected(parse, {"sing", "masc"})
    # The short neuter is spelled as the adverb is.
    if kind == "ADJS" and parse.tag.gender != "neut":
        return str(parse.normal_form)
    if kind not in _ADJECTIVES:
        return str(parse.word)
    # An adjective that serves as a noun keeps its gender: переменная.
    if wanted is Wanted.NOUN and parse.tag.gender:
        return _inflected(parse, {"nomn"})
    return _inflected(parse, {"nomn", "plur"} if wanted is Wanted.PLURAL else {"nomn", "sing", "masc"})


def _head(parses: Sequence[Sequence[_Parse]]) -> tuple[int, _Parse | None]:
    """The place of the noun that ends a run of adjectives, and its reading that they agree with."""
    for place, of_word in enumerate(parses):
        following = _nouns(parses[place + 1]) if place + 1 < len(parses) else []
        nouns = _nouns(of_word)
        # "данные диаграммы" is a chart's data sooner than these charts.
        rules_a_genitive = any("Pltm" in noun.tag for noun in nouns) and any("gent" in noun.tag for noun in following)
        if not rules_a_genitive and any(_agreeing(of_word, noun) for noun in following):
            continue
        if nouns and of_word[0].tag.POS not in ("PREP", "CONJ"):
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
    # Inflecting builds the whole paradigm, which is slow.
    if parse.tag.POS == "NOUN" and grammemes == {"nomn", "sing"}:
        return str(parse.normal_form)
    return _from_the_paradigm(parse, frozenset(grammemes))


@lru_cache(_REMEMBERED)
def _from_the_paradigm(parse: _Parse, grammemes: frozenset[str]) -> str:
    return str((parse.inflect(set(grammemes)) or parse).word)


@lru_cache(_REMEMBERED)
def _parses(word: str) -> list[_Parse]:
    return list(_analyzer().parse(word))


@cache
def _analyzer() -> Any:
    import pymorphy3

    return pymorphy3.MorphAnalyzer()
