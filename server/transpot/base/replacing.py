"""The one way in which a user's file is written: beside its place, and then renamed over it.

So a full disk or a kill leaves the old file or the new one, and never a part of either.
"""

import errno
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from transpot.errors import TranspotError

_PARTIAL = ".transpot-{}.partial"
# No write takes this long, so an older partial file was left by a program that was killed.
_ABANDONED_SECONDS = 600
# On Windows no file can be replaced while another program, such as a virus scanner, reads it.
_PAUSES = (0.05, 0.1, 0.3, 0.6) if sys.platform == "win32" else ()
_UPDATE_TRIES = 5
DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_REMEDIES = {
    **dict.fromkeys(DISK_FULL, "Free some space."),
    errno.ENOENT: "Make its folder first.",
    errno.EISDIR: "Name a file.",
}
_USUAL_REMEDY = "Close it in other programs, and check that you may change it and its folder."
_updating = threading.Lock()


class ChangedMeanwhile(TranspotError):
    """To write the file would lose what another program has saved."""


def write_file(path: Path, data: bytes, expected: bytes | None = None) -> None:
    """A link stays a link, and the file keeps its permissions. With `expected`, it must still hold those bytes."""
    try:
        if _is_a_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(path)), data, expected)
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, _USUAL_REMEDY)
        raise TranspotError(f"{path}: it cannot be written ({error.strerror}). {remedy}") from None


def update_file(path: Path, change: Callable[[bytes], bytes]) -> None:
    """Replaces a file's content with `change` of it. One that does not exist is made."""

    def update() -> None:
        data = content_of(path)
        write_file(path, change(data), expected=data)

    with _updating:
        for _ in range(_UPDATE_TRIES - 1):
            with suppress(ChangedMeanwhile):
                return update()
        update()


def content_of(path: Path) -> bytes:
    """Empty where there is no regular file."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise TranspotError(f"{path}: it cannot be read ({error.strerror}). {_USUAL_REMEDY}") from None


def _is_a_stream(path: Path) -> bool:
    """As a pipe is, and /dev/stdout even where it leads to a file."""
    return str(path).startswith(("/dev/std", "/dev/fd/")) or (path.exists() and not path.is_file())


def _replace(path: Path, data: bytes, expected: bytes | None) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    _remove_abandoned(path.parent)
    partial = path.with_name(_PARTIAL.format(uuid4().hex[:12]))
    try:
        with partial.open("xb") as stream:
            if path.exists():
                _copy_permissions(path, partial)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if expected is not None and content_of(path) != expected:
            raise ChangedMeanwhile(f"{path}: another program has changed it meanwhile, so it is left alone. Try again.")
        rename(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def _copy_permissions(path: Path, partial: Path) -> None:
    """As far as the user may, and the drive can: a memory stick has no owners."""
    # Windows has none to copy. And where a leading dot hides a file, as under Wine, copying would hide it for good.
    if sys.platform != "win32":
        status = path.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(partial, owner, group)
        with suppress(OSError):
            shutil.copystat(path, partial)
            os.utime(partial)


def rename(partial: Path, path: Path) -> None:
    """Over what is there."""
    for pause in _PAUSES:
        try:
            partial.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    partial.replace(path)


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for partial in folder.glob(_PARTIAL.format("*")):
            if is_abandoned(partial):
                partial.unlink()


def is_abandoned(partial: Path) -> bool:
    return partial.stat().st_mtime < time.time() - _ABANDONED_SECONDS
