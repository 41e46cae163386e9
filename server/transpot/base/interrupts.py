"""Ctrl+C ends the program at once, and in silence."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STATUS = 130
# Time enough to remove a partial file and to give a terminal its cursor back.
_SECONDS_TO_TIDY = 0.5


def _say_nothing(*_: object) -> None:
    pass


@contextmanager
def ended_by_ctrl_c() -> Iterator[None]:
    """A library may swallow the interrupt, turn it into another error, or wait for its threads. None of that counts."""
    deadline = threading.Timer(_SECONDS_TO_TIDY, os._exit, [STATUS])
    deadline.daemon = True
    is_interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal is_interrupted
        if is_interrupted:
            return
        is_interrupted = True
        sys.excepthook = sys.unraisablehook = threading.excepthook = _say_nothing
        try:
            deadline.start()
        except RuntimeError:  # Python is ending, and starts no more threads.
            os._exit(STATUS)
        raise KeyboardInterrupt

    # A program in the background is meant to ignore it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if is_interrupted:
            sys.exit(STATUS)
