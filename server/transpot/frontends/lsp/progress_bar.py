"""One of an editor's progress bars."""

from concurrent.futures import Future
from uuid import uuid4

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.base.progress import Progress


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
