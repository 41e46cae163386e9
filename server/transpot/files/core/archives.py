"""Files inside gz, xz, bz2, zip and tar. A member of an archive has a path as if the archive were a folder."""

import bz2
import gzip
import io
import lzma
import mmap
import os
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from copy import copy
from functools import lru_cache, partial
from pathlib import Path
from typing import IO, Any, cast

from transpot.base.limits import ARCHIVE_BYTES, ARCHIVE_RATIO
from transpot.base.stamps import stamp
from transpot.errors import TranspotError

_COMPRESSED: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".xz": lzma.open, ".bz2": bz2.open}
_PACKERS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.compress, ".xz": lzma.compress, ".bz2": bz2.compress}
# Packages of Trados and memoQ are zip files too.
ZIPS = (".zip", ".sdlppx", ".sdlrpx", ".mqxlz")
_FAULTS = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, OSError)
# A zip file up to this size is kept in memory while its members are read.
_KEPT_BYTES = 32 * 2**20


class Damaged(OSError):
    """Packed data ends early or is corrupt."""


class LargerThanStated(Damaged):
    """Of a member of a zip file."""


class _Unpacking(io.BufferedIOBase):
    """Gives all that comes before a fault, and stops at the limit of growth."""

    def __init__(self, stream: Any, check: Callable[[int], None], *owned: IO[bytes], step: int = 2**16) -> None:
        """`check` is told how much has been unpacked, and raises if that is too much."""
        self._stream = stream
        self._check = check
        self._step = step
        self._owned = owned
        self._given = 0
        self._fault: Exception | None = None

    def read(self, size: int | None = -1) -> bytes:
        data = bytearray()
        wanted = float("inf") if size is None or size < 0 else size
        while len(data) < wanted and not self._fault:
            try:
                block = self._stream.read1(min(wanted - len(data), self._step))
                if not block:
                    break
            except _FAULTS as fault:
                self._fault = fault
            except MemoryError:
                self._fault = Damaged("it asks for more memory than there is")
            else:
                data += block
                self._given += len(block)
                self._check(self._given)
        if self._fault and not data:
            raise Damaged(f"the packed data is damaged: {self._fault}")
        return bytes(data)

    def read1(self, size: int = -1) -> bytes:
        return self.read(self._step if size < 0 else size)

    def readable(self) -> bool:
        return True

    def close(self) -> None:
        for stream in (self._stream, *self._owned):
            stream.close()


def check_growth(path: Path, packed: int, unpacked: int) -> None:
    if unpacked > max(ARCHIVE_BYTES, ARCHIVE_RATIO * packed):
        limit = f"over {ARCHIVE_BYTES // 2**20} MB and {ARCHIVE_RATIO} times its size"
        raise TranspotError(f"{path}: it unpacks to {limit}, which is the limit. If you trust it, unpack it yourself.")


def packed(path: Path, data: bytes) -> bytes:
    """As a file of this name holds it."""
    pack = _PACKERS.get(path.suffix.lower())
    return pack(data) if pack else data


def plain(path: Path) -> Path:
    """The name that a compressed file has once it is unpacked."""
    return path.with_suffix("") if path.suffix.lower() in _COMPRESSED else path


def plain_name(name: str) -> str:
    """As `plain`, and much faster."""
    stem, dot, suffix = name.rpartition(".")
    return stem if stem and dot + suffix.lower() in _COMPRESSED else name


def suffix_of(name: str) -> str:
    """That of the unpacked file, in lower case."""
    stem, dot, suffix = plain_name(name).rpartition(".")
    return dot + suffix.lower() if stem else ""


def is_archive(name: str) -> bool:
    return name.lower().endswith(ZIPS) or suffix_of(name) == ".tar"


def holder(path: Path) -> Path:
    """The file on disk that holds a path: an archive, or the file itself."""
    folder = str(path.parent).lower()
    if any(suffix in folder for suffix in (*ZIPS, ".tar")):
        return next((up for up in reversed(path.parents) if is_archive(up.name) and up.is_file()), path)
    return path


def signature(paths: Iterable[Path]) -> str:
    """Gives a text that changes whenever one of the files does."""
    return ascii([(str(path), stamp(holder(path))) for path in paths])


def members(archive: Path) -> list[Path]:
    return list(_opened(archive, archive.stat().st_mtime_ns))


def names_in(folder: Path) -> list[str]:
    """What a folder holds, on the disk or in an archive. Empty if it cannot be read."""
    inner = folder / "_"
    archive = holder(inner)
    try:
        if archive == inner:
            return sorted(os.listdir(folder))  # noqa: PTH208 - much faster
        depth = len(folder.parts)
        return sorted({member.parts[depth] for member in members(archive) if folder in member.parents})
    except (OSError, ValueError, TranspotError):
        return []


def size_of(path: Path) -> int:
    """0 for a member of an archive, and for what cannot be read."""
    try:
        return path.stat().st_size
    except OSError:
        return 0


def is_file(path: Path) -> bool:
    archive = holder(path)
    if archive == path:
        return os.path.isfile(path)  # noqa: PTH113 - never raises
    return path in _opened(archive, archive.stat().st_mtime_ns)


def open_file(path: Path) -> IO[bytes]:
    archive = holder(path)
    if archive == path:
        stream: IO[bytes] = path.open("rb")
    elif opener := _opened(archive, archive.stat().st_mtime_ns).get(path):
        stream = opener()
    else:
        raise FileNotFoundError(2, "it is not in the archive")
    if unpack := _COMPRESSED.get(path.suffix.lower()):
        return cast(IO[bytes], _Unpacking(unpack(stream), partial(check_growth, path, archive.stat().st_size), stream))
    return stream


@lru_cache(2)
def _opened(archive: Path, modified: int) -> dict[Path, Callable[[], IO[bytes]]]:
    try:
        openers = _zip_members(archive) if archive.suffix.lower() in ZIPS else _tar_members(archive)
    except (zipfile.BadZipFile, tarfile.TarError, ValueError, NotImplementedError) as error:
        raise TranspotError(f"{archive}: this archive is damaged ({error}). Get a new copy of it.") from None
    names = {name: [part for part in name.replace("\\", "/").split("/") if part.strip(".")] for name in openers}
    return {archive.joinpath(*parts): openers[name] for name, parts in sorted(names.items()) if parts}


def _zip_members(archive: Path) -> dict[str, Callable[[], IO[bytes]]]:
    size = archive.stat().st_size
    kept = zipfile.ZipFile(io.BytesIO(archive.read_bytes())) if size <= _KEPT_BYTES else None

    def opener(member: zipfile.ZipInfo) -> Callable[[], IO[bytes]]:
        # An open member keeps its archive's file open by itself.
        return lambda: open_member(kept or zipfile.ZipFile(archive), member)

    listed = (kept or zipfile.ZipFile(archive)).infolist()
    check_growth(archive, size, sum(member.file_size for member in listed))
    return {member.filename: opener(member) for member in listed if not member.filename.endswith("/")}


def open_member(package: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    """It gives no more than the size that the zip file states. `zipfile` would unpack all, and only then cut it."""

    def check(given: int) -> None:
        if given > member.file_size:
            raise LargerThanStated("the packed data is damaged: it is larger than it says")

    unsized = copy(member)
    unsized.file_size = sys.maxsize
    is_bzip2 = member.compress_type == zipfile.ZIP_BZIP2
    if is_bzip2:
        # It has a checksum of its own.
        unsized.compress_type = zipfile.ZIP_STORED
        del unsized.CRC
    try:
        stream = package.open(unsized)
    except (RuntimeError, zipfile.BadZipFile, ValueError, OverflowError) as error:
        raise Damaged("it needs a password" if member.flag_bits & 1 else str(error)) from None
    # With LZMA a step is counted in packed bytes, and may grow 7,000 times.
    step = 2**12 if member.compress_type == zipfile.ZIP_LZMA else 2**16
    return cast(IO[bytes], _Unpacking(bz2.open(stream) if is_bzip2 else stream, check, stream, step=step))


def _tar_members(archive: Path) -> dict[str, Callable[[], IO[bytes]]]:
    """A compressed tar file can only be read from its start, so it is unpacked once."""
    with open_file(archive) as stream, tempfile.TemporaryFile() as unpacked:
        shutil.copyfileobj(stream, unpacked)
        unpacked.seek(0)
        with tarfile.open(fileobj=unpacked, mode="r:") as listing:
            files = {m.name: slice(m.offset_data, m.offset_data + m.size) for m in listing if m.isreg()}
        # Windows moves a file's position when it is mapped, and what was read ahead could then not be given back.
        unpacked.flush()
        data = mmap.mmap(unpacked.fileno(), 0, access=mmap.ACCESS_READ)

    def opener(stretch: slice) -> Callable[[], IO[bytes]]:
        return lambda: io.BytesIO(data[stretch])

    return {name: opener(stretch) for name, stretch in files.items()}
