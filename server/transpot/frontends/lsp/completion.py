"""Completion lists that keep the server's order and text in every editor.

All items share one range and have the typed text as their filter, so that no editor sorts or drops any. They are
snippets where the editor has those, since Neovim cuts a plain item at its first space. Kate ignores the range and
replaces the word before the cursor, so a plain item also says what belongs there.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from lsprotocol import types

from transpot.documents.fields import Role
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp import cards, match_cards
from transpot.frontends.lsp.abilities import Abilities
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.markup import Markup
from transpot.frontends.lsp.ranges import text_edits
from transpot.frontends.lsp.server import Server
from transpot.results import Completion
from transpot.segment import State
from transpot.text.codes import CodedText
from transpot.text.edits import Edit

_ITEMS = 8
_WORD = re.compile(r"\w+")
_ORIGINS = {
    "prediction": "memory",
    "source": "from the source",
    "term": "term",
    "glossary": "glossary",
    "comparable": "from comparable texts",
}


@dataclass(frozen=True)
class _Row:
    label: str
    # As the document must hold it, from the start that all rows share.
    written: str
    detail: str
    remarks: Sequence[str] = ()
    documentation: Sequence[str] = ()
    marks: Sequence[Edit] = ()

    def label_details(self) -> types.CompletionItemLabelDetails:
        return types.CompletionItemLabelDetails(description=", ".join([self.detail, *self.remarks]))


async def completion(server: Server, params: types.CompletionParams) -> types.CompletionList:
    cursor = await server.cursor(params.text_document.uri, params.position)
    items = await server.work(_items, cursor, server.client_capabilities, server.abilities) if cursor else []
    return types.CompletionList(is_incomplete=True, items=items)


def _items(cursor: Cursor, capabilities: types.ClientCapabilities, abilities: Abilities) -> list[types.CompletionItem]:
    text = capabilities.text_document
    item = text.completion.completion_item if text and text.completion else None
    markup = Markup.for_client(capabilities, item.documentation_format if item else None)
    has_snippets = abilities.takes_snippets

    completions = placed_completions(cursor)
    shared_start = min((start for start, _ in completions), default=cursor.offset)
    typed = cursor.document.rope[shared_start : cursor.offset]
    rows = [_row(cursor, markup, shared_start, start, completion) for start, completion in completions]
    if cursor.field.role is Role.TARGET:
        rows += [_Row(code, typed + code, "tag from the source") for code in cursor.field.missing_codes()[:2]]

    replaced = cursor.range(shared_start, cursor.offset)
    return [
        types.CompletionItem(
            one_line(row.label),
            label_details=row.label_details() if abilities.takes_label_details else None,
            kind=types.CompletionItemKind.Text,
            detail=row.detail,
            documentation=markup.content(row.documentation) if row.documentation else None,
            sort_text=f"{number:03}",
            filter_text=typed or None,
            insert_text=None if has_snippets else _for_the_word(cursor, shared_start, row.written),
            insert_text_format=types.InsertTextFormat.Snippet if has_snippets else types.InsertTextFormat.PlainText,
            insert_text_mode=types.InsertTextMode.AsIs if abilities.takes_text_as_is else None,
            text_edit=types.TextEdit(replaced, _as_snippet(row.written) if has_snippets else row.written),
            additional_text_edits=text_edits(cursor.document.buffer, row.marks) or None,
        )
        for number, row in enumerate(rows)
    ]


def placed_completions(cursor: Cursor) -> list[tuple[int, Completion]]:
    """Each with the offset in the document where it starts."""
    field = cursor.field
    if field.role is Role.SOURCE:
        return []
    prefix = field.text[: cursor.index]
    placed = []
    for completion in cursor.engine.documents.completions(cursor.segment, prefix, _ITEMS, cursor.route.reverse):
        start = field.starts[completion.start] if completion.start < cursor.index else cursor.offset
        replaced = cursor.document.rope[start : cursor.offset]
        spans_lines = "\r" in replaced or "\n" in replaced
        spans_markup = replaced.count("<") > prefix.count("<", completion.start)
        is_late_match = completion.match is not None and bool(field.text[cursor.index :].strip())
        if not (spans_lines or spans_markup or is_late_match):
            placed.append((start, completion))
    return placed


def _row(cursor: Cursor, markup: Markup, shared_start: int, start: int, completion: Completion) -> _Row:
    """A completion that starts later than others repeats what is typed between."""
    field = cursor.field
    label = field.text[field.index(shared_start) : completion.start] + completion.text
    written = cursor.document.rope[shared_start:start] + as_written(cursor, completion)
    if completion.match:
        detail = f"{match_cards.grade(completion.match)} match"
        remarks = match_cards.remarks(completion.match, cursor.segment.source)
    else:
        detail = "composed" if completion.composed else _ORIGINS[completion.origin]
        remarks = []
    documentation = cards.completion(markup, completion, cursor.segment.source)
    return _Row(label.strip() or label, written, detail, remarks, documentation, draft_marks(cursor, completion))


def as_written(cursor: Cursor, completion: Completion) -> str:
    """A match in an empty target is written as a whole one. Elsewhere it brings only codes that the target lacks."""
    field = cursor.field
    text = CodedText(completion.text, completion.codes)
    edits = field.set_target(text, None) if field.set_target and completion.match and not field.text.strip() else []
    # Any edit before it is of the file's start.
    if edits and not cursor.document.rope[edits[-1].start : edits[-1].end].strip():
        return edits[-1].text
    present = {code.number for code in text.codes if code.markup not in field.missing_codes()}
    lacking = tuple(code for code in text.codes if code.number not in present)
    return CodedText(text.text, lacking).written(lambda piece, before: field.escape(piece))


def draft_marks(cursor: Cursor, completion: Completion) -> list[Edit]:
    """Gives the edits that make the entry a draft, if the completion is a match that is not trusted."""
    set_target = cursor.field.set_target
    return set_target(None, State.DRAFT) if set_target and completion.match and completion.match.doubts() else []


def _for_the_word(cursor: Cursor, start: int, written: str) -> str | None:
    """What must replace the word before the cursor, for `written` to stand from `start`. None if it is the same."""
    text = cursor.document.rope
    word_start = cursor.offset
    while word_start and _WORD.match(text[word_start - 1 : word_start]):
        word_start -= 1
    if word_start == start:
        return None
    if word_start < start:
        return text[word_start:start] + written
    earlier = text[start:word_start]
    if written.startswith(earlier):
        return written.removeprefix(earlier) or None
    # The row would mend earlier words, which have to stay as they were typed.
    as_many_words = re.match(rf"\W*(?:\w+\W+){{{len(_WORD.findall(earlier))}}}", written)
    rest = written[as_many_words.end() :] if as_many_words else ""
    return rest or None


def _as_snippet(text: str) -> str:
    return re.sub(r"[\\$}]", r"\\\g<0>", text)
