"""Formatting, which rewraps PO entries and leaves other formats alone."""

from lsprotocol import types

from transpot.frontends.lsp.ranges import offsets_in, text_edits
from transpot.frontends.lsp.server import Server


async def whole(server: Server, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    return await _edits(server, params.text_document.uri, None)


async def of_range(server: Server, params: types.DocumentRangeFormattingParams) -> list[types.TextEdit] | None:
    return await _edits(server, params.text_document.uri, params.range)


async def _edits(server: Server, uri: str, where: types.Range | None) -> list[types.TextEdit] | None:
    document = server.session.documents.get(uri)
    if document is None:
        return None
    buffer = document.buffer
    start, end = offsets_in(buffer, where) if where else (0, len(buffer.text))
    edits = await server.work(document.rewrapped, start, end)
    return text_edits(buffer, edits) or None
