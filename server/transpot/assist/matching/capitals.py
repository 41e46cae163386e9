"""Carries a new source's capitals and its accelerator over into a stored target."""

import re
from collections.abc import Iterator, Sequence

from transpot.assist.matching.differences import Word, words_of
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait
from transpot.text.codes import CodedText, Replacement
from transpot.text.folding import CAPITAL_NOUNS, lower, upper, without_accelerator
from transpot.text.tokens import ACCELERATORS, without_lead

_NO_WORD = Trait.PUNCTUATION | Trait.LITERAL
_ACCELERATOR = re.compile(rf"[{ACCELERATORS}](?=[^\W_])")
_IN_BRACKETS = re.compile(rf" ?[(（]([{ACCELERATORS}])[A-Za-z0-9][)）]")


def carried_over(
    memory: Memory, same: Sequence[tuple[Word, Word]], new: Sequence[Word], target: CodedText
) -> CodedText:
    """`same` pairs the words that both sources have, and `new` is the whole new source."""
    changed = [(old, word) for old, word in same if old.text != word.text and not word.traits & _NO_WORD]
    if not changed:
        return target
    target = target.edited(_cases(memory, same, changed, _plain_words(new), target.text))
    return target.edited(_accelerator(memory, changed, target.text))


def _plain_words(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if not word.traits & _NO_WORD]


def _is_shouted(words: Sequence[Word]) -> bool:
    """One capital alone says nothing."""
    text = "".join(word.text for word in words)
    return text.isupper() and sum(map(str.isupper, text)) > 1


def _cases(
    memory: Memory, same: Sequence[tuple[Word, Word]], changed: list[tuple[Word, Word]], new: list[Word], target: str
) -> Iterator[Replacement]:
    language = memory.target.language
    words = _plain_words(words_of(memory.target, target))
    was_shouted = _is_shouted(_plain_words([old for old, _ in same]))
    if _is_shouted(new):
        yield from (((word.start, word.end), upper(word.text, language)) for word in words if not was_shouted)
        return
    # A name keeps its own spelling, which is more than an opening capital.
    names = {old.text: word.text for old, word in changed if old.text[1:] != word.text[1:] and not _sign(old, word)}
    kept = {word.text for word in new}
    opening = next(((old, word) for old, word in changed if word is new[0] and _opens_otherwise(old, word)), None)
    for word in words:
        text = word.text
        if was_shouted and text.isupper() and text not in kept:
            text = _in_a_sentence(memory, lower(text, language), language in CAPITAL_NOUNS)
        elif not was_shouted:
            text = names.get(text, text)
        if (
            word is words[0]
            and (opening or was_shouted)
            and word.text not in names.keys() - (names if was_shouted else ())
        ):
            text = _as_opening(memory, text, _has_a_capital(new[0].text))
        if text != word.text:
            yield (word.start, word.end), text


def _has_a_capital(text: str) -> bool:
    return without_accelerator(text)[:1].isupper()


def _opens_otherwise(old: Word, new: Word) -> bool:
    return _has_a_capital(old.text) != _has_a_capital(new.text)


def _as_opening(memory: Memory, text: str, has_a_capital: bool) -> str:
    sign = text[: len(text) - len(text.lstrip(ACCELERATORS))]
    text = text[len(sign) :]
    language = memory.target.language
    if has_a_capital:
        return sign + upper(text[:1], language, keeps_accents=True) + text[1:]
    is_plain = text[1:] == text[1:].lower()
    return sign + (_in_a_sentence(memory, lower(text, language), language in CAPITAL_NOUNS) if is_plain else text)


def _in_a_sentence(memory: Memory, small: str, may_be_a_noun: bool) -> str:
    """A word in small letters, with the capitals that the memory gives it inside sentences."""
    side = memory.main.target
    number = side.words.find(memory.target.read(" " + small).word)
    if number < 0:
        return small
    form = side.word_form[number]
    usual = without_lead(side.forms[form])
    traits = side.form_traits[form]
    keeps_them = traits & Trait.NAME or (may_be_a_noun and not traits & (Trait.COMMON | Trait.FUNCTION))
    return (
        usual.capitalize()
        if keeps_them and usual.isupper()
        else usual
        if keeps_them and usual.lower() == small
        else small
    )


def _sign(*words: Word) -> str:
    """The sign of the first accelerator among some words."""
    marked = (word.text for word in words if without_accelerator(word.text) != word.text)
    return next((sign[0] for text in marked for sign in _ACCELERATOR.finditer(text)), "")


def _accelerator(memory: Memory, changed: list[tuple[Word, Word]], target: str) -> list[Replacement]:
    old_sign = _sign(*(old for old, _ in changed))
    new_sign = _sign(*(new for _, new in changed))
    if old_sign == new_sign:
        return []
    words = _plain_words(words_of(memory.target, target))
    if bracketed := _IN_BRACKETS.search(target):
        return [(bracketed.span(1), new_sign) if new_sign else (bracketed.span(), "")]
    if marked := next((word for word in words if old_sign and _sign(word) == old_sign), None):
        at = marked.start + marked.text.index(old_sign)
        return [((at, at + 1), new_sign)]
    if not (new_sign and words):
        return []
    letter = next(new.text.partition(new_sign)[2][0] for _, new in changed if _sign(new))
    if words[-1].traits & Trait.CHARACTER:
        return [((words[-1].end, words[-1].end), f"({new_sign}{letter.upper()})")]
    places = (word.start + n for word in words for n, other in enumerate(word.text) if other.lower() == letter.lower())
    at = next(places, words[0].start)
    return [((at, at), new_sign)]
