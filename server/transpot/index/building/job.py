"""What a builder is asked to do, and what it says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from transpot.base.progress import Progress
from transpot.errors import TranspotError


@dataclass(frozen=True)
class BuildResult:
    """Files written by `store`, and a manifest of plain data for them all."""

    paths: tuple[Path, ...]
    manifest: Mapping[str, Any]


# A `BuildResult` that is told before the end can be searched meanwhile.
Report: TypeAlias = Callable[[Progress | BuildResult], None]


class Stopped(TranspotError):
    def __init__(self) -> None:
        super().__init__("Indexing was stopped.")


class Job(Protocol):
    def run(self, stem: Path, report: Report) -> BuildResult:
        """Builds an index, in files whose names start with `stem`."""
