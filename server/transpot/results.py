"""What the engine answers: plain data, with offsets in code points, end exclusive."""

import json
import re
from dataclasses import dataclass, field, is_dataclass
from typing import Any, Literal, TypeAlias

from transpot.text.codes import Code, Replacement

Span: TypeAlias = tuple[int, int]
# An error breaks a program. A warning is nearly always a slip. A note may well be a fair choice.
Severity: TypeAlias = Literal["error", "warning", "note"]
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
    # Whether it stands above more frequent ones because the sentences most like the context have it.
    fits_context: bool = False

    def explanation(self) -> str:
        """The glossary's note, or the context words that speak for a suggestion."""
        if self.note or not self.support:
            return self.note
        return "both near " + ", ".join(f"{source} → {target}" for source, target in self.support)


@dataclass(frozen=True)
class Clamp:
    """A parameter that was above its ceiling, and the value that was used."""

    parameter: str
    used: int


@dataclass(frozen=True)
class Bounded:
    """The result of a method that takes a `limit`."""

    clamped: tuple[Clamp, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class Lookup(Bounded):
    query: str
    occurrences: int
    sampled: bool
    translations: tuple[Translation, ...]
    # Occurrences in which no translation was spotted.
    unspotted: tuple[Example, ...] = ()
    # For a query that was not found: its longest parts that were.
    parts: tuple["Lookup", ...] = ()
    # How many occurrences the counts come from.
    examined: int = 0
    # For a query that was not found: how often the other language's side has it.
    other_side: int = 0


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
    # The target changed to suit the new source, where every difference could be carried over.
    repaired: str | None = None
    # The target as it is to be inserted: with what could be carried over, and with the new source's white space.
    insertion: str = ""
    # In an open document: the new source's inline codes, at their places in `insertion`.
    codes: tuple[Code, ...] = ()
    # "pair", "sentence" of a longer pair, or "joined" from its `parts`.
    origin: str = "pair"
    # What it covers of the new source.
    span: Span = (0, 0)
    parts: tuple["Match", ...] = ()
    key: str | None = None
    # Its plural form, as CLDR names it.
    form: str | None = None
    # As 2026-03-01.
    date: str | None = None
    author: str | None = None
    # How many pairs have this source and this target, and the other targets of this source.
    count: int = 1
    rivals: tuple[str, ...] = ()
    # Whether it has the new source's key, or follows the same segment.
    in_context: bool = False
    reference: bool = False
    needs_review: bool = False
    # Whether a machine has translated it, and whether a program has paired its two sides.
    machine: bool = False
    aligned: bool = False
    # Its target's locale, where that is not the one that is asked for.
    other_locale: str | None = None
    # Whether it holds a term that the glossary deprecates.
    deprecated: bool = False
    # Whether it is of another plural form than the entry being edited.
    other_form: bool = False
    # Whether the words of `insertion` are other than the target's.
    changed: bool = False
    # Whether it is an unchanged 100% match that nothing speaks against, and so may be written as done.
    sure: bool = False

    def doubts(self) -> list[str]:
        """Names what its provenance holds against it."""
        candidates = {
            "machine translation": self.machine,
            "needs review": self.needs_review and not self.machine,
            "aligned automatically": self.aligned,
            f"for {self.other_locale}": self.other_locale is not None,
            "reference": self.reference,
        }
        return [doubt for doubt, holds in candidates.items() if holds]


@dataclass(frozen=True)
class Matches(Bounded):
    matches: tuple[Match, ...]
    # For a segment of several sentences that has no 100% match: the best match of each sentence that has one.
    parts: tuple[Match, ...] = ()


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
    # Whether it was put together, so that no target of the memory holds it as it stands.
    composed: bool = False
    # As in `Match`, at their places in `text`.
    codes: tuple[Code, ...] = ()


@dataclass(frozen=True)
class Completions(Bounded):
    completions: tuple[Completion, ...]


@dataclass(frozen=True)
class FormatCount:
    format: str
    files: int


@dataclass(frozen=True)
class PassedOver:
    """A file or folder that might have held translations, and is not read."""

    file: str
    reason: str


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
    # The files that are read.
    formats: tuple[FormatCount, ...] = ()
    passed_over: tuple[PassedOver, ...] = ()
    # While a text is tagged for its first sketch: the share that is done.
    tagged: float | None = None


@dataclass(frozen=True)
class PairCount:
    source: str
    target: str
    files: int


@dataclass(frozen=True)
class ReadFile:
    file: str
    format: str
    # "memory", "reference" or "glossary".
    role: str


@dataclass(frozen=True)
class Survey:
    """What a folder holds. Where the language pair is open, `message` says why, and all languages' files are listed."""

    source: str | None
    target: str | None
    message: str | None
    language_pairs: tuple[PairCount, ...]
    formats: tuple[FormatCount, ...]
    read: tuple[ReadFile, ...]
    passed_over: tuple[PassedOver, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Counts:
    """Of a file's entries."""

    done: int
    draft: int
    empty: int


@dataclass(frozen=True)
class Collocate:
    word: str
    count: int
    salience: float
    # As the two words mostly stand together, and how the memory translates that.
    phrase: str
    translation: str | None
    examples: tuple[Example, ...]
    # In a difference: the same for the other word, or the other files.
    other_count: int | None = None
    other_salience: float | None = None


@dataclass(frozen=True)
class Relation:
    name: str
    count: int
    collocates: tuple[Collocate, ...]


@dataclass(frozen=True)
class Similar:
    word: str
    score: float
    count: int


@dataclass(frozen=True)
class Sketch(Bounded):
    # The lemma.
    word: str
    tag: str
    count: int
    relations: tuple[Relation, ...]
    similar: tuple[Similar, ...] = ()
    # In a difference: what the word is compared with, and its count.
    other: str | None = None
    other_count: int | None = None
    # What a reader must know, such as that there is no tagger.
    note: str = ""


@dataclass(frozen=True)
class Line:
    left: str
    match: str
    right: str
    file: str
    line: int


@dataclass(frozen=True)
class Concordance(Bounded):
    query: str
    occurrences: int
    lines: tuple[Line, ...]
    note: str = ""


# What follows is for our own front ends. A field that is an iterator does its work as it is read.


@dataclass(frozen=True, order=True)
class Place:
    """One occurrence: its file's absolute path, its pair's line, and its text."""

    file: str
    line: int
    text: str


@dataclass(frozen=True)
class DocumentFinding:
    check: str
    # By which it is silenced.
    name: str
    message: str
    # In the document's text.
    span: Span
    severity: Severity
    # What certainly mends it: a title, and stretches of the document with what is to be written there.
    fix: str = ""
    edits: tuple[Replacement, ...] = ()

    def moved(self, by: int) -> "DocumentFinding":
        span = self.span[0] + by, self.span[1] + by
        edits = tuple(((start + by, end + by), text) for (start, end), text in self.edits)
        return DocumentFinding(self.check, self.name, self.message, span, self.severity, self.fix, edits)


@dataclass(frozen=True)
class PairFinding:
    check: str
    message: str
    # In the target.
    span: Span
    severity: Severity
    name: str


@dataclass(frozen=True)
class Findings:
    findings: tuple[PairFinding, ...]


def plain(value: Any) -> Any:
    """A result as dicts and lists, ready for JSON."""
    if isinstance(value, (tuple, list)):
        return [item if type(item) in _SCALARS else plain(item) for item in value]
    if not is_dataclass(value):
        return value
    return {name: item if type(item) in _SCALARS else plain(item) for name, item in vars(value).items()}


def json_line(value: object) -> str:
    """Plain data as one line of JSON."""
    return _ESCAPED.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(value, ensure_ascii=False)) + "\n"
