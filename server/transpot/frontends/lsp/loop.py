"""The translator's loop: what is left to do in a file, and the steps that a key takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.base.arguments import checked_segment
from transpot.errors import TranspotError, did_you_mean
from transpot.files.documents import inserting, steps
from transpot.files.documents.document import Document
from transpot.files.documents.outline import Outline
from transpot.files.documents.segment import Role, Segment
from transpot.files.documents.steps import Caret
from transpot.files.documents.versions import small_edits
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS
from transpot.frontends.lsp import ghost_text
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import apply_edits
from transpot.frontends.lsp.engines import Route
from transpot.frontends.lsp.ghost_text import Suggestion
from transpot.frontends.lsp.ranges import offsets_in, text_edits
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.server import Server
from transpot.results import Counts, plain


@dataclass(frozen=True)
class Step:
    """The answer to `transpot/step`. The edits are of the document as it is, and the position is after them."""

    edits: list[types.TextEdit]
    position: types.Position
    remark: str
    # What `willSaveWaitUntil` would answer next, for an editor that has to save while the server is dead or busy.
    on_save: list[types.TextEdit]


@dataclass
class _Request:
    server: Server
    uri: str
    route: Route
    caret: Caret
    selection_end: int
    # Of the match, from 1, and the text to insert.
    number: int
    text: str
    # What is left of a suggestion.
    rest: str = ""

    def cursor(self, caret: Caret, segment: Segment) -> Cursor:
        if not self.route.engine.is_searchable():
            raise TranspotError("There is no memory to search yet.")
        return Cursor(self.uri, caret.outline.document, self.route, segment, caret.offset, caret.offset)


async def counts(server: Server, params: Any) -> Any:
    uri = server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri
    outline = await _outline(server, uri)
    return plain(outline.counts() if outline else Counts(0, 0, 0))


async def next_unfinished(server: Server, params: Any) -> types.Position | None:
    given = server.protocol.structured(params, types.TextDocumentPositionParams)
    outline = await _outline(server, given.text_document.uri)
    if outline is None:
        return None
    buffer = outline.document.buffer
    offset = buffer.offset(given.position.line, given.position.character)
    number = outline.unfinished_from(offset, backward=params.get("backward") is True)
    return None if number is None else types.Position(*buffer.position(outline.target(number)[0]))


async def _outline(server: Server, uri: str) -> Outline | None:
    route = server.session.route(uri)
    if route is None:
        return None
    return await server.work(server.carets.outline, uri, server.session.documents[uri], route.languages)


async def step(server: Server, params: Any) -> dict[str, object] | None:
    """None for a key that is the editor's own at this place."""
    result = await _step(server, params)
    return vars(result) if result else None


async def step_command(server: Server, *arguments: Any) -> None:
    params: Any = arguments[0] if arguments else None
    result = await _step(server, params)
    if result is None:
        return
    uri = params["textDocument"]["uri"]
    if result.edits:
        apply_edits(server, uri, result.edits)
    if server.abilities.shows_documents:
        selection = types.Range(result.position, result.position)
        server.window_show_document(types.ShowDocumentParams(uri, take_focus=True, selection=selection))
    if result.remark:
        show(server, result.remark, types.MessageType.Info)


async def _step(server: Server, params: Any) -> Step | None:
    given = server.protocol.structured(params, types.InlayHintParams)  # It has just a document and a range.
    action = _action(params)
    uri = given.text_document.uri
    await server.configured()
    document = server.session.documents.get(uri)
    if document is None:
        return None
    start, end = offsets_in(document.buffer, given.range)
    route = server.session.focus(uri, start)
    if route is None:
        return None
    if action in (_match, _suggestion, _word):
        await server.learnt(route.engine)

    def take() -> Step | None:
        caret = server.carets.at(uri, document, route.languages, start)
        request = _Request(server, uri, route, caret, end, params.get("number", 1), params.get("text", ""))
        try:
            after = action(request)
        except TranspotError as refusal:
            after = replace(caret, remark=str(refusal))
        if after is None:
            return None
        server.carets.keep(uri, after, request.rest)
        return Step(
            _changes(document, after),
            types.Position(*after.outline.document.buffer.position(after.offset)),
            after.remark,
            _changes(after.outline.document, steps.for_saving(after)),
        )

    return await server.work(take)


def _changes(document: Document, after: Caret) -> list[types.TextEdit]:
    return text_edits(document.buffer, small_edits(document.buffer.text, after.text))


async def will_save(server: Server, params: types.WillSaveTextDocumentParams) -> list[types.TextEdit] | None:
    """Keeps the empty keys that steps have made off the disk."""
    uri = params.text_document.uri
    await server.configured()
    document = server.session.documents.get(uri)
    route = server.session.route(uri)
    if document is None or route is None:
        return None
    after = await server.work(server.carets.saving, uri, document, route.languages)
    return _changes(document, after) if after else None


async def recover(server: Server, params: Any) -> None:
    """Takes a document over from a server that has died: finds the stubs that it made, and learns what is unsaved."""
    uri = server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri
    await server.configured()
    outline = await _outline(server, uri)
    if outline is None:
        return
    await server.work(server.carets.inherit, uri, outline)
    if route := server.session.route(uri):
        await server.searchable(route.engine)
        await server.work(route.engine.learn, outline.document, route.reverse)


def _action(params: dict[str, Any]) -> Callable[[_Request], Caret | None]:
    name = params.get("action")
    if not isinstance(name, str) or name not in _ACTIONS:
        hint = did_you_mean(str(name)[:80], [*_ACTIONS])
        raise JsonRpcException(f"action: there is no '{str(name)[:80]}'. {hint}", INVALID_PARAMETERS)
    if type(params.get("number", 1)) is not int or not isinstance(params.get("text", ""), str):
        raise JsonRpcException("number must be a whole number, and text a string.", INVALID_PARAMETERS)
    return _ACTIONS[name]


def _confirm(request: _Request) -> Caret:
    caret = request.caret
    if caret.number is not None:
        caret = steps.confirmed(caret)
        request.route.engine.learn(caret.outline.document, request.route.reverse)
    return steps.moved(caret, backward=False, is_any=False)


def _draft(request: _Request) -> Caret:
    caret = steps.drafted(request.caret)
    request.route.engine.learn(caret.outline.document, request.route.reverse)
    return caret


def _move(backward: bool, is_any: bool) -> Callable[[_Request], Caret]:
    return lambda request: steps.moved(request.caret, backward, is_any)


def _copy_source(request: _Request) -> Caret:
    caret, segment = inserting.target_at(request.caret)
    return inserting.with_target(caret, segment, segment.original.source)


def _match(request: _Request) -> Caret:
    caret, segment = inserting.target_at(request.caret)
    matches = request.cursor(caret, segment).matches()
    if not 0 < request.number <= len(matches):
        raise TranspotError(f"There is no match {request.number}." if matches else "There is no match.")
    return inserting.with_match(caret, segment, matches[request.number - 1])


def _text(request: _Request) -> Caret:
    return inserting.with_term(request.caret, request.selection_end, checked_segment("text", request.text))


def _suggestion(request: _Request) -> Caret | None:
    suggestion = _suggested(request)
    return request.caret.edited([suggestion.edit, *suggestion.marks]) if suggestion else _stay(request)


def _word(request: _Request) -> Caret | None:
    suggestion = _suggested(request)
    if suggestion is None:
        return None
    edit, request.rest = ghost_text.first_word(suggestion.edit)
    return request.caret.edited([edit, *suggestion.marks])


def _suggested(request: _Request) -> Suggestion | None:
    segment = _target_segment(request.caret)
    if segment is None or not request.route.engine.is_searchable():
        return None
    return ghost_text.suggestion(request.server, request.cursor(request.caret, segment))


def _stay(request: _Request) -> Caret | None:
    """For Tab, which must not write into a target. In a table it starts the next cell."""
    caret = request.caret
    is_in_a_target = caret.number is not None and _target_segment(caret) and caret.outline.document.has_entries()
    return caret if is_in_a_target and caret.entry().cells is None else None


def _target_segment(caret: Caret) -> Segment | None:
    segment = caret.outline.document.segment_at(caret.offset, caret.outline.languages)
    return segment if segment and segment.role is Role.TARGET else None


_ACTIONS: dict[str, Callable[[_Request], Caret | None]] = {
    "confirm": _confirm,
    "draft": _draft,
    "next": _move(backward=False, is_any=False),
    "previous": _move(backward=True, is_any=False),
    "next_entry": _move(backward=False, is_any=True),
    "previous_entry": _move(backward=True, is_any=True),
    "copy_source": _copy_source,
    "match": _match,
    "markup": lambda request: inserting.with_next_markup(request.caret, request.selection_end),
    "text": _text,
    "suggestion": _suggestion,
    "word": _word,
    "enter": lambda request: inserting.with_line_break(request.caret, is_forced=False),
    "line_break": lambda request: inserting.with_line_break(request.caret, is_forced=True),
    "stay": _stay,
}
