"""Carries a new source's capitals and its accelerator over into a stored target."""

import re
from collections.abc import Sequence

from transpot.assist.matching.differences import Word, words_of
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait
from transpot.text.codes import CodedText, Replacement
from transpot.text.folding import CAPITAL_NOUNS, lower, upper, without_accelerator
from transpot.text.tokens import ACCELERATORS

_ACCELERATOR = re.compile(rf"[{ACCELERATORS}](?=[^\W_])")
_IN_BRACKETS = re.compile(rf" ?[(（]([{ACCELERATORS}])[A-Za-z0-9][)）]")


def carried_over(
    memory: Memory, same: Sequence[tuple[Word, Word]], new: Sequence[Word], target: CodedText
) -> CodedText:
    """`same` pairs the words that both sources have, and `new` is the whole new source."""
    changed = [(old, word) for old, word in same if old.text != word.text and word.is_plain()]
    if not changed:
        return target
    new = _plain_words(new)
    words = _plain_words(words_of(memory.target, target.text))
    was_shouted = _is_shouted(_plain_words([old for old, _ in same]))
    if _is_shouted(new):
        texts = [word.text if was_shouted else upper(word.text, memory.target.language) for word in words]
    elif was_shouted:
        texts = _no_longer_shouted(memory, words, new)
    else:
        texts = _respelled(memory, words, changed, new[0])
    target = target.edited(
        ((word.start, word.end), text) for word, text in zip(words, texts, strict=True) if text != word.text
    )
    return target.edited(_accelerator(memory, changed, target.text))


def _plain_words(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if word.is_plain()]


def _is_shouted(words: Sequence[Word]) -> bool:
    """One capital alone says nothing."""
    text = "".join(word.text for word in words)
    return text.isupper() and sum(map(str.isupper, text)) > 1


def _no_longer_shouted(memory: Memory, words: list[Word], new: list[Word]) -> list[str]:
    """A word that the new source has too is spelled as there."""
    copied = {word.folded: word.text for word in new if not word.text.islower()}
    texts = [copied.get(word.folded) or _in_a_sentence(memory, word.text) for word in words]
    if texts and _has_a_capital(new[0].text):
        texts[0] = _with_a_capital(memory, texts[0])
    return texts


def _respelled(memory: Memory, words: list[Word], changed: list[tuple[Word, Word]], opening: Word) -> list[str]:
    """A name takes its new spelling, and the first word the capital or the small letter of the source's."""
    names = {old.text: new.text for old, new in changed if old.text[1:] != new.text[1:] and not _sign(old, new)}
    texts = [names.get(word.text, word.text) for word in words]
    opens_otherwise = any(
        new is opening and _has_a_capital(old.text) != _has_a_capital(new.text) for old, new in changed
    )
    if texts and opens_otherwise and words[0].text not in names:
        if _has_a_capital(opening.text):
            texts[0] = _with_a_capital(memory, texts[0])
        elif without_accelerator(texts[0]).istitle():
            texts[0] = _in_a_sentence(memory, texts[0])
    return texts


def _has_a_capital(text: str) -> bool:
    return without_accelerator(text)[:1].isupper()


def _with_a_capital(memory: Memory, text: str) -> str:
    at = len(text) - len(text.lstrip(ACCELERATORS))
    return text[:at] + upper(text[at : at + 1], memory.target.language, keeps_accents=True) + text[at + 1 :]


def _in_a_sentence(memory: Memory, text: str) -> str:
    """In small letters, unless the memory shows that it is a name, or it may be a noun that has a capital."""
    language = memory.target.language
    small = lower(text, language)
    side = memory.main.target
    number = side.words.find(memory.target.read(" " + text).word)
    traits = side.form_traits[side.word_form[number]] if number > 0 else 0
    may_be_a_noun = (
        language in CAPITAL_NOUNS and traits & Trait.CAPITAL and not traits & (Trait.COMMON | Trait.FUNCTION)
    )
    return _with_a_capital(memory, small) if traits & Trait.NAME or may_be_a_noun else small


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
