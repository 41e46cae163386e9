"""Readies a process that serves many short requests."""

import gc

# Just under the most that glibc's thresholds grow to.
_LARGE_BLOCK = 30 * 2**20


def settle() -> None:
    # The objects of imported modules would make each full collection a pause that a typist feels.
    gc.freeze()
    # Once glibc has freed a large block, it stops handing each request's arrays back to the system, to fault in again.
    bytes(_LARGE_BLOCK)
