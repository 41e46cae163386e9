"""What the engine answers: plain data, with offsets in code points, end exclusive."""

import json
import re
from dataclasses import dataclass, is_dataclass
from typing import Any, TypeAlias

Span: TypeAlias = tuple[int, int]
# Valid in JSON as they are, but some readers split lines at these, terminals obey some, and UTF-8 lacks the last.
_ESCAPED = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_SCALARS = frozenset({str, int, float, bool})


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
    # What a glossary says of it: "approved" or "deprecated", and its note.
    status: str | None = None
    note: str = ""
    doubtful: bool = False
    # For one from comparable corpora: context words that it shares with the query, each in both languages.
    support: tuple[tuple[str, str], ...] = ()

    def explanation(self) -> str:
        """The glossary's note, or the context words that speak for a suggestion."""
        if self.note or not self.support:
            return self.note
        return "both near " + ", ".join(f"{source} → {target}" for source, target in self.support)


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
class Change:
    """A stretch of two sources compared. Its kind is "same", "removed" from the stored one, or "added"."""

    kind: str
    text: str


@dataclass(frozen=True)
class Match:
    source: str
    target: str
    score: int
    file: str
    line: int
    diff: tuple[Change, ...]
    # The target with numbers, placeholders and terms changed to suit the new source, where that could be done.
    repaired: str | None = None


@dataclass(frozen=True)
class Matches:
    matches: tuple[Match, ...]


@dataclass(frozen=True)
class Completion:
    """`text` replaces the prefix from `start` on."""

    text: str
    start: int
    # "prediction", "source" for a copy, "term", "glossary", "comparable", "match" or "repaired".
    origin: str
    example: Example | None = None
    match: Match | None = None
    note: str = ""


@dataclass(frozen=True)
class Completions:
    completions: tuple[Completion, ...]


@dataclass(frozen=True)
class Status:
    ready: bool
    pairs: int
    files: int = 0
    source: str | None = None
    target: str | None = None
    # What is being done, or what went wrong.
    message: str | None = None
    # The glossary's term pairs.
    terms: int = 0


def plain(value: Any) -> Any:
    """A result as dicts and lists, ready for JSON."""
    if isinstance(value, (tuple, list)):
        return [item if type(item) in _SCALARS else plain(item) for item in value]
    if not is_dataclass(value):
        return value
    return {name: field if type(field) in _SCALARS else plain(field) for name, field in vars(value).items()}


def json_line(value: object) -> str:
    """Plain data as one line of JSON."""
    return _ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False)) + "\n"
