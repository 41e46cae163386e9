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


def progress_only(on_progress: Callable[[Progress], None]) -> Report:
    """For a caller that has no use for early results."""

    def report(news: Progress | BuildResult) -> None:
        if isinstance(news, Progress):
            on_progress(news)

    return report


class Job(Protocol):
    def run(self, stem: Path, report: Report) -> BuildResult:
        """The names of its files start with `stem`."""
