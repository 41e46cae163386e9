"""Lowers the counts that a caller asks for to their ceilings, and says so in the result."""

from dataclasses import dataclass, replace
from typing import TypeVar

from transpot.base.arguments import check_counts
from transpot.base.limits import RESULTS
from transpot.results import Bounded, Clamp

Result = TypeVar("Result", bound=Bounded)


@dataclass(frozen=True)
class Counts:
    limit: int
    examples: int
    clamped: tuple[Clamp, ...]

    @classmethod
    def of(cls, limit: int, examples: int = 0, ceiling: int = RESULTS) -> "Counts":
        asked = {"limit": limit, "examples": examples}
        check_counts(**asked)
        clamped = tuple(Clamp(name, ceiling) for name, count in asked.items() if count > ceiling)
        return cls(min(limit, ceiling), min(examples, ceiling), clamped)

    def noted_in(self, result: Result) -> Result:
        return replace(result, clamped=self.clamped) if self.clamped else result
