"""What a builder is asked to do, and what it says."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Self, TypeAlias

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.index import store


@dataclass(frozen=True)
class BuildResult:
    """Files written by `store`, and a manifest of plain data for them all."""

    paths: tuple[Path, ...]
    manifest: Mapping[str, Any]

    @classmethod
    def written(cls, stem: Path, suffix: str, contents: Iterable[Mapping[str, Array]], **manifest: Any) -> Self:
        """Writes each set of arrays to a numbered file."""
        paths = []
        for number, arrays in enumerate(contents):
            paths.append(Path(f"{stem}.{number}{suffix}"))
            store.write(paths[-1], {}, arrays)
        return cls(tuple(paths), manifest)


# A `BuildResult` that is told before the end can be searched meanwhile.
Report: TypeAlias = Callable[[Progress | BuildResult], None]


class IndexingStopped(TranspotError):
    """The engine was closed before the build ended."""

    def __init__(self) -> None:
        super().__init__("Indexing was stopped.")


class Job(ABC):
    # Whether it is slow or large enough to be worth a process of its own.
    in_child: ClassVar[bool] = True

    @abstractmethod
    def run(self, stem: Path, report: Report) -> BuildResult:
        """Builds an index, in files whose names start with `stem`."""
