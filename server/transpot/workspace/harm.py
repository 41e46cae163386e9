"""Notices that another program has changed an index file that is in use."""

import mmap
import weakref
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from transpot.base.arrays import Array
from transpot.files.discovery.stamps import Stamp, stamp
from transpot.index import store


class Harm(IntEnum):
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

    def harm(self) -> Harm:
        """To remove a file harms nothing that was read from it."""
        mapping = self.mapping() if self.mapping else None
        if mapping and mapping.size() < len(mapping):
            return Harm.IN_USE
        if stamp(self.path) in (self.stamp, ()):
            return Harm.NONE
        return Harm.IN_USE if mapping else Harm.ON_DISK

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

    def harm(self) -> Harm:
        return max((file.harm() for file in self._files), default=Harm.NONE)

    def forget(self) -> None:
        """Once nothing that was read is in use any more."""
        self._files = ()
