"""One place in one version of a document, with the engine that serves it."""

from dataclasses import dataclass
from functools import cached_property

from lsprotocol import types

from transpot.documents.document import Document
from transpot.documents.fields import Role, TextField
from transpot.engine import Engine
from transpot.engine.routing import Route
from transpot.frontends.lsp.ranges import range_in
from transpot.results import Match, Span
from transpot.segment import Segment

_ALWAYS_SHOWN = 3
_GOOD_SCORE = 70


@dataclass(frozen=True)
class Cursor:
    uri: str
    route: Route
    field: TextField
    offset: int
    # The end of the selection.
    end: int

    @classmethod
    def at(cls, uri: str, route: Route, start: int, end: int) -> "Cursor | None":
        """None where there is no segment."""
        # A selection may start just outside its segment, as on a quotation mark.
        fields = map(route.document.field_at, dict.fromkeys([start, (start + end) // 2]))
        return next((cls(uri, route, field, start, end) for field in fields if field), None)

    @property
    def engine(self) -> Engine:
        return self.route.engine

    @property
    def document(self) -> Document:
        return self.route.document

    @property
    def segment(self) -> Segment:
        return self.field.segment

    @property
    def index(self) -> int:
        return self.field.index(self.offset)

    def selection(self) -> Span | None:
        """Finds the selected part of the field's text, without white space around it."""
        text = self.field.text[self.index : self.field.index(self.end)]
        start = self.index + len(text) - len(text.lstrip())
        return (start, start + len(text.strip())) if text.strip() else None

    @cached_property
    def reverse(self) -> bool:
        """Whether the text here is in the engine's target language."""
        if self.field.role is Role.UNKNOWN:
            return self.engine.is_target(self.field.text[max(0, self.index - 200) : self.index + 200])
        return (self.field.role is Role.TARGET) != self.route.reverse

    def matches(self) -> tuple[Match, ...]:
        """Gives them as the panel numbers them. Weak ones would only push the terms out of sight."""
        distinct: dict[str, Match] = {}
        for match in self.engine.documents.matches(self.segment, self.route.reverse):
            if len(distinct) < _ALWAYS_SHOWN or match.score >= _GOOD_SCORE:
                distinct.setdefault(match.insertion, match)
        return tuple(distinct.values())

    def range(self, start: int, end: int) -> types.Range:
        """Takes two offsets in the document."""
        return range_in(self.document.buffer, start, end)
