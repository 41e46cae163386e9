"""Runs a compiled library's parser in a process of its own, since a bad file may crash it or take all memory."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from transpot.base.limits import PARSER_BYTES, PARSER_BYTES_RATIO, PARSER_SECONDS
from transpot.base.streams import claim

T = TypeVar("T")
# One process serves a run of files, and then gives its memory back.
_IDLE_SECONDS = 5
_SECONDS_BETWEEN_LOOKS = 0.02
_OUT_OF_MEMORY = 70
_OUT_OF_TIME = 71
_CAUSES = {
    _OUT_OF_MEMORY: f"it needs more memory than the limit of {PARSER_BYTES // 2**30} GB",
    _OUT_OF_TIME: f"it takes longer than the limit of {PARSER_SECONDS} seconds",
}


class Failed(Exception):
    """The parser has refused the bytes."""


class Stopped(Exception):
    """The parser has crashed, or passed a limit."""


def parsed_apart(parser: Callable[[bytes], T], data: bytes) -> T:
    """`parser` is a function of a module that is quick to import."""
    answer: T | Failed = _helper().answer((parser, data))
    if isinstance(answer, Failed):
        raise answer
    return answer


class _Helper:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        atexit.register(self._stop)

    def answer(self, request: tuple[Callable[[bytes], T], bytes]) -> T | Failed:
        with self._lock:
            # One that has served before may be ending, or may still hold memory.
            if self._process:
                with suppress(Stopped):
                    return self._exchange(self._process, request)
            # -P keeps the working folder, which is the user's, out of the import path.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            return self._exchange(self._process, request)

    def _exchange(self, process: subprocess.Popen[bytes], request: tuple[Callable[[bytes], T], bytes]) -> T | Failed:
        assert process.stdin and process.stdout
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            answer: T | Failed = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = process.wait()
            self._stop()
            raise Stopped(_CAUSES.get(status, "it crashes its reader, or needs more memory than there is")) from None
        except BaseException:
            # Its answer must not be taken for that to the next request.
            self._stop()
            raise
        return answer

    def _stop(self) -> None:
        process = self._process
        self._process = None
        if process:
            process.kill()
            with suppress(OSError), process:
                pass


@cache
def _helper() -> _Helper:
    return _Helper()


@dataclass
class _Bounds:
    deadline: float
    memory: int = PARSER_BYTES


def _enforce(bounds: _Bounds) -> None:
    """Neither Windows nor macOS would keep to a resource limit."""
    import psutil

    process = psutil.Process()
    while time.monotonic() < bounds.deadline:
        if process.memory_info().rss > bounds.memory:
            os._exit(_OUT_OF_MEMORY)
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(_OUT_OF_TIME)


def _serve() -> None:
    # As the parent knows it, and not as a class of `__main__`.
    from transpot.base.isolation import Failed

    requests, answers = claim()
    bounds = _Bounds(time.monotonic() + PARSER_SECONDS)
    threading.Thread(target=_enforce, args=[bounds], daemon=True).start()
    while True:
        parser, data = pickle.load(requests)
        bounds.deadline = time.monotonic() + PARSER_SECONDS
        bounds.memory = max(PARSER_BYTES, PARSER_BYTES_RATIO * len(data))
        try:
            answer = parser(data)
        except MemoryError:
            raise
        except BaseException as error:  # A panic in a library is no Exception.
            answer = Failed(str(error))
        pickle.dump(answer, answers)
        answers.flush()
        bounds.deadline = time.monotonic() + _IDLE_SECONDS


if __name__ == "__main__":
    _serve()
