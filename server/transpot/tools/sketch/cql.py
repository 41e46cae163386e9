"""Reads the corpus query language. docs/sketches.md describes it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn, TypeAlias

import regex

from transpot.base import patterns
from transpot.errors import TranspotError

ATTRIBUTES = ("word", "lemma", "tag")
LABELS = 3
# What * and + come to. No match leaves its sentence.
UNBOUNDED = 1_000
_DEEPEST = 40


@dataclass(frozen=True)
class Test:
    attribute: str
    pattern: regex.Pattern[str]


@dataclass(frozen=True)
class Logic:
    """`sign` is &, | or !. An & of nothing holds for any word."""

    sign: str
    parts: tuple["Test | Logic", ...]


@dataclass(frozen=True)
class Word:
    condition: Test | Logic
    label: int = 0
    # If set, no word is taken, and the one so far on must not meet the condition: 0 is the next, -1 the last.
    unless_at: int | None = None


@dataclass(frozen=True)
class Repeat:
    part: "Node"
    least: int
    most: int


@dataclass(frozen=True)
class Group:
    """Alternatives, each a sequence."""

    choices: tuple[tuple["Node", ...], ...]


Node: TypeAlias = Word | Repeat | Group


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0
        self._depth = 0

    def query(self) -> Group:
        group = self._group()
        if not self._take(r"\Z"):
            self._fail("this sign does not belong here")
        return group

    def _take(self, pattern: str) -> re.Match[str] | None:
        self._at += len(self._text[self._at :]) - len(self._text[self._at :].lstrip())
        if match := re.compile(pattern).match(self._text, self._at):
            self._at = match.end()
        return match

    def _need(self, pattern: str, what: str) -> re.Match[str]:
        return self._take(pattern) or self._fail(f"expected {what}")

    def _fail(self, message: str) -> NoReturn:
        raise TranspotError(
            f'query: {message} at column {self._at + 1}. A query looks like [lemma="take"] []? [tag="NOUN"].'
        )

    def _deeper(self, step: int) -> None:
        self._depth += step
        if self._depth > _DEEPEST:
            self._fail("too many brackets are open")

    def _group(self) -> Group:
        choices: list[tuple[Node, ...]] = []
        while not choices or self._take(r"\|"):
            sequence = [self._repeated()]
            while not self._take(r"(?=[|)]|\Z)"):
                sequence.append(self._repeated())
            choices.append(tuple(sequence))
        return Group(tuple(choices))

    def _repeated(self) -> Node:
        part = self._part()
        if sign := self._take("[?*+]"):
            return Repeat(part, int(sign[0] == "+"), 1 if sign[0] == "?" else UNBOUNDED)
        if self._take(r"\{"):
            counts = self._need(r"(\d{1,3})\s*(,\s*(\d{0,3}))?\s*\}", "a count such as {2} or {1,3}")
            least = int(counts[1])
            most = int(counts[3] or (UNBOUNDED if counts[2] else counts[1]))
            return Repeat(part, least, most) if least <= most else self._fail("the first count is above the second")
        return part

    def _part(self) -> Node:
        if look := self._take(r"\(\?(<?)!"):
            word = Word(self._word(), unless_at=-len(look[1]))
            self._need(r"\)", ")")
            return word
        if self._take(r"\("):
            self._deeper(1)
            group = self._group()
            self._need(r"\)", ")")
            self._deeper(-1)
            return group
        label = self._take(f"([1-{LABELS}]):")
        return Word(self._word(), int(label[1]) if label else 0)

    def _word(self) -> Test | Logic:
        if self._take('(?=")'):
            return self._value("word")
        self._need(r"\[", '[ or a "word"')
        if self._take(r"\]"):
            return Logic("&", ())
        condition = self._either()
        self._need(r"\]", "], & or |")
        return condition

    def _either(self) -> Logic:
        return self._joined("|", lambda: self._joined("&", self._test))

    def _joined(self, sign: str, part: Callable[[], Test | Logic]) -> Logic:
        parts = [part()]
        while self._take(re.escape(sign)):
            parts.append(part())
        return Logic(sign, tuple(parts))

    def _test(self) -> Test | Logic:
        if opening := self._take("[!(]"):
            self._deeper(1)
            inner = Logic("!", (self._test(),)) if opening[0] == "!" else self._either()
            self._deeper(-1)
            self._need(r"\)" if opening[0] == "(" else "", ")")
            return inner
        attribute = self._need(rf"({'|'.join(ATTRIBUTES)})\b", "word, lemma or tag")[0]
        negated = self._need("!?=", "= or !=")[0] == "!="
        return Logic("!", (self._value(attribute),)) if negated else self._value(attribute)

    def _value(self, attribute: str) -> Test:
        quoted = self._need(r'"((?:[^"\\]|\\.)*)"(%c)?', "a value between two quotes")
        return Test(attribute, patterns.compiled(quoted[1], regex.IGNORECASE if quoted[2] else 0, quoted.start(1)))


def parsed(text: str) -> Group:
    return _Parser(text).query()
