"""Runs a job in a child process, so that the server stays light and gives its memory back."""

import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.index.building.job import BuildResult, Job, Report

_NICENESS = 10


class CutShort(TranspotError):
    """The child ended without an answer."""


class Builder:
    """One child process, which ends when this process does."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - closed by run
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NO_WINDOW
        # -P keeps the working folder, which is the user's, out of the import path.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "transpot.index.building"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            creationflags=flags,
        )
        if sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, _NICENESS)

    def run(self, job: Job, stem: Path, report: Report) -> BuildResult:
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump((job, stem), process.stdin)
            process.stdin.flush()
            # The last message is an exception, or the result inside a list.
            news = pickle.load(process.stdout)
            while isinstance(news, Progress | BuildResult):
                report(news)
                news = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = process.wait()
            self._log.seek(0)
            cause = self._log.read().decode(errors="replace").strip().rpartition("\n")[2] or f"exit status {status}"
            news = CutShort(f"Indexing was cut short ({cause}). Run `transpot index` to try again.")
        finally:
            self.stop()
            for stream in (process.stdin, process.stdout, self._log):
                with suppress(OSError):
                    stream.close()
        if isinstance(news, Exception):
            raise news
        built: BuildResult = news[0]
        return built

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
