"""Tells the editor's user of progress, warnings and errors."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.files.discovery.choosing import SeveralLanguages
from transpot.frontends.excerpts import counted, one_line


def show(server: LanguageServer, message: str, kind: types.MessageType = types.MessageType.Warning) -> None:
    # VS Code makes a link of [text](address) in a message, even one that runs a command.
    server.window_show_message(types.ShowMessageParams(kind, "Transpot: " + one_line(message).replace("](", "] (")))


def warn_if_refused(server: LanguageServer, answer: types.ApplyWorkspaceEditResult) -> None:
    if not answer.applied:
        show(server, f"The editor did not take the change. {answer.failure_reason or ''}")


class Reporter:
    """Reports on one engine. `changed` is called, in the event loop, whenever its status may have changed."""

    def __init__(self, server: LanguageServer, changed: Callable[[], None], is_news: Callable[[str], bool]) -> None:
        self._is_news = is_news
        self._server = server
        self._changed = changed
        self._loop = asyncio.get_running_loop()
        self._warnings: list[str] = []
        self._updates: asyncio.Queue[Progress | None] | None = None
        self._bars: set[asyncio.Task[None]] = set()

    def listener(self) -> Listener:
        def in_loop(method: Callable[..., None]) -> Callable[..., None]:
            def call(*values: object) -> None:
                with suppress(RuntimeError):  # The server has ended.
                    self._loop.call_soon_threadsafe(method, *values)

            return call

        return Listener(in_loop(self._progress), in_loop(self._warning), in_loop(self._settled), in_loop(self._changed))

    def _progress(self, progress: Progress) -> None:
        window = self._server.client_capabilities.window
        if self._updates is None and window and window.work_done_progress:
            self._updates = asyncio.Queue()
            bar = asyncio.create_task(self._bar(self._updates))
            self._bars.add(bar)
            bar.add_done_callback(self._bars.discard)
        if self._updates:
            self._updates.put_nowait(progress)
        self._changed()

    async def _bar(self, updates: "asyncio.Queue[Progress | None]") -> None:
        token = str(uuid4())
        bar = self._server.work_done_progress
        with suppress(JsonRpcException):
            await bar.create_async(token)
            bar.begin(token, types.WorkDoneProgressBegin("Indexing the memory", percentage=0))
            while progress := await updates.get():
                bar.report(
                    token, types.WorkDoneProgressReport(message=progress.stage, percentage=int(100 * progress.share))
                )
            bar.end(token, types.WorkDoneProgressEnd())

    def _warning(self, message: str) -> None:
        if self._is_news(message):
            self._warnings.append(message)
        self._server.window_log_message(types.LogMessageParams(types.MessageType.Warning, one_line(message)))

    def _settled(self, error: TranspotError | None) -> None:
        if self._updates:
            self._updates.put_nowait(None)
        warnings = self._warnings
        self._warnings = []
        self._updates = None
        if error and not isinstance(error, SeveralLanguages) and self._is_news(str(error)):
            show(self._server, str(error))
        elif warnings:
            more = f" The server's log has {counted(len(warnings) - 1, 'more warning')}." if len(warnings) > 1 else ""
            show(self._server, warnings[0] + more)
