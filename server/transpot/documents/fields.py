"""One side of a segment as the document shows it: its text, and where each of its characters is written."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import partial
from typing import Self, TypeAlias

from transpot.documents.outline import Row
from transpot.files.core.blocks import Parse
from transpot.files.core.escaping import Escaping, Spans
from transpot.results import Span
from transpot.segment import Segment, State
from transpot.text.codes import CodedText
from transpot.text.edits import Edit

# Gives the edits that make a text the whole target, and mark its state. None leaves either as it is.
SetTarget: TypeAlias = Callable[[CodedText | None, State | None], list[Edit]]


class Role(Enum):
    SOURCE = "source"
    TARGET = "target"
    # Running text, in either language.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class TextField:
    segment: Segment
    role: Role
    # Without escapes.
    text: str
    # Where in the document each of its characters starts and ends.
    starts: Sequence[int]
    ends: Sequence[int]
    # Gives a text as it must be written at the cursor.
    escape: Callable[[str], str]
    # None where the document has no place for a target.
    set_target: SetTarget | None = None

    @classmethod
    def of(
        cls, row: Row, segment: Segment, role: Role, cursor: int | None, set_target: SetTarget | None = None
    ) -> Self:
        raw, entry = row.block.text, row.entry
        spans = entry.target if role is Role.TARGET else entry.source
        at = (spans[0][0] if spans else 0) if cursor is None else cursor - row.origin
        before = next((raw[max(start - 1, 0) : at] for start, end in spans if start <= at <= end), "")
        text, starts, ends = _unescaped(entry.escaping, raw, spans, row.origin)
        return cls(segment, role, text, starts, ends, partial(entry.escaping.escape, before=before), set_target)

    @property
    def opposite(self) -> str:
        """The text of the other side."""
        return self.segment.target if self.role is Role.SOURCE else self.segment.source

    def missing_codes(self) -> list[str]:
        """Gives the source's inline markup that the target still lacks."""
        codes = [code.markup for code in self.segment.codes[0]]
        for code in self.segment.codes[1]:
            if code.markup in codes:
                codes.remove(code.markup)
        return codes

    def index(self, offset: int) -> int:
        """Says how many characters of `text` lie before an offset in the document."""
        return bisect_left(self.starts, offset)

    def stretch(self, start: int, end: int) -> Span:
        """Gives the offsets in the document of a part of `text` that is not empty."""
        return self.starts[start], self.ends[end - 1]


def rows_at(parse: Parse, offset: int) -> Iterator[tuple[Row, Role]]:
    """Finds the entries that have a side at an offset. It reads one block, so it is quick in a file of any size."""
    number = parse.block_at(offset)
    block = parse.blocks[number]
    at = offset - parse.starts[number]
    # A language's only plural form translates two sources. The plural, which comes last, is the one to show.
    for entry in reversed(block.entries):
        sides = (Role.TARGET, entry.target), (Role.SOURCE, entry.source)
        roles = [role for role, spans in sides for start, end in spans if start <= at <= end]
        if entry.vacancy and entry.vacancy[0] == at and entry.source:
            # Nothing can be typed here before the target is made.
            roles.append(Role.SOURCE)
        if roles:
            index = bisect_left(block.targets, entry.target_span()[1], key=lambda other: other.target_span()[1])
            yield Row(parse, number, entry, index), roles[0]


def _unescaped(escaping: Escaping, raw: str, spans: Spans, shift: int) -> tuple[str, list[int], list[int]]:
    """Gives the text of some spans, and where each of its characters starts and ends."""
    pieces: list[str] = []
    starts: list[int] = []
    ends: list[int] = []

    def add(piece: str, start: int) -> None:
        pieces.append(piece)
        starts.extend(range(start, start + len(piece)))
        ends.extend(range(start + 1, start + len(piece) + 1))

    for first, end in spans:
        written, origin = raw[first:end], first + shift
        if escaping.text(raw, [(first, end)]) == written:
            add(written, origin)
            continue
        at = 0
        for escape in escaping.pattern.finditer(written):
            add(written[at : escape.start()], origin + at)
            piece = escaping.unescape(escape)
            at = escape.end()
            if len(piece) > 1 and piece in escape[0]:
                add(piece, origin + escape.start() + escape[0].rindex(piece))
            else:
                pieces.append(piece)
                starts += [origin + escape.start()] * len(piece)
                ends += [origin + at] * len(piece)
        add(written[at:], origin + at)
    return "".join(pieces), starts, ends
