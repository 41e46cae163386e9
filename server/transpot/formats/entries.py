"""Formats that people edit. One parse gives pairs for the index, and positions for the editor."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import regex

from transpot.formats import decoding
from transpot.formats.base import File, Format, Pair

# Where a segment's raw text lies: one stretch, or several that are to be joined. End exclusive.
Spans: TypeAlias = list[tuple[int, int]]
# Takes an offset and what is wrong there.
Complain: TypeAlias = Callable[[int, str], None]
# A boundary is known by at most this many characters after it.
_LOOK_AHEAD = 32


@dataclass(slots=True)
class Entry:
    """A source and the place of its translation. A side that is absent has no spans."""

    start: int
    source: Spans
    target: Spans
    finished: bool = True
    # Where the target has no spans: a stretch of the text, and what replaces it before and after a translation.
    vacancy: tuple[int, int, str, str] | None = None

    def moved(self, by: int) -> "Entry":
        source, target = ([(start + by, end + by) for start, end in spans] for spans in (self.source, self.target))
        vacancy = self.vacancy and (self.vacancy[0] + by, self.vacancy[1] + by, *self.vacancy[2:])
        return Entry(self.start + by, source, target, self.finished, vacancy)


class Syntax(ABC):
    """How one file writes its entries."""

    # Matches, with no width, where an entry may start.
    boundary: str
    # Matches what does not stand for itself inside a segment.
    escapes: re.Pattern[str]

    @abstractmethod
    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """The entries of a text that starts and ends at boundaries. It may be damaged or half-typed."""

    @abstractmethod
    def unescape(self, found: re.Match[str]) -> str:
        """What a match of `escapes` stands for."""

    @abstractmethod
    def escape(self, text: str, before: str) -> str:
        """Text as it must be written after `before`: its segment's opening delimiter and raw text so far."""

    def codes(self, raw: str, spans: Spans) -> list[str]:
        """The inline markup in a segment, which `text` leaves out."""
        return []

    def text(self, raw: str, spans: Spans) -> str:
        if len(spans) == 1:
            return self.escapes.sub(self.unescape, raw[spans[0][0] : spans[0][1]])
        return "".join([self.escapes.sub(self.unescape, raw[start:end]) for start, end in spans])

    def boundary_before(self, text: str, offset: int) -> int:
        """The last boundary at or before an offset."""
        found = regex.compile(self.boundary, regex.M | regex.REVERSE).finditer(text, 0, offset + _LOOK_AHEAD)
        return next((boundary.start() for boundary in found if boundary.start() <= offset), 0)

    def window(self, text: str, offset: int) -> tuple[int, int]:
        """A stretch around an offset that can be parsed by itself."""
        found = regex.compile(self.boundary, regex.M).search(text, offset + 1)
        return self.boundary_before(text, max(offset - 1, 0)), found.start() if found else len(text)

    def cut(self, text: str) -> int:
        """How much of a text can be parsed before more of it is read."""
        return self.boundary_before(text, len(text) - 1)


class EditableFormat(Format):
    @abstractmethod
    def syntax(self, file: File, head: str) -> Syntax:
        """The syntax of a file whose text starts with `head`."""

    def pairs(self, file: File) -> Iterator[Pair]:
        syntax = self.syntax(file, decoding.head(file))
        for text, first_line in pieces(file, syntax.cut):
            yield from _piece_pairs(file, syntax, text, first_line)


def pieces(file: File, cut: Callable[[str], int]) -> Iterator[tuple[str, int]]:
    """The file's text in pieces that end where `cut` allows, each with the number of its first line."""
    held, line = "", 1
    for block in decoding.blocks(file):
        held += block
        if len(held) >= decoding.BLOCK_BYTES // 8 and (end := cut(held)):
            yield held[:end], line
            line += held.count("\n", 0, end)
            held = held[end:]
    yield held, line


def _piece_pairs(file: File, syntax: Syntax, text: str, first_line: int) -> Iterator[Pair]:
    line, counted = first_line, 0

    def line_at(offset: int) -> int:
        nonlocal line, counted
        line += text.count("\n", counted, offset) - text.count("\n", offset, counted)
        counted = offset
        return line

    for entry in syntax.entries(text, lambda offset, message: file.warn(line_at(offset), message)):
        if entry.finished and entry.source and entry.target:
            yield Pair(syntax.text(text, entry.source), syntax.text(text, entry.target), line_at(entry.start))
