"""The checks and findings that a user has turned off."""

import re
from contextlib import suppress
from pathlib import Path

from transpot.errors import TranspotError
from transpot.settings import CHECKS, Settings

FILE_NAME = ".transpot-ignore"


def _file(settings: Settings) -> Path:
    """The nearest one, or else where it would be."""
    root = settings.root()
    for folder in (root, *root.parents):
        if (folder / FILE_NAME).is_file():
            return folder / FILE_NAME
    return root / FILE_NAME


def ignored(settings: Settings) -> frozenset[str]:
    names: list[str] = []
    with suppress(OSError):
        names = re.findall(r"^[\w-]+", _file(settings).read_text("utf-8-sig", "replace"), re.M)
    return frozenset((*settings.ignore, *names))


def silence(settings: Settings, name: str) -> Path:
    if not re.fullmatch(rf"({'|'.join(CHECKS)})(-[0-9a-f]{{8}})?", name):
        raise TranspotError(f"'{name[:80]}' names no check and no finding.")
    path = _file(settings)
    try:
        with path.open("a+b") as stream:
            stream.seek(max(stream.tell() - 1, 0))
            line_end = b"" if stream.read() in (b"", b"\n") else b"\n"
            stream.write(line_end + name.encode() + b"\n")
    except OSError as error:
        raise TranspotError(f"{path}: it cannot be written ({error.strerror}). Use the setting `ignore`.") from None
    return path
