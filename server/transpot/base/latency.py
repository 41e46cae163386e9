"""Readies a process to start and end quickly, and to serve many short requests."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Just under the most that glibc's thresholds grow to.
_LARGE_BLOCK = 30 * 2**20


@contextmanager
def starting() -> Iterator[None]:
    """Around a program's imports. They make no garbage, and looking for it then and at exit is a third of a command."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)


def settle() -> None:
    # The objects of imported modules would make each full collection a pause that a typist feels.
    gc.freeze()
    # Once glibc has freed a large block, it stops handing each request's arrays back to the system, to fault in again.
    bytes(_LARGE_BLOCK)
