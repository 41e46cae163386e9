"""Formats that people edit. One parse gives pairs for the index, and positions for the editor."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import regex

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.formats import chunks, decoding
from transpot.files.formats.escaping import Escaping, Spans
from transpot.files.formats.interface import File, Format, Pair, State

# Takes an offset and what is wrong there.
Complain: TypeAlias = Callable[[int, str], None]
# A stretch of the text, and what replaces it before and after a translation.
Vacancy: TypeAlias = tuple[int, int, str, str]
# A boundary is known by at most this many characters after it.
_LOOK_AHEAD = 32
_WIDEST_WINDOW = 10 * SEGMENT_CHARACTERS


class PastLimit(Exception):
    """A text cannot be read on from an offset."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset


def ignore(offset: int, message: str) -> None:
    """A `Complain` that tells nobody."""


@dataclass(frozen=True, slots=True)
class TwinText:
    """A side of an entry that lies in another file."""

    text: str
    codes: Sequence[str] = ()


@dataclass(slots=True)
class Entry:
    """A source and the place of its translation. A side that is absent, or in another file, has no spans."""

    start: int
    source: Spans
    target: Spans
    escaping: Escaping
    state: State = State.DONE
    # Where the target has no spans: how to give it some.
    vacancy: Vacancy | None = None
    key: str = ""
    is_plural: bool = False
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    twin_source: TwinText | None = None
    twin_target: TwinText | None = None
    # Of a table: the whole row.
    cells: Spans | None = None

    def moved(self, by: int) -> "Entry":
        """Itself, with other offsets."""
        self.start += by
        self.source = [(start + by, end + by) for start, end in self.source]
        self.target = [(start + by, end + by) for start, end in self.target]
        self.vacancy = self.vacancy and (self.vacancy[0] + by, self.vacancy[1] + by, *self.vacancy[2:])
        return self

    def gives_a_pair(self) -> bool:
        return self.state is not State.UNFINISHED and bool(self.target and (self.source or self.twin_source))

    def source_text(self, raw: str) -> str:
        return self.twin_source.text if self.twin_source else self.escaping.text(raw, self.source)

    def target_text(self, raw: str) -> str:
        return self.twin_target.text if self.twin_target else self.escaping.text(raw, self.target)

    def source_codes(self, raw: str) -> Sequence[str]:
        return self.twin_source.codes if self.twin_source else self.escaping.codes(raw, self.source)

    def target_codes(self, raw: str) -> Sequence[str]:
        return self.escaping.codes(raw, self.target)


class Syntax(ABC):
    """How one file writes its entries."""

    # Matches, with no width, where an entry may start.
    boundary: str

    @abstractmethod
    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """The entries of a text that starts and ends at boundaries. It may be damaged or half-typed."""

    def entries_near(self, text: str, offset: int) -> Iterator[Entry]:
        """At least those that hold an offset of a whole file."""
        start, end = self.window(text, offset)
        if end - start <= _WIDEST_WINDOW:
            yield from (entry.moved(start) for entry in self.entries(text[start:end], ignore))

    def pairs(self, raw: str, entry: Entry, line: int, complain: Complain) -> Iterable[Pair]:
        needs_review = entry.state is State.REVIEW
        return (Pair(entry.source_text(raw), entry.target_text(raw), line, needs_review=needs_review),)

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

    def language_at(self, text: str, offset: int) -> str | None:
        """In a file of many languages: the one at an offset."""
        return None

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
        yield from chunk_pairs(file, syntax, text, line, chunks.is_last(after))


class LineCounter:
    """The lines of offsets in a text. It is quick for offsets that come in order."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self._text = text
        self._line = first_line
        self._counted = 0

    def at(self, offset: int) -> int:
        self._line += self._text.count("\n", self._counted, offset) - self._text.count("\n", offset, self._counted)
        self._counted = offset
        return self._line


def chunk_pairs(file: File, syntax: Syntax, text: str, first_line: int, is_last: bool) -> Iterator[Pair]:
    lines = LineCounter(text, first_line)
    warned = False

    def complain(offset: int, message: str) -> None:
        nonlocal warned
        warned = True
        file.warn(lines.at(offset), message)

    refusal = syntax.refusal(text)
    for entry in syntax.entries(text[: refusal[0]] if refusal else text, complain):
        if entry.gives_a_pair():
            yield from syntax.pairs(text, entry, lines.at(entry.start), complain)
    if refusal:
        raise file.error(lines.at(refusal[0]), refusal[1])
    if is_last and not warned and syntax.is_cut_off(text):
        complain(len(text.rstrip()), "the file ends before its last element is closed. It may have been cut off.")
