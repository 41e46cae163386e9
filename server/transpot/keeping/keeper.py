"""Brings the index up in the background."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from transpot.building.child import Builder
from transpot.building.job import Job
from transpot.errors import TranspotError
from transpot.index.memory import Memory
from transpot.index.part import Part
from transpot.index.store import Unusable
from transpot.inputs import choosing, finding
from transpot.keeping import cache
from transpot.languages import Languages
from transpot.progress import Progress
from transpot.settings import Settings


@dataclass(frozen=True)
class Listener:
    """Is called from the keeper's thread."""

    progress: Callable[[Progress], None] = lambda progress: None
    warning: Callable[[str], None] = lambda message: None
    # After each attempt at indexing, with what went wrong.
    settled: Callable[[TranspotError | None], None] = lambda error: None


class Keeper:
    def __init__(self, settings: Settings, listener: Listener) -> None:
        self._settings, self._listener = settings, listener
        self.memory: Memory | None = None
        self.languages: Languages | None = None
        self.error: TranspotError | None = None
        self.progress = Progress("Looking for files", 0)
        self.settled = threading.Event()
        self._builder: Builder | None = None
        self._stopped = False
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self._stopped = True
        if builder := self._builder:
            builder.stop()

    def _run(self) -> None:
        try:
            self.memory = self._open()
        except TranspotError as error:
            self.error = error
        except Exception as error:
            logging.getLogger(__name__).debug("Indexing failed", exc_info=True)
            self.error = TranspotError(f"Indexing failed ({error!r}). Run `transpot index` to try again.")
        if not self._stopped:
            self._listener.settled(self.error)
        self.settled.set()

    def _open(self) -> Memory:
        settings = self._settings
        files = finding.find(settings, self._listener.warning)
        self.languages = languages = choosing.choose(files, settings)
        if not (inputs := choosing.select(files, languages)):
            raise choosing.nothing_serves(files, settings)
        path = cache.folder(settings, languages) / f"{cache.fingerprint(inputs)}.index"
        try:
            part = Part.load(path)
        except Unusable:
            part = self._build(Job(tuple(inputs), languages, path))
        for warning in part.warnings:
            self._listener.warning(warning)
        if not len(part):
            raise choosing.nothing_translated(inputs, part.warnings)
        return Memory.of([part], languages, settings.folders[0] if settings.folders else Path.cwd())

    def _build(self, job: Job) -> Part:
        job.output.parent.mkdir(parents=True, exist_ok=True)
        self._report(Progress("Starting", 0))
        self._builder = Builder()
        if self._stopped:
            self._builder.stop()
        self._builder.run(job, self._report)
        for old in set(job.output.parent.glob("*.index")) - {job.output}:
            with suppress(OSError):
                old.unlink()
        return Part.load(job.output)

    def _report(self, progress: Progress) -> None:
        self.progress = progress
        self._listener.progress(progress)
