"""What a builder is asked to do, and what it says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from transpot.base.progress import Progress


@dataclass(frozen=True)
class BuildResult:
    """Files written by `store`, and a manifest of plain data for them all."""

    paths: tuple[Path, ...]
    manifest: Mapping[str, Any]


# A `BuildResult` that is told before the end can be searched meanwhile.
Report: TypeAlias = Callable[[Progress | BuildResult], None]


class Job(Protocol):
    def run(self, stem: Path, report: Report) -> BuildResult:
        """The names of its files start with `stem`."""
