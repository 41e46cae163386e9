"""Our own requests, beyond LSP's."""

from typing import Any

from lsprotocol import types

from transpot.frontends.jsonrpc import methods
from transpot.frontends.lsp import actions, hover
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.server import Server
from transpot.results import plain


def status(server: Server, params: Any) -> Any:
    """With a `textDocument`, that is the document which the user is now at."""
    if isinstance(params, dict) and params.get("textDocument"):
        server.session.focus(server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri)
    return plain(server.session.status())


async def lookup(server: Server, params: Any) -> Any:
    return await _run(server, "lookup", params)


async def sketch(server: Server, params: Any) -> Any:
    return await _run(server, "sketch", params)


async def concordance(server: Server, params: Any) -> Any:
    return await _run(server, "concordance", params)


async def hover_selection(server: Server, params: Any) -> types.Hover | None:
    return await hover.hover_at(server, *_selection(server, params))


async def term(server: Server, params: Any) -> dict[str, object] | None:
    cursor = await server.cursor(*_selection(server, params))
    if cursor is None:
        return None
    result = await server.work(hover.look_up, cursor, examples=0)
    return {"query": result.query, "reverse": cursor.reverse} if result else None


async def new_term(server: Server, params: Any) -> dict[str, object] | None:
    """What `transpot.addTerm` would be given for the selection, or for the term at the cursor."""
    cursor = await server.cursor(*_selection(server, params), needs_memory=False)
    return await server.work(_new_term, cursor) if cursor else None


def _new_term(cursor: Cursor) -> dict[str, object] | None:
    span = cursor.selection()
    if span is None and cursor.engine.project.is_searchable():
        span = cursor.engine.hover(cursor.field.text, cursor.index, examples=0, reverse=cursor.reverse).span
    return next(actions.new_terms(cursor, span)) if span and span[0] < span[1] else None


async def _run(server: Server, method: str, params: object) -> Any:
    engine = await server.ready_engine()
    return await server.work(lambda: plain(methods.run(engine, method, params)))


def _selection(server: Server, params: object) -> tuple[str, types.Range]:
    given = server.protocol.structured(params, types.InlayHintParams)  # It has just a document and a range.
    return given.text_document.uri, given.range
