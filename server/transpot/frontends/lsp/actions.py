"""Code actions on a selection or a cursor."""

from collections.abc import Iterator

from lsprotocol import types

from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp import match_cards
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.server import Server
from transpot.results import Span
from transpot.text.codes import CodedText

# Takes the parameters of `transpot/lookup`. Our editor clients open their concordance for it.
LOOK_UP = "transpot.showLookup"
# Takes the parameters of `transpot/sketch`.
SKETCH = "transpot.showSketch"
# Takes `source` and `target`, in the memory's direction.
ADD_TERM = "transpot.addTerm"
# Takes `textDocument`, and optionally `min_score`.
PRETRANSLATE = "transpot.pretranslate"
_MATCHES = 3
_LONGEST_TITLE = 40
_LONGEST_TERM = 200


async def code_actions(server: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    fixes = list(server.diagnostics.actions(params.text_document.uri, params.range))
    cursor = await server.cursor(params.text_document.uri, params.range)
    if cursor is None:
        return fixes
    return fixes + await server.work(_actions, cursor)


def _actions(cursor: Cursor) -> list[types.CodeAction]:
    return [*_look_up(cursor), *_insert_match(cursor), *_sketch(cursor), *_add_term(cursor), *_pretranslate(cursor)]


def _look_up(cursor: Cursor) -> Iterator[types.CodeAction]:
    span = _selected_term(cursor)
    if span:
        query = cursor.segment.text[slice(*span)]
        yield _command(f"Look up “{_short(query)}”", LOOK_UP, {"query": query, "reverse": cursor.reverse})


def _insert_match(cursor: Cursor) -> Iterator[types.CodeAction]:
    """The best one, and the other translations of its source."""
    segment = cursor.segment
    if segment.write(CodedText("")) is None:
        return
    result = cursor.engine.match(
        segment.source, limit=_MATCHES, reverse=cursor.route.reverse, _editing=cursor.editing()
    )
    for match in result.matches:
        best = result.matches[0]
        edit = segment.write(CodedText(match.insertion, match.codes))
        is_offered = match is best or (match.target in best.rivals and not match.deprecated)
        if edit and is_offered and edit.text != cursor.document.buffer.text[edit.start : edit.end]:
            change = types.WorkspaceEdit({cursor.uri: [types.TextEdit(cursor.range(edit.start, edit.end), edit.text)]})
            quality = ", ".join([match_cards.grade(match), *match_cards.remarks(match, segment.source)])
            title = f"Insert {'the best' if match is best else 'another'} match ({quality}): {_short(match.insertion)}"
            yield types.CodeAction(title, types.CodeActionKind.RefactorRewrite, edit=change)


def _pretranslate(cursor: Cursor) -> Iterator[types.CodeAction]:
    segment = cursor.segment
    if segment.original.shows_codes and segment.as_entry().state == "empty" and segment.write(CodedText("")):
        action = _command("Pre-translate this file", PRETRANSLATE, {"textDocument": {"uri": cursor.uri}})
        action.kind = types.CodeActionKind.Source
        yield action


def _sketch(cursor: Cursor) -> Iterator[types.CodeAction]:
    """For a selected word, or the one at the cursor."""
    text = cursor.segment.text
    span = cursor.selection() or cursor.engine.word_at(text, cursor.index, cursor.reverse)
    word = text[slice(*span)] if span else ""
    if len(word.split()) == 1 and len(word) <= _LONGEST_TITLE:
        yield _command(f"Show how “{_short(word)}” is used", SKETCH, {"word": word, "reverse": cursor.reverse})


def _add_term(cursor: Cursor) -> Iterator[types.CodeAction]:
    span = _selected_term(cursor)
    if span is None:
        return
    segment = cursor.segment
    term = " ".join(segment.text[slice(*span)].split())
    for offer in cursor.engine.glossary_offers(segment.text, span, segment.opposite, cursor.reverse):
        source, target = (offer, term) if cursor.reverse else (term, offer)
        title = f"Add “{_short(source)}” → “{_short(target)}” to the glossary"
        yield _command(title, ADD_TERM, {"source": source, "target": target})


def _selected_term(cursor: Cursor) -> Span | None:
    span = cursor.selection()
    return span if span and span[1] - span[0] <= _LONGEST_TERM else None


def _command(title: str, name: str, parameters: dict[str, object]) -> types.CodeAction:
    return types.CodeAction(title, command=types.Command(title, name, arguments=[parameters]))


def _short(text: str) -> str:
    return one_line(text if len(text) <= _LONGEST_TITLE else text[:_LONGEST_TITLE] + "…")
