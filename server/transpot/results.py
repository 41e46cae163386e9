"""What the engine answers: plain data, with offsets in code points, end exclusive."""

from dataclasses import dataclass, is_dataclass
from typing import Any, TypeAlias

Span: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Example:
    source: str
    target: str
    source_spans: tuple[Span, ...]
    target_spans: tuple[Span, ...]
    file: str
    line: int


@dataclass(frozen=True)
class Translation:
    text: str
    count: int
    score: float
    origin: str
    variants: tuple[str, ...]
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class Lookup:
    query: str
    occurrences: int
    sampled: bool
    translations: tuple[Translation, ...]
    # Occurrences in which no translation was spotted.
    unspotted: tuple[Example, ...] = ()
    # For a query that was not found: its longest parts that were.
    parts: tuple["Lookup", ...] = ()


@dataclass(frozen=True)
class Hover(Lookup):
    span: Span = (0, 0)
    # Where the term is a phrase: the word at the offset, by itself.
    word: Lookup | None = None


@dataclass(frozen=True)
class Status:
    ready: bool
    pairs: int
    files: int = 0
    source: str | None = None
    target: str | None = None
    # What is being done, or what went wrong.
    message: str | None = None


def plain(value: Any) -> Any:
    """A result as dicts and lists, ready for JSON."""
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, str | int | float) or not is_dataclass(value):
        return value
    return {name: plain(field) for name, field in vars(value).items()}
