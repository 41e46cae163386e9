"""A document's segments, for a client that knows no format: it lists them, counts them and sets their targets."""

from typing import Any, cast

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.base.arguments import checked_segment
from transpot.documents import steps
from transpot.documents.document import Document
from transpot.documents.fields import Role
from transpot.documents.outline import Row
from transpot.documents.steps import Caret
from transpot.engine.routing import Route
from transpot.errors import TranspotError
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS, UNUSABLE_INPUT
from transpot.frontends.lsp.ranges import changes
from transpot.frontends.lsp.server import Server
from transpot.results import Counts, plain
from transpot.segment import Segment, State
from transpot.text.characters import ILLEGAL
from transpot.text.codes import Code, CodedText


async def segments(server: Server, params: Any) -> dict[str, object]:
    """`start` and `limit` choose a window of rows."""
    start, limit = (params.get(name) if isinstance(params, dict) else None for name in ("start", "limit"))
    if not all(number is None or (type(number) is int and number >= 0) for number in (start, limit)):
        raise JsonRpcException("start and limit must be whole numbers, from 0.", INVALID_PARAMETERS)
    _, route = await _route(server, params)
    return await server.work(_listing, route.document, start or 0, limit)


def _listing(document: Document, start: int, limit: int | None) -> dict[str, object]:
    outline = document.outline
    end = None if limit is None else start + limit
    rows = zip(outline.unique_ids(start, end), outline.rows(start, end), strict=True)
    listed = [_described(document, name, row) for name, row in rows]
    return {"segments": listed, "total": len(outline), "has_drafts": document.has_drafts()}


def _described(document: Document, name: str, row: Row) -> dict[str, object]:
    segment = row.segment
    source_codes, target_codes = ([_code(code) for code in codes] for codes in segment.codes)
    return {
        "id": name,
        **_sides(segment),
        "form": segment.form,
        "line": document.buffer.line(row.target()[0]) if row.has_a_place() else None,
        "source_codes": source_codes,
        "target_codes": target_codes,
    }


def _sides(segment: Segment) -> dict[str, str]:
    return {"source": segment.source, "target": segment.target, "key": segment.key, "state": segment.state.value}


def _code(code: Code) -> dict[str, object]:
    return {"start": code.start, "end": code.end, "markup": code.markup}


async def set_target(server: Server, params: Any) -> dict[str, object]:
    match params:
        case {"id": str(name), "target": str(target)} if params.get("state", "done") in list(State):
            state = State(params.get("state", "done"))
        case _:
            usage = 'Give an id from transpot/segments, a target, and as its state "done", "draft" or "empty".'
            raise JsonRpcException(usage, INVALID_PARAMETERS)
    uri, route = await _route(server, params)
    document = route.document

    def write() -> list[types.TextEdit]:
        number = document.outline.number_named(name)
        if number is None:
            raise TranspotError(f"id: the document has no segment '{name[:80]}'. Ask transpot/segments again.")
        caret = Caret(document, document.outline[number].target()[0], number, stubs=server.carets.stubs(uri))
        after = steps.translated(caret, _coded(caret.row().segment, target, params.get("codes")), state)
        server.carets.keep(uri, after)
        route.engine.documents.learn(after.document, route.reverse)
        return changes(document, after.document)

    return {"edits": await server.work(write)}


def _coded(segment: Segment, target: str, codes: Any) -> CodedText:
    """Takes only markup that the segment has, so that a client cannot break the file."""
    checked_segment("target", target)
    if illegal := ILLEGAL.search(target):
        raise TranspotError(f"target: the character U+{ord(illegal[0]):04X} is not allowed in text.")
    if codes is None:
        return segment.coded_target if target == segment.target else CodedText(target)
    known = {code.markup: code for code in (*segment.codes[1], *segment.codes[0])}
    placed: list[Code] = []
    for code in codes if isinstance(codes, list) else [None]:
        match code:
            case {"start": int(start), "markup": str(markup)} if markup in known and start <= len(target):
                # A code for a line break or a tab stands in place of the space that the text has for it.
                is_a_blank = (
                    cast(dict[str, object], code).get("end", start) != start and target[start : start + 1].isspace()
                )
                if start >= (placed[-1].end if placed else 0):
                    placed.append(known[markup].at(start, start + is_a_blank))
                    continue
        raise TranspotError("codes: list them in order, each with a start in the target and this segment's markup.")
    return CodedText(target, tuple(placed))


async def segment(server: Server, params: Any) -> dict[str, str] | None:
    """Running text with no twin counts as a source."""
    given = server.protocol.structured(params, types.TextDocumentPositionParams)
    cursor = await server.cursor(given.text_document.uri, given.position, needs_memory=False)
    if cursor is None:
        return None
    field = cursor.field
    source, target = (field.opposite, field.text) if field.role is Role.TARGET else (field.text, field.opposite)
    state = field.segment.state if target.strip() else State.EMPTY
    return _sides(field.segment._replace(source=source, target=target, state=state))


async def counts(server: Server, params: Any) -> Any:
    route = server.session.route(server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri)
    return plain(await server.work(lambda: route.document.outline.counts()) if route else Counts(0, 0, 0))


async def next_unfinished(server: Server, params: Any) -> types.Position | None:
    given = server.protocol.structured(params, types.TextDocumentPositionParams)
    route = server.session.route(given.text_document.uri)

    def find(document: Document) -> types.Position | None:
        offset = document.buffer.offset(given.position.line, given.position.character)
        number = document.outline.unfinished_from(offset, backward=params.get("backward") is True)
        return (
            None if number is None else types.Position(*document.buffer.position(document.outline[number].target()[0]))
        )

    return await server.work(find, route.document) if route else None


async def _route(server: Server, params: Any) -> tuple[str, Route]:
    """Waits until the languages are settled, since the segments of a file of many depend on them."""
    uri = server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri
    document = server.session.documents.get(uri)
    if document is None:
        raise JsonRpcException("textDocument: this document is not open. Send didOpen first.", INVALID_PARAMETERS)
    await server.configured()
    engines = server.session.engines
    if engines is None:
        raise JsonRpcException(server.session.fault, UNUSABLE_INPUT)
    await server.has_languages(engines.route(document).engine)
    return uri, engines.route(document)
