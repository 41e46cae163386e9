"""Named arrays and a manifest in one file, written atomically, and read whole or by memory-mapping.

The file holds a fixed header, the arrays, then the manifest in msgpack. The header gives the format version, where
the manifest starts, the file's size and the CRC-32 of all that follows the header.
"""

import mmap
import os
import stat
import struct
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import msgpack
import numpy as np

from transpot.base.arrays import Array
from transpot.base.replacing import rename

# Raise it whenever the same files would give other arrays. An index of another version is rebuilt.
VERSION = 7
_MAGIC = b"transpot"
_HEADER = struct.Struct("<8sQQQQ")
_ALIGNMENT = 64


class Unusable(Exception):
    """The file is absent, damaged or of another version."""


def write(path: Path, manifest: Mapping[str, Any], arrays: Mapping[str, Array]) -> None:
    partial = Path(f"{path}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(bytes(_HEADER.size))
            table = {}
            checksum = 0
            for name, array in arrays.items():
                padding = bytes(-stream.tell() % _ALIGNMENT)
                table[name] = (array.dtype.str, array.shape, stream.tell() + len(padding))
                for data in (padding, np.ascontiguousarray(array).reshape(-1).view(np.uint8).data):
                    checksum = zlib.crc32(data, checksum)
                    stream.write(data)
            start = stream.tell()
            packed = msgpack.packb([manifest, table], unicode_errors="surrogatepass")
            stream.write(packed)
            stream.seek(0)
            stream.write(_HEADER.pack(_MAGIC, VERSION, start, start + len(packed), zlib.crc32(packed, checksum)))
        if os.name == "posix":
            # Windows lets nobody cut a mapped file short, and would not replace or remove a read-only one.
            partial.chmod(stat.S_IRUSR)
        rename(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def read(path: Path, check: bool = True, mapped: bool = False) -> tuple[dict[str, Any], dict[str, Array]]:
    """A mapped file takes no time and no memory of its own, but kills the process if it is cut short meanwhile."""
    try:
        with path.open("rb") as stream:
            magic, version, start, size, expected = _HEADER.unpack(stream.read(_HEADER.size))
            if (magic, version, size) != (_MAGIC, VERSION, os.fstat(stream.fileno()).st_size):
                raise Unusable(path)
            checksum = 0
            while check and (block := stream.read(2**20)):
                checksum = zlib.crc32(block, checksum)
            if check and checksum != expected:
                raise Unusable(path)
            data = mmap.mmap(stream.fileno(), size, access=mmap.ACCESS_READ) if mapped else _copy(stream, size)
        manifest, table = msgpack.unpackb(data[start:], use_list=False, unicode_errors="surrogatepass")
    except (OSError, ValueError, struct.error) as error:
        raise Unusable(path) from error
    return manifest, {
        name: np.ndarray(shape, np.dtype(np.dtype(kind).char), data, at) for name, (kind, shape, at) in table.items()
    }


def _copy(stream: BinaryIO, size: int) -> bytes:
    stream.seek(0)
    data = stream.read(size)
    if len(data) < size:
        raise ValueError("it was cut short")
    return data


def mapping_of(arrays: Mapping[str, Array]) -> mmap.mmap | None:
    """For arrays as `read` gave them."""
    buffers: Iterable[object] = (array.base for array in arrays.values())
    return next((buffer for buffer in buffers if isinstance(buffer, mmap.mmap)), None)


def prefixed(arrays: Mapping[str, Array], prefix: str) -> dict[str, Array]:
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def named(arrays: Mapping[str, Array], prefix: str) -> dict[str, Array]:
    """Undoes `prefixed`."""
    return {name.removeprefix(f"{prefix}."): array for name, array in arrays.items() if name.startswith(f"{prefix}.")}
