"""How a stored source differs from a new one, word by word."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import Enum
from functools import lru_cache

from transpot.results import Change
from transpot.text import numerals
from transpot.text.analyzer import Analyzer, Trait

_MOST_COMPARED = 2000
_TAG = re.compile(r"<(/?)\w[^<>]*?(/?)>")
_PLACEHOLDER = re.compile(r"[%$].*|\{.*\}", re.S)


class Literal(Enum):
    """What is copied into a translation. One may take the place of another of its kind."""

    # A number or a placeholder.
    VALUE = "\0value"
    OPENING_TAG = "\0<>"
    CLOSING_TAG = "\0</>"
    LONE_TAG = "\0< />"
    ADDRESS = "\0address"


@dataclass(frozen=True)
class Word:
    """A token, or the tokens of one number, or in a script without spaces those of one word."""

    text: str
    # Without case and accelerator.
    folded: str
    start: int
    end: int
    # Its first token's place in the segment, and that token's traits.
    first: int
    traits: int

    def literal(self) -> Literal | None:
        if not self.traits & Trait.LITERAL:
            return None
        if tag := _TAG.fullmatch(self.text):
            return Literal.CLOSING_TAG if tag[1] else Literal.LONE_TAG if tag[2] else Literal.OPENING_TAG
        if self.text.startswith(("http", "](")):
            return Literal.ADDRESS
        return Literal.VALUE if not self.traits & Trait.MARKUP or _PLACEHOLDER.fullmatch(self.text) else None

    def is_plain(self) -> bool:
        """Whether it is neither a sign nor a literal."""
        return not self.traits & (Trait.PUNCTUATION | Trait.LITERAL)

    def is_markup(self) -> bool:
        """Whether it is a placeholder or a tag, which a translation must have just as its source does."""
        return bool(self.traits & Trait.MARKUP) and self.literal() not in (None, Literal.ADDRESS)


@dataclass(frozen=True)
class Stretch:
    """Some words of the stored source, and those in their place in the new one. If `is_same`, they pair up."""

    old: list[Word]
    new: list[Word]
    is_same: bool


@lru_cache(64)
def words_of(analyzer: Analyzer, text: str) -> list[Word]:
    """The list is shared, since each match of a segment asks for its words several times."""
    words: list[Word] = []
    # By start: the end of each number that is several tokens.
    number_ends = dict(number.span() for number in numerals.COMPOUND.finditer(text))
    for place, token in enumerate(analyzer.tokens(text)):
        reading = analyzer.read(token.form)
        if words and token.end <= number_ends.get(words[-1].start, 0):
            last = words.pop()
            number = text[last.start : token.end]
            words.append(Word(number, number, last.start, token.end, last.first, Trait.LITERAL))
        elif words and reading.traits & Trait.GLUED:
            last = words.pop()
            joined = last.text + token.text
            words.append(Word(joined, last.folded + reading.word, last.start, token.end, last.first, last.traits))
        else:
            words.append(Word(token.text, reading.word, token.start, token.end, place, reading.traits))
    return words


def stretches(old: list[Word], new: list[Word], identity: Callable[[Word], str]) -> Iterator[Stretch]:
    matcher = SequenceMatcher(None, [*map(identity, old)], [*map(identity, new)], autojunk=len(old) > _MOST_COMPARED)
    for kind, old_first, old_last, new_first, new_last in matcher.get_opcodes():
        yield Stretch(old[old_first:old_last], new[new_first:new_last], kind == "equal")


def word_diff(analyzer: Analyzer, stored: str, segment: str) -> tuple[Change, ...]:
    """Its "same" and "added" pieces make up the segment. Each piece has the space before its first word."""
    if stored == segment:
        return (Change("same", segment),)
    diff = []
    old_end = 0
    new_end = 0
    for stretch in stretches(words_of(analyzer, stored), words_of(analyzer, segment), lambda word: word.text):
        if stretch.old:
            if not stretch.is_same:
                diff.append(Change("removed", stored[old_end : stretch.old[-1].end]))
            old_end = stretch.old[-1].end
        if stretch.new:
            diff.append(Change("same" if stretch.is_same else "added", segment[new_end : stretch.new[-1].end]))
            new_end = stretch.new[-1].end
    return tuple(diff)
