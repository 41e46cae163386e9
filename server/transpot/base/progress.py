"""How far a long job has come, and who is told."""

from collections.abc import Callable
from dataclasses import dataclass

from transpot.errors import TranspotError


@dataclass(frozen=True)
class Progress:
    stage: str
    # Of the whole job, from 0 to 1.
    share: float

    def __str__(self) -> str:
        return f"{self.stage}, {self.share:.0%}"


@dataclass(frozen=True)
class Listener:
    """Is called from background threads."""

    progress: Callable[[Progress], None] = lambda progress: None
    warning: Callable[[str], None] = lambda message: None
    # After each job that may have shown progress, such as a change of the index, with what went wrong.
    settled: Callable[[TranspotError | None], None] = lambda error: None
    # Once a new index answers.
    changed: Callable[[], None] = lambda: None
