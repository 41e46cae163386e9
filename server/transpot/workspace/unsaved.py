"""Documents as an editor had them when a segment was last confirmed. The memory reads these in place of their files."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from transpot.documents.document import Document
from transpot.documents.identifying import saved_text
from transpot.files.core import archives
from transpot.files.discovery.inputs import Input


@dataclass(frozen=True)
class _Snapshot:
    file: Input
    document: Document
    # That of the saved file at the time. Once that is saved again, it is the later one.
    signature: str
    version: int


class UnsavedFiles:
    """Thread-safe."""

    def __init__(self) -> None:
        self._snapshots: dict[Path, _Snapshot] = {}
        self._lock = threading.Lock()
        # Grows with each change.
        self.version = 0

    def keep(self, file: Input, document: Document) -> None:
        signature = archives.signature([file.path])
        with self._lock:
            self._snapshots[file.path] = _Snapshot(file, document, signature, self.version)
            self.version += 1

    def version_of(self, path: Path) -> int:
        """Gives a number that changes whenever one file's document does."""
        snapshot = self._snapshots.get(path)
        return snapshot.version if snapshot else -1

    def forget(self, path: Path) -> bool:
        """Says whether there was one."""
        with self._lock:
            if self._snapshots.pop(path, None) is None:
                return False
            self.version += 1
            return True

    def laid_over(self, inputs: Sequence[Input]) -> list[tuple[Input, Document | None]]:
        """Gives each file with its document, if it has one. One that is no part of the memory joins it for now."""
        with self._lock:
            snapshots = dict(self._snapshots)
        current: list[tuple[Input, Document | None]] = []
        for file in inputs:
            path = next((path for path in snapshots if _is_the_same_file(path, file.path)), file.path)
            snapshot = snapshots.pop(path, None)
            if snapshot and snapshot.signature != archives.signature([file.path]):
                # Only the blocks that differ from the snapshot's are read.
                current.append((file, snapshot.document.as_saved() if saved_text(path) else None))
            else:
                # The copy reads its twin again.
                current.append((file, replace(snapshot.document) if snapshot else None))
        return [*current, *((snapshot.file, snapshot.document) for snapshot in snapshots.values())]


def _is_the_same_file(one: Path, other: Path) -> bool:
    """An editor may reach it through a link."""
    return one.name.lower() == other.name.lower() and one.resolve() == other.resolve()
