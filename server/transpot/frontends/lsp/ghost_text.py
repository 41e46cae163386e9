"""The likeliest way to go on, as inline completion."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from lsprotocol import types

from transpot.documents.fields import Role
from transpot.frontends.lsp.abilities import PlugIn
from transpot.frontends.lsp.completion import as_written, draft_marks, placed_completions
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import STEP
from transpot.frontends.lsp.server import Server
from transpot.text.edits import Edit
from transpot.text.tokens import is_unspaced

# As the document has it: a word never ends inside a tag.
_WORD = re.compile(r"\s*(?:<[^<>]*>|[^ \t\r\n])+")
# The same for a script without spaces, up to its first sign.
_LETTERS = re.compile(r"\s*(?:<[^<>]*>)*(\w+)")


@dataclass(frozen=True)
class Suggestion:
    edit: Edit
    # The edits that make the entry a draft, for a match that is not trusted.
    marks: Sequence[Edit] = ()


async def inline_completion(server: Server, params: types.InlineCompletionParams) -> types.InlineCompletionList:
    """In an empty target it waits for the first index, since VS Code does not ask again at the same place."""
    uri = params.text_document.uri
    cursor = await server.cursor(uri, params.position)
    if cursor is None:
        early = await server.cursor(uri, params.position, needs_memory=False)
        if early and early.field.role is Role.TARGET and not early.field.text:
            await server.searchable(early.engine)
            cursor = await server.cursor(uri, params.position)
    found = await server.work(suggestion, server, cursor) if cursor else None
    if cursor is None or found is None:
        return types.InlineCompletionList([])
    start, end, text = found.edit
    command = _draft_command(server, cursor, found.edit) if found.marks else None
    return types.InlineCompletionList(
        [types.InlineCompletionItem(text, range=cursor.range(start, end), command=command)]
    )


def _draft_command(server: Server, cursor: Cursor, edit: Edit) -> types.Command | None:
    """Gives the command that marks the entry once the edit is made, since an inline completion has no further edits."""
    step: dict[str, object] = {"action": "draft"}
    if command := PlugIn.of(server.client_capabilities).step:
        return types.Command("Mark as a draft", command, arguments=[step])
    end = types.Position(*cursor.document.buffer.edited(*edit).position(edit.start + len(edit.text)))
    place = {"textDocument": {"uri": cursor.uri}, "range": types.Range(end, end)}
    return types.Command("Mark as a draft", STEP, arguments=[place | step]) if server.abilities.applies_edits else None


def suggestion(server: Server, cursor: Cursor) -> Suggestion | None:
    """Only at the end of a target. One that is being taken word by word stays to its end."""
    if rest := server.carets.rest_of_suggestion(cursor.uri, cursor.document, cursor.offset):
        return Suggestion(Edit(cursor.offset, cursor.offset, rest))
    if not cursor.segment.source or cursor.field.text[cursor.index :].strip():
        return None
    for start, completion in placed_completions(cursor):
        return Suggestion(Edit(start, cursor.offset, as_written(cursor, completion)), draft_marks(cursor, completion))
    return None


def first_word(edit: Edit) -> tuple[Edit, str]:
    """A suggestion as far as the first word that is not typed yet, and the rest of it."""
    typed = min(edit.end - edit.start, len(edit.text))
    word = _WORD.match(edit.text, typed)
    end = word.end() if word else len(edit.text)
    letters = _LETTERS.match(edit.text, typed)
    if letters and is_unspaced(letters[1]):
        from transpot.text.word_breaks import word_starts

        end = letters.start(1) + min(word_starts(letters[1]) - {0}, default=len(letters[1]))
    return edit._replace(text=edit.text[:end]), edit.text[end:]
