"""Notices that another program has changed an index file that is in use."""

import mmap
import weakref
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from transpot.base.arrays import Array
from transpot.base.stamps import Stamp, stamp
from transpot.index import store


class Corruption(IntEnum):
    NONE = 0
    # The file is spoilt, but a sound copy of it is in memory.
    ON_DISK = 1
    # The file is mapped. To touch an array that was cut off would kill the process.
    IN_USE = 2


@dataclass(frozen=True)
class _FileInUse:
    path: Path
    stamp: Stamp
    mapping: "weakref.ref[mmap.mmap] | None"

    def corruption(self) -> Corruption:
        """Compares the file with what was read from it. To remove a file corrupts nothing."""
        mapping = self.mapping() if self.mapping else None
        if mapping and mapping.size() < len(mapping):
            return Corruption.IN_USE
        if stamp(self.path) in (self.stamp, ()):
            return Corruption.NONE
        return Corruption.IN_USE if mapping else Corruption.ON_DISK

    def is_mapped(self) -> bool:
        return self.mapping is not None and self.mapping() is not None

    def is_gone(self) -> bool:
        return not (self.is_mapped() or stamp(self.path))


class FilesInUse:
    """May be asked from any thread: what it holds is replaced, never changed."""

    def __init__(self) -> None:
        self._files: tuple[_FileInUse, ...] = ()

    def read(self, path: Path, check: bool, mapped: bool) -> dict[str, Array]:
        before = stamp(path)
        _, arrays = store.read(path, check, mapped)
        mapping = store.mapping_of(arrays)
        added = _FileInUse(path, before, weakref.ref(mapping) if mapping else None)
        others = (file for file in self._files if not (file.is_gone() or (file.path == path and not file.is_mapped())))
        self._files = (*others, added)
        return arrays

    def corruption(self) -> Corruption:
        return max((file.corruption() for file in self._files), default=Corruption.NONE)

    def forget(self) -> None:
        """Once nothing that was read is in use any more."""
        self._files = ()
