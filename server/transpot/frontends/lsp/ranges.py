"""LSP's ranges as offsets in a buffer, and back."""

from collections.abc import Iterable

from lsprotocol import types

from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.text.edits import small_edits


def range_in(buffer: Buffer, start: int, end: int) -> types.Range:
    return types.Range(types.Position(*buffer.position(start)), types.Position(*buffer.position(end)))


def text_edits(buffer: Buffer, edits: Iterable[tuple[int, int, str]]) -> list[types.TextEdit]:
    return [types.TextEdit(range_in(buffer, start, end), text) for start, end, text in edits]


def offsets_in(buffer: Buffer, range_: types.Range) -> tuple[int, int]:
    """The lower comes first."""
    start = buffer.offset(range_.start.line, range_.start.character)
    end = buffer.offset(range_.end.line, range_.end.character)
    return min(start, end), max(start, end)


def changes(before: Document, after: Document) -> list[types.TextEdit]:
    """Gives the edits that make one version of a document into another."""
    whole = before.rope.difference(after.rope)
    edits = small_edits(before.rope[whole.start : whole.end], whole.text)
    return text_edits(before.buffer, (edit.moved(whole.start) for edit in edits))
