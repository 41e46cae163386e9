"""Standard input and output, kept for a protocol."""

import os
import sys
from typing import BinaryIO


def claim() -> tuple[BinaryIO, BinaryIO]:
    """Input and output as bytes. From now on a stray print, ours or a library's, goes to standard error.

    Descriptor 0 is emptied too: on Windows, loading a library waits for any thread that is reading it.
    """
    sys.stdout.flush()
    reader = os.fdopen(os.dup(0), "rb")
    writer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    empty = os.open(os.devnull, os.O_RDONLY)
    os.dup2(empty, 0)
    os.close(empty)
    return reader, writer
