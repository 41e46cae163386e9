"""Code actions on a selection or a cursor."""

from collections.abc import Iterator

from lsprotocol import types

from transpot.excerpts import one_line
from transpot.lsp.cursor import Cursor
from transpot.results import Lookup

# Takes the parameters of `transpot/lookup`. Our editor clients open their concordance for it.
LOOK_UP = "transpot.showLookup"
_LONGEST_TITLE = 40
_LONGEST_TERM = 200


def actions(cursor: Cursor) -> list[types.CodeAction]:
    return [*_look_up(cursor), *_insert_match(cursor)]


def _short(text: str) -> str:
    return one_line(text if len(text) <= _LONGEST_TITLE else text[:_LONGEST_TITLE] + "…")


def _look_up(cursor: Cursor) -> Iterator[types.CodeAction]:
    if (span := cursor.selection()) and len(query := cursor.segment.text[span[0] : span[1]]) <= _LONGEST_TERM:
        title = f"Look up “{_short(query)}”"
        parameters = {"query": query, "reverse": cursor.reverse()}
        yield types.CodeAction(title, command=types.Command(title, LOOK_UP, arguments=[parameters]))


def _insert_match(cursor: Cursor) -> Iterator[types.CodeAction]:
    segment = cursor.segment
    if not (slot := segment.target):
        return
    for match in cursor.engine.match(
        segment.source, limit=1, reverse=cursor.route.reverse, _editing=cursor.editing()
    ).matches:
        text = match.repaired or match.target
        if (written := slot.written(text)) != cursor.document.buffer.text[slot.start : slot.end]:
            edit = types.WorkspaceEdit({cursor.uri: [types.TextEdit(cursor.range(slot.start, slot.end), written)]})
            title = f"Insert the best match ({match.score}%{', repaired' * bool(match.repaired)}): {_short(text)}"
            yield types.CodeAction(title, types.CodeActionKind.RefactorRewrite, edit=edit)


def summary(result: Lookup) -> str:
    """A look-up in one line, for an editor with no concordance window."""
    translations = ", ".join(f"{translation.text} {translation.count:,}×" for translation in result.translations[:5])
    return f"{result.query}: {translations or 'no translation in the memory'}"
