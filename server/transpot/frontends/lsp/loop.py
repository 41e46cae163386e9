"""The translator's loop: the steps that a key takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.base.arguments import checked_segment
from transpot.documents import inserting, steps
from transpot.documents.fields import Role, TextField
from transpot.documents.steps import Caret
from transpot.engine.routing import Route
from transpot.errors import TranspotError, did_you_mean
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS
from transpot.frontends.lsp import ghost_text
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import apply_edits
from transpot.frontends.lsp.ghost_text import Suggestion
from transpot.frontends.lsp.ranges import changes, offsets_in
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.server import Server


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

    def cursor(self, caret: Caret, field: TextField) -> Cursor:
        if not self.route.engine.project.is_searchable():
            raise TranspotError("There is no memory to search yet.")
        return Cursor(self.uri, replace(self.route, document=caret.document), field, caret.offset, caret.offset)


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
        caret = server.carets.at(uri, route.document, start)
        request = _Request(server, uri, route, caret, end, params.get("number", 1), params.get("text", ""))
        try:
            after = action(request)
        except TranspotError as refusal:
            after = replace(caret, remark=str(refusal))
        if after is None:
            return None
        server.carets.keep(uri, after, request.rest)
        return Step(
            changes(document, after.document),
            types.Position(*after.document.buffer.position(after.offset)),
            after.remark,
            changes(after.document, steps.for_saving(after).document),
        )

    return await server.work(take)


async def will_save(server: Server, params: types.WillSaveTextDocumentParams) -> list[types.TextEdit] | None:
    """Keeps the empty keys that steps have made off the disk."""
    uri = params.text_document.uri
    await server.configured()
    route = server.session.route(uri)
    after = await server.work(server.carets.saving, uri, route.document) if route else None
    return changes(route.document, after.document) if route and after else None


async def recover(server: Server, params: Any) -> None:
    """Takes a document over from a server that has died: finds the stubs that it made, and learns what is unsaved."""
    uri = server.protocol.structured(params, types.DidCloseTextDocumentParams).text_document.uri
    await server.configured()
    route = server.session.route(uri)
    if route is None:
        return
    await server.work(server.carets.inherit, uri, route.document)
    await server.searchable(route.engine)
    # Its languages are known by now.
    if server.session.engines and uri in server.session.documents:
        route = server.session.engines.route(route.document)
        await server.work(route.engine.documents.learn, route.document, route.reverse)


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
        request.route.engine.documents.learn(caret.document, request.route.reverse)
    return steps.moved(caret, backward=False, is_any=False)


def _draft(request: _Request) -> Caret:
    caret = steps.drafted(request.caret)
    request.route.engine.documents.learn(caret.document, request.route.reverse)
    return caret


def _move(backward: bool, is_any: bool) -> Callable[[_Request], Caret]:
    return lambda request: steps.moved(request.caret, backward, is_any)


def _copy_source(request: _Request) -> Caret:
    caret, field = inserting.target_at(request.caret)
    return inserting.with_whole(caret, field, field.segment.coded_source)


def _match(request: _Request) -> Caret:
    caret, field = inserting.target_at(request.caret)
    matches = request.cursor(caret, field).matches()
    if not 0 < request.number <= len(matches):
        raise TranspotError(f"There is no match {request.number}." if matches else "There is no match.")
    return inserting.with_match(caret, field, matches[request.number - 1])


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
    field = _target_field(request.caret)
    if field is None or not request.route.engine.project.is_searchable():
        return None
    return ghost_text.suggestion(request.server, request.cursor(request.caret, field))


def _stay(request: _Request) -> Caret | None:
    """For Tab, which must not write into a target. In a table it starts the next cell."""
    caret = request.caret
    is_in_a_target = caret.number is not None and _target_field(caret) and caret.document.has_entries()
    return caret if is_in_a_target and not caret.document.is_a_table() else None


def _target_field(caret: Caret) -> TextField | None:
    field = caret.document.field_at(caret.offset)
    return field if field and field.role is Role.TARGET else None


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
