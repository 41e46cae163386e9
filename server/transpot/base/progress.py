"""How far a long job has come."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    stage: str
    # Of the whole job, from 0 to 1.
    share: float

    def __str__(self) -> str:
        return f"{self.stage}, {self.share:.0%}"
