"""Files as an editor had them when an entry was last confirmed. The memory reads these in place of the saved ones."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from transpot.files.discovery import stamps
from transpot.files.discovery.inputs import Input


@dataclass(frozen=True)
class _Snapshot:
    file: Input
    # That of the saved file at the time. Once that is saved again, it is the later one.
    signature: str


class UnsavedFiles:
    """Thread-safe."""

    def __init__(self) -> None:
        self._snapshots: dict[Path, _Snapshot] = {}
        self._lock = threading.Lock()
        # Grows with each change.
        self.version = 0

    def keep(self, file: Input) -> None:
        snapshot = _Snapshot(file, stamps.signature([file.path]))
        with self._lock:
            self._snapshots[file.path] = snapshot
            self.version += 1

    def forget(self, path: Path) -> bool:
        """Whether there was one."""
        with self._lock:
            if self._snapshots.pop(path, None) is None:
                return False
            self.version += 1
            return True

    def laid_over(self, inputs: Sequence[Input]) -> list[Input]:
        """A file that is no part of the memory joins it, until it is forgotten."""
        with self._lock:
            snapshots = dict(self._snapshots)
        current = []
        for file in inputs:
            path = next((path for path in snapshots if _is_the_same_file(path, file.path)), file.path)
            snapshot = snapshots.pop(path, None)
            if snapshot and snapshot.signature == stamps.signature([file.path]):
                current.append(replace(file, unsaved=snapshot.file.unsaved))
            else:
                current.append(file)
        return current + [snapshot.file for snapshot in snapshots.values()]


def _is_the_same_file(one: Path, other: Path) -> bool:
    """An editor may reach it through a link."""
    return one.name.lower() == other.name.lower() and one.resolve() == other.resolve()
