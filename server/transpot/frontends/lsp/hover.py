"""Hovers, on a term or on a selection."""

from dataclasses import replace

from lsprotocol import types

from transpot.frontends.lsp import cards
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.markup import Markup
from transpot.frontends.lsp.server import Server
from transpot.results import Hover, Status


async def hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    return await hover_at(server, params.text_document.uri, params.position)


async def hover_at(server: Server, uri: str, where: types.Position | types.Range) -> types.Hover | None:
    markup = _markup(server.client_capabilities)
    cursor = await server.cursor(uri, where)
    answer = await server.work(_answer, cursor, markup) if cursor else None
    if answer or not server.session.is_for_translation(uri):
        return answer
    return _excuse(server.session.status(), markup)


def _answer(cursor: Cursor, markup: Markup) -> types.Hover | None:
    result = look_up(cursor)
    if result is None:
        return None
    if cursor.reverse != cursor.route.reverse:
        # These translations are in the source language.
        markup = replace(markup, plug_in=replace(markup.plug_in, step=""))
    blocks = cards.hover(markup, result, cursor.engine.project.is_provisional(), cursor.reverse)
    return types.Hover(markup.content(blocks), cursor.range(*cursor.field.stretch(*result.span)))


def look_up(cursor: Cursor, examples: int = 2) -> Hover | None:
    """Of exactly the selection, or with none of the term at the cursor."""
    text = cursor.field.text
    selection = cursor.selection()
    if selection:
        result = cursor.engine.lookup(text[slice(*selection)], examples=examples, reverse=cursor.reverse, context=text)
        return Hover(**vars(result), span=selection)
    term = cursor.engine.hover(text, cursor.index, limit=cards.TRANSLATIONS, examples=examples, reverse=cursor.reverse)
    return term if term.query else None


def _excuse(status: Status, markup: Markup) -> types.Hover | None:
    """Why there is no memory to search, if there is none."""
    if status.source or not status.message:
        return None
    message = status.message if status.ready else f"Indexing the memory ({status.message}). Try again in a moment."
    return types.Hover(markup.content([markup.text(f"Transpot: {message}")]))


def _markup(capabilities: types.ClientCapabilities) -> Markup:
    text = capabilities.text_document
    return Markup.for_client(capabilities, text.hover.content_format if text and text.hover else None)
