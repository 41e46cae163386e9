"""Ties LSP's methods to the session. Work runs in threads, so a request can be cancelled and holds up no other."""

import asyncio
import logging
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib.metadata import version
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer

from transpot.assist.checks import silencing
from transpot.base.latency import settle
from transpot.base.streams import claim
from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.frontends.jsonrpc import methods
from transpot.frontends.lsp import actions, completion, hover, references, transport
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.diagnostics import SILENCE, Diagnostics
from transpot.frontends.lsp.markup import Markup
from transpot.frontends.lsp.protocol import Protocol
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.session import Session
from transpot.results import Status, plain
from transpot.settings import KEYS, SettingsSource

T = TypeVar("T")
_WORKERS = 4
_SECONDS_BETWEEN_CHECKS, _SECONDS_BETWEEN_POLLS = 0.05, 0.5


class Server(LanguageServer):
    protocol: Protocol
    tasks: "list[asyncio.Task[None]]"

    def __init__(self, options: SettingsSource) -> None:
        super().__init__("transpot", version("transpot"), protocol_cls=Protocol)
        self.session = Session(self, options)
        self.diagnostics = Diagnostics(self, self.session)
        self._workers = ThreadPoolExecutor(_WORKERS)

    def report_server_error(self, error: Exception, source: object) -> None:
        """The request has its answer; pygls would also open a box in the editor."""

    async def work(self, function: Callable[[], T]) -> T:
        self.diagnostics.hold()
        try:
            return await asyncio.get_running_loop().run_in_executor(self._workers, function)
        except methods.Refusal as refusal:
            raise JsonRpcException(str(refusal), refusal.code) from None
        except TranspotError as error:
            raise JsonRpcException(str(error), methods.INVALID_PARAMETERS) from None
        except Exception as error:
            logging.getLogger(__name__).debug("A request failed", exc_info=True)
            raise JsonRpcInternalError(f"The request failed on a fault of Transpot's own: {error!r}") from None

    async def at(self, uri: str, where: types.Position | types.Range, answer: Callable[[Cursor], T]) -> T | None:
        """Answers for a place in a document. None where there is no segment, or no memory to search yet."""
        document, engines = self.session.documents.get(uri), self.session.engines
        if not (document and engines and (route := engines.route(document)).engine.is_searchable()):
            return None
        ends = (where.start, where.end) if isinstance(where, types.Range) else (where, where)
        start, end = sorted(document.buffer.offset(at.line, at.character) for at in ends)

        def run() -> T | None:
            for offset in dict.fromkeys((start, (start + end) // 2)):
                if segment := document.segment_at(offset, route.languages(), self.session.read):
                    return answer(Cursor(uri, document, route, segment, start, end))
            return None

        return await self.work(run)

    async def ready_engine(self) -> Engine:
        while not self.session.status().ready and not (
            self.session.engines and not self.session.engines.current().is_provisional()
        ):
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
        if not self.session.engines:
            raise JsonRpcException(self.session.fault, methods.UNUSABLE_INPUT)
        return self.session.engines.current()

    def status_of(self, uri: str) -> Status:
        document, engines = self.session.documents.get(uri), self.session.engines
        return engines.route(document).engine.status() if document and engines else self.session.status()

    async def hover(self, uri: str, where: types.Position | types.Range) -> types.Hover | None:
        text = self.client_capabilities.text_document
        markup = Markup.for_client(self.client_capabilities, text.hover.content_format if text and text.hover else None)
        found = await self.at(uri, where, lambda cursor: hover.hover(cursor, markup))
        if found or (status := self.status_of(uri)).source or not status.message:
            return found
        message = status.message if status.ready else f"Indexing the memory ({status.message}). Try again in a moment."
        return types.Hover(markup.content([markup.text(f"Transpot: {message}")]))


def _is_alive(process: int | None) -> bool:
    """False too where it cannot be told. On Windows the end of input tells."""
    try:
        if process and process > 0 and os.name == "posix":
            os.kill(process, 0)
            return True
    except (OSError, OverflowError) as error:
        return isinstance(error, PermissionError)
    return False


async def _watch(session: Session, editor: int | None) -> None:
    """Follows transpot.toml, and ends with an editor whose other children keep our input open."""
    visible = _is_alive(editor)
    while not visible or _is_alive(editor):
        session.check_settings()
        await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
    session.close()
    os._exit(1)


def _follow_editor(server: Server) -> None:
    session = server.session

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        session.set_values(params.initialization_options)
        server.tasks = [
            asyncio.create_task(job) for job in (_watch(session, params.process_id), server.diagnostics.run())
        ]

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        session.configure()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    async def configuration(params: types.DidChangeConfigurationParams) -> None:
        workspace = server.client_capabilities.workspace
        if isinstance(params.settings, dict) and ("transpot" in params.settings or set(params.settings) & set(KEYS)):
            session.set_values(params.settings)
        elif workspace and workspace.configuration:
            with suppress(JsonRpcException):
                request = types.ConfigurationParams([types.ConfigurationItem(section="transpot")])
                for values in filter(None, await server.workspace_configuration_async(request) or ()):
                    session.set_values(values)
        session.configure()

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders(params: types.DidChangeWorkspaceFoldersParams) -> None:
        session.configure()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        session.open(params.text_document)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        server.diagnostics.hold()
        session.edit(params.text_document.uri, params.content_changes)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        session.saved()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        session.documents.pop(params.text_document.uri, None)


def _answer_editor(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    async def hover_(params: types.HoverParams) -> types.Hover | None:
        return await server.hover(params.text_document.uri, params.position)

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[" "]))
    async def complete(params: types.CompletionParams) -> types.CompletionList:
        text = server.client_capabilities.text_document
        item = text.completion.completion_item if text and text.completion else None
        markup = Markup.for_client(server.client_capabilities, item.documentation_format if item else None)
        snippets = bool(item and item.snippet_support)
        found = await server.at(
            params.text_document.uri, params.position, lambda at: completion.completion(at, markup, snippets)
        )
        return found or types.CompletionList(True, [])

    @server.feature(types.TEXT_DOCUMENT_INLINE_COMPLETION)
    async def inline(params: types.InlineCompletionParams) -> types.InlineCompletionList:
        return types.InlineCompletionList(
            await server.at(params.text_document.uri, params.position, completion.inline) or []
        )

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def find_references(params: types.ReferenceParams) -> list[types.Location] | None:
        return await server.at(
            params.text_document.uri, params.position, lambda at: references.references(at, server.session.read)
        )

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
    async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        fixes = list(server.diagnostics.actions(params.text_document.uri, params.range))
        return fixes + (await server.at(params.text_document.uri, params.range, actions.actions) or [])

    @server.command(SILENCE)
    async def silence(*arguments: Any) -> None:
        if engines := server.session.engines:
            await server.work(lambda: silencing.silence(engines.settings, str(arguments[0] if arguments else "")))

    @server.command(actions.LOOK_UP)
    async def look_up(*arguments: Any) -> None:
        engine, given = await server.ready_engine(), arguments[0] if arguments else None
        result = await server.work(lambda: methods.run(engine, "lookup", given))
        show(server, actions.summary(result), types.MessageType.Info)

    @server.command(actions.SKETCH)
    async def sketch(*arguments: Any) -> None:
        engine, given = await server.ready_engine(), arguments[0] if arguments else None
        result = await server.work(lambda: methods.run(engine, "sketch", given))
        show(server, actions.sketch_summary(result), types.MessageType.Info)

    @server.command(actions.ADD_TERM)
    async def add_term(*arguments: Any) -> None:
        engine, given = await server.ready_engine(), arguments[0] if arguments else None
        source, target = (given.get(side) if isinstance(given, dict) else None for side in ("source", "target"))
        if not (isinstance(source, str) and isinstance(target, str)):
            raise JsonRpcException('Give one argument: {"source": "…", "target": "…"}.', methods.INVALID_PARAMETERS)
        path = await server.work(lambda: engine.add_term(source, target))
        show(server, f"Added “{source}” → “{target}” to {path.name}.", types.MessageType.Info)


def _answer_clients(server: Server) -> None:
    """Our own requests."""

    def ranged(params: object) -> tuple[str, types.Range]:
        given = server.protocol.structured(params, types.InlayHintParams)  # It has just a document and a range.
        return given.text_document.uri, given.range

    @server.feature("transpot/status")
    def status(params: Any) -> Any:
        return plain(server.session.status())

    def offer(method: str) -> None:
        @server.feature(f"transpot/{method}")
        async def answer(params: Any) -> Any:
            engine = await server.ready_engine()
            return await server.work(lambda: plain(methods.run(engine, method, params)))

    for method in ("lookup", "sketch", "concordance"):
        offer(method)

    @server.feature("transpot/hover")
    async def hover_selection(params: Any) -> types.Hover | None:
        return await server.hover(*ranged(params))

    @server.feature("transpot/term")
    async def term(params: Any) -> dict[str, object] | None:
        def query(cursor: Cursor) -> dict[str, object] | None:
            found = hover.term(cursor, examples=0)
            return {"query": found.query, "reverse": cursor.reverse()} if found else None

        return await server.at(*ranged(params), query)


def serve(options: SettingsSource) -> None:
    reader, writer = claim()
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    server = Server(options)
    for register in (_follow_editor, _answer_editor, _answer_clients):
        register(server)
    server.protocol.set_writer(StdoutWriter(writer))
    settle()
    status = 0
    try:
        asyncio.run(transport.listen(reader, server.protocol))
    except SystemExit as ending:
        status = int(ending.code or 0)
    except KeyboardInterrupt:
        pass
    server.session.close()
    # At once: a thread may still be at work on a request, or waiting for input.
    os._exit(status)
