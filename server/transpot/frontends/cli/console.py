"""Progress and warnings on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from transpot.base.progress import Listener, Progress
from transpot.engine import Engine
from transpot.errors import TranspotError, printable
from transpot.results import Bounded
from transpot.settings import IndexingPolicy, Settings, SettingsSource, resolve

_SECONDS_BETWEEN_LINES = 5


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def warn(message: str) -> None:
    say(f"warning: {message}")


def warn_if_clamped(result: Bounded) -> None:
    for clamp in result.clamped:
        warn(f"--{clamp.parameter} is lowered to its ceiling of {clamp.used:,}.")


class ProgressView:
    """A bar on a terminal. Elsewhere, a line for each stage, and now and then in a long one."""

    def __init__(self) -> None:
        self._stages: set[str] = set()
        self._last_line = 0.0
        self._bar = None
        if sys.stderr.isatty():
            from rich import progress
            from rich.console import Console

            columns = (*progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn())
            self._bar = progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._task = self._bar.add_task("", total=1)

    def show(self, progress: Progress) -> None:
        if self._bar:
            self._bar.update(self._task, description=progress.stage, completed=progress.share)
            self._bar.start()
        elif progress.stage not in self._stages or time.monotonic() > self._last_line + _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            say(f"Indexing: {progress}")
        self._stages.add(progress.stage)

    def end(self, error: TranspotError | None = None) -> None:
        if self._bar and self._stages:
            self._bar.stop()
        self._stages.clear()


def settings_here(options: SettingsSource) -> Settings:
    return resolve([Path.cwd()], options)


@contextmanager
def engine_for(settings: Settings, policy: IndexingPolicy = IndexingPolicy.PATIENT) -> Iterator[Engine]:
    view = ProgressView()
    listener = Listener(view.show, warn, view.end)
    try:
        with Engine(settings, listener, policy) as engine:
            yield engine
    finally:
        view.end()
