"""Memory that was freed."""

import ctypes
import sys
from contextlib import suppress


def give_back_memory() -> None:
    """glibc keeps what each thread has freed, which in a large build comes to hundreds of megabytes."""
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # Another C library.
            ctypes.CDLL(None).malloc_trim(0)
