"""One place in one version of a document, with the engine that serves it."""

from dataclasses import dataclass
from functools import cached_property

from lsprotocol import types

from transpot.engine import Engine
from transpot.files.documents.document import Document
from transpot.files.documents.segment import EditedEntry, Role, Segment
from transpot.frontends.lsp.engines import Route
from transpot.frontends.lsp.ranges import range_in
from transpot.results import Match

_ALWAYS_SHOWN = 3
_GOOD_SCORE = 70


@dataclass(frozen=True)
class Cursor:
    uri: str
    document: Document
    route: Route
    segment: Segment
    offset: int
    # The end of the selection.
    end: int

    @property
    def engine(self) -> Engine:
        return self.route.engine

    @property
    def index(self) -> int:
        return self.segment.index(self.offset)

    def selection(self) -> tuple[int, int] | None:
        """The selected part of the segment's text, without white space around it."""
        text = self.segment.text[self.index : self.segment.index(self.end)]
        start = self.index + len(text) - len(text.lstrip())
        return (start, start + len(text.strip())) if text.strip() else None

    @cached_property
    def reverse(self) -> bool:
        """Whether the text here is in the engine's target language."""
        if self.segment.role is Role.UNKNOWN:
            return self.engine.is_target(self.segment.text[max(0, self.index - 200) : self.index + 200])
        return (self.segment.role is Role.TARGET) != self.route.reverse

    def editing(self) -> EditedEntry:
        line = self.document.buffer.line(self.segment.entry) + 1
        return EditedEntry(self.segment.original, str(self.document.path), line, self.document.drift)

    def matches(self) -> tuple[Match, ...]:
        """As the panel numbers them. Weak ones would only push the terms out of sight."""
        result = self.engine.match(self.segment.source, reverse=self.route.reverse, _editing=self.editing())
        distinct: dict[str, Match] = {}
        for match in result.matches:
            if len(distinct) < _ALWAYS_SHOWN or match.score >= _GOOD_SCORE:
                distinct.setdefault(match.insertion, match)
        return tuple(distinct.values())

    def range(self, start: int, end: int) -> types.Range:
        """Of two offsets in the document."""
        return range_in(self.document.buffer, start, end)


def cursor_at(uri: str, document: Document, route: Route, start: int, end: int) -> Cursor | None:
    """None where there is no segment."""
    segment = document.segment_at(start, route.languages)
    # A selection may start just outside its segment, as on a quotation mark.
    middle = (start + end) // 2
    if segment is None and middle != start:
        segment = document.segment_at(middle, route.languages)
    return Cursor(uri, document, route, segment, start, end) if segment else None
