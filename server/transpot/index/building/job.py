"""What a builder is asked to do, and what it says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from transpot.base.progress import Progress


@dataclass(frozen=True)
class Built:
    """Files written by `store`, and a manifest of plain data for them all."""

    paths: tuple[Path, ...]
    manifest: Mapping[str, Any]


# A `Built` that is told before the end can be searched meanwhile.
Tell: TypeAlias = Callable[[Progress | Built], None]


class Job(Protocol):
    def run(self, stem: Path, tell: Tell) -> Built:
        """The names of its files start with `stem`."""
