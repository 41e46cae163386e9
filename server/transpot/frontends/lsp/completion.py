"""Completion lists that keep the server's order and text in every editor.

All items share one range and have the typed text as their filter, so that no editor sorts or drops any. They are
snippets where the editor has those, since Neovim cuts a plain item at its first space.
"""

import re
from collections.abc import Sequence

from lsprotocol import types

from transpot.files.documents.segment import Role
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp import cards
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.markup import Markup
from transpot.results import Completion

_ITEMS = 8
_ORIGINS = {
    "prediction": "memory",
    "source": "from the source",
    "term": "term",
    "glossary": "glossary",
    "comparable": "from comparable texts",
    "match": "match",
    "repaired": "repaired match",
}


def _completions(cursor: Cursor, limit: int) -> list[tuple[int, Completion]]:
    """Each with the offset in the document where it starts. Those that would span lines or markup are left out."""
    segment, index, raw = cursor.segment, cursor.index, cursor.document.buffer.text
    if segment.role is Role.SOURCE:
        return []
    found = cursor.engine.complete(
        segment.source, segment.text[:index], limit=limit, reverse=cursor.route.reverse, _editing=cursor.editing()
    )
    placed = [(segment.starts[item.start] if item.start < index else cursor.offset, item) for item in found.completions]
    return [
        (start, item)
        for start, item in placed
        if not re.search("[\r\n]", raw[start : cursor.offset]) and not (item.match and segment.text.strip())
        if raw.count("<", start, cursor.offset) <= segment.text.count("<", item.start, index)
    ]


def completion(cursor: Cursor, markup: Markup, snippets: bool) -> types.CompletionList:
    segment, raw = cursor.segment, cursor.document.buffer.text
    found = _completions(cursor, _ITEMS)
    shared = min((start for start, _ in found), default=cursor.offset)
    first = segment.index(shared)
    items: list[types.CompletionItem] = []

    def add(label: str, written: str, detail: str, documentation: Sequence[str]) -> None:
        items.append(
            types.CompletionItem(
                one_line(label),
                label_details=types.CompletionItemLabelDetails(description=detail),
                kind=types.CompletionItemKind.Text,
                detail=detail,
                documentation=markup.content(documentation) if documentation else None,
                sort_text=f"{len(items):03}",
                filter_text=raw[shared : cursor.offset] or None,
                insert_text_format=types.InsertTextFormat.Snippet if snippets else types.InsertTextFormat.PlainText,
                insert_text_mode=types.InsertTextMode.AsIs,
                text_edit=types.TextEdit(
                    cursor.range(shared, cursor.offset), re.sub(r"[\\$}]", r"\\\g<0>", written) if snippets else written
                ),
            )
        )

    for start, item in found:
        detail = (f"{item.match.score}% " if item.match else "") + _ORIGINS[item.origin]
        label = segment.text[first : item.start] + item.text
        add(
            label.strip() or label,
            raw[shared:start] + segment.escape(item.text),
            detail,
            cards.completion(markup, item),
        )
    for code in segment.codes[:2] if segment.role is Role.TARGET else ():
        add(code, raw[shared : cursor.offset] + code, "tag from the source", ())
    return types.CompletionList(True, items)


def inline(cursor: Cursor) -> list[types.InlineCompletionItem]:
    return [
        types.InlineCompletionItem(cursor.segment.escape(item.text), range=cursor.range(start, cursor.offset))
        for start, item in (_completions(cursor, 1) if cursor.segment.source else ())
    ]
