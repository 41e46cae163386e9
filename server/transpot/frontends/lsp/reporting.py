"""Tells the editor's user of progress, warnings and errors."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from uuid import uuid4

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.frontends.excerpts import counted, one_line
from transpot.frontends.lsp.abilities import Abilities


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
        if error and self._is_news(str(error)):
            show(self._server, str(error))
        elif warnings:
            more = f" The server's log has {counted(len(warnings) - 1, 'more warning')}." if len(warnings) > 1 else ""
            show(self._server, warnings[0] + more)


class ProgressBar:
    """It begins once the editor has agreed to it, and what has begun ends exactly once."""

    def __init__(self, server: LanguageServer, first: Progress) -> None:
        self._notifier = server.work_done_progress
        self._token = str(uuid4())
        self._stage = first.stage
        self._stages = {first.stage}
        self._percentage = _percentage(first)
        self._is_shown = False
        self._is_over = False
        created = server.window_work_done_progress_create(types.WorkDoneProgressCreateParams(self._token))
        created.add_done_callback(self._begin)

    def is_left_behind_by(self, progress: Progress) -> bool:
        """A percentage may not fall, so a new job that starts from 0 needs a new bar."""
        return progress.stage not in self._stages and _percentage(progress) < self._percentage

    def report(self, progress: Progress) -> None:
        self._stage = progress.stage
        self._stages.add(progress.stage)
        self._percentage = max(self._percentage, _percentage(progress))
        self._send_report()

    def end(self) -> None:
        self._is_over = True
        if self._is_shown:
            self._is_shown = False
            self._notifier.end(self._token, types.WorkDoneProgressEnd())

    def _begin(self, created: "Future[None]") -> None:
        if created.cancelled() or created.exception():
            return
        self._is_shown = True
        self._notifier.begin(self._token, types.WorkDoneProgressBegin("Indexing the memory", percentage=0))
        self._send_report()
        if self._is_over:
            self.end()

    def _send_report(self) -> None:
        if self._is_shown:
            report = types.WorkDoneProgressReport(message=self._stage, percentage=self._percentage)
            self._notifier.report(self._token, report)


def _percentage(progress: Progress) -> int:
    return min(max(int(100 * progress.share), 0), 100)
