"""Tells the editor's user of progress, warnings and errors."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.files.discovery.choosing import SeveralLanguages
from transpot.frontends.excerpts import counted, one_line
from transpot.frontends.lsp.abilities import Abilities
from transpot.frontends.lsp.progress_bar import ProgressBar


def show(server: LanguageServer, message: str, kind: types.MessageType = types.MessageType.Warning) -> None:
    # VS Code makes a link of [text](address) in a message, even one that runs a command.
    server.window_show_message(types.ShowMessageParams(kind, "Transpot: " + one_line(message).replace("](", "] (")))


class Reporter:
    """Reports on one engine. `changed` is called, in the event loop, whenever its status may have changed."""

    def __init__(self, server: LanguageServer, changed: Callable[[], None], is_news: Callable[[str], bool]) -> None:
        self._is_news = is_news
        self._server = server
        self._changed = changed
        self._loop = asyncio.get_running_loop()
        self._warnings: list[str] = []
        self._shows_progress = Abilities.of(server.client_capabilities).shows_progress
        self._bar: ProgressBar | None = None
        self._is_closed = False

    def listener(self) -> Listener:
        def in_loop(method: Callable[..., None]) -> Callable[..., None]:
            def call(*values: object) -> None:
                with suppress(RuntimeError):  # The server has ended.
                    self._loop.call_soon_threadsafe(self._unless_closed, method, *values)

            return call

        return Listener(in_loop(self._progress), in_loop(self._warning), in_loop(self._settled), in_loop(self._changed))

    def close(self) -> None:
        """What the engine's threads still have to say is dropped."""
        self._is_closed = True
        self._end_bar()

    def _unless_closed(self, method: Callable[..., None], *values: object) -> None:
        if not self._is_closed:
            method(*values)

    def _progress(self, progress: Progress) -> None:
        if self._bar and self._bar.is_left_behind_by(progress):
            self._end_bar()
        if self._bar:
            self._bar.report(progress)
        elif self._shows_progress:
            self._bar = ProgressBar(self._server, progress)
        self._changed()

    def _end_bar(self) -> None:
        if self._bar:
            self._bar.end()
        self._bar = None

    def _warning(self, message: str) -> None:
        if self._is_news(message):
            self._warnings.append(message)
        self._server.window_log_message(types.LogMessageParams(types.MessageType.Warning, one_line(message)))

    def _settled(self, error: TranspotError | None) -> None:
        self._end_bar()
        warnings = self._warnings
        self._warnings = []
        if error and not isinstance(error, SeveralLanguages) and self._is_news(str(error)):
            show(self._server, str(error))
        elif warnings:
            more = f" The server's log has {counted(len(warnings) - 1, 'more warning')}." if len(warnings) > 1 else ""
            show(self._server, warnings[0] + more)
