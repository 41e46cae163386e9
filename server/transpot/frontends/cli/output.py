"""A command's result, on standard output or in a file."""

import errno
import os
import shutil
import sys
from pathlib import Path

from transpot.errors import TranspotError


def write_bytes(data: bytes, output: Path | None) -> None:
    """As bytes, so that Windows leaves the line ends alone."""
    if output is None:
        sys.stdout.buffer.write(data)
        return
    try:
        if output.is_file():
            _replace(output.resolve(), data)
        else:
            output.write_bytes(data)
    except OSError as error:
        raise TranspotError(f"{output}: it cannot be written ({error.strerror}). Close it in other programs.") from None


def _replace(path: Path, data: bytes) -> None:
    """In one step, so that a full disk leaves the old file whole."""
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    partial = path.with_name(f".transpot-{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
