"""Formats that people edit. One parse gives pairs for the index, and positions for the editor."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

import regex

from transpot.files.formats import chunks, decoding
from transpot.files.formats.interface import File, Format, Pair, is_deprecated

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
    # For terms.
    note: Spans = field(default_factory=list)
    status: Spans = field(default_factory=list)

    def moved(self, by: int) -> "Entry":
        source = [(start + by, end + by) for start, end in self.source]
        target = [(start + by, end + by) for start, end in self.target]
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
    def unescape(self, match: re.Match[str]) -> str:
        """What a match of `escapes` stands for."""

    @abstractmethod
    def escape(self, text: str, before: str) -> str:
        """Text as it must be written after `before`: its segment's opening delimiter and raw text so far."""

    def pairs(self, raw: str, entry: Entry, line: int, complain: Complain) -> Iterable[Pair]:
        pair = Pair(self.text(raw, entry.source), self.text(raw, entry.target), line)
        if entry.note:
            pair.note = self.text(raw, entry.note)
        if entry.status:
            pair.deprecated = False, is_deprecated(self.text(raw, entry.status))
        return (pair,)

    def refusal(self, text: str) -> tuple[int, str] | None:
        """Where a text passes a limit, and which."""
        return None

    def is_cut_off(self, end: str) -> bool:
        return False

    def state(self) -> str:
        """What earlier text has left that bears on later entries."""
        return ""

    def skim(self, text: str) -> None:  # noqa: B027 - most syntaxes have no state
        """Brings the state past a text whose entries are not wanted."""

    def codes(self, raw: str, spans: Spans) -> list[str]:
        """The inline markup in a segment, which `text` leaves out."""
        return []

    def text(self, raw: str, spans: Spans) -> str:
        if len(spans) == 1:
            return self.escapes.sub(self.unescape, raw[spans[0][0] : spans[0][1]])
        return "".join([self.escapes.sub(self.unescape, raw[start:end]) for start, end in spans])

    def boundary_before(self, text: str, offset: int) -> int:
        """The last boundary at or before an offset."""
        boundaries = regex.compile(self.boundary, regex.M | regex.REVERSE).finditer(text, 0, offset + _LOOK_AHEAD)
        return next((boundary.start() for boundary in boundaries if boundary.start() <= offset), 0)

    def window(self, text: str, offset: int) -> tuple[int, int]:
        """A stretch around an offset that can be parsed by itself."""
        following = regex.compile(self.boundary, regex.M).search(text, offset + 1)
        return self.boundary_before(text, max(offset - 1, 0)), following.start() if following else len(text)

    def cut(self, text: str) -> int:
        """How much of a text can be parsed before more of it is read."""
        return self.boundary_before(text, len(text) - 1)


class EditableFormat(Format):
    @abstractmethod
    def syntax(self, file: File, head: str) -> Syntax:
        """The syntax of a file whose text starts with `head`."""

    def pairs(self, file: File) -> Iterator[Pair]:
        return parsed(file, self.syntax(file, decoding.head(file)))


def parsed(file: File, syntax: Syntax) -> Iterator[Pair]:
    fresh = ((*chunk, None) for chunk in chunks.chunks(file, syntax.cut, syntax.boundary))
    for text, line, after, known in chunks.with_known(file) if file.known else fresh:
        if known and known.state == syntax.state():
            syntax.skim(text)
            file.on_known(known, line)
            continue
        if file.on_chunk:
            file.on_chunk(chunks.described(text, line, after, syntax.state()))
        yield from _chunk_pairs(file, syntax, text, line, chunks.is_last(after))


def _chunk_pairs(file: File, syntax: Syntax, text: str, first_line: int, is_last: bool) -> Iterator[Pair]:
    line = first_line
    counted = 0
    warned = False

    def line_at(offset: int) -> int:
        nonlocal line, counted
        line += text.count("\n", counted, offset) - text.count("\n", offset, counted)
        counted = offset
        return line

    def complain(offset: int, message: str) -> None:
        nonlocal warned
        warned = True
        file.warn(line_at(offset), message)

    refusal = syntax.refusal(text)
    for entry in syntax.entries(text[: refusal[0]] if refusal else text, complain):
        if entry.finished and entry.source and entry.target:
            yield from syntax.pairs(text, entry, line_at(entry.start), complain)
    if refusal:
        raise file.error(line_at(refusal[0]), refusal[1])
    if is_last and not warned and syntax.is_cut_off(text):
        complain(len(text.rstrip()), "the file ends before its last element is closed. It may have been cut off.")
