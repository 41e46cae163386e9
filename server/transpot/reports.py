"""What the jobs on whole files and folders report. Plain data, as in `transpot.results`, but not public."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from transpot.results import Bounded, Severity, Span, Translation
from transpot.text.languages import Languages


@dataclass(frozen=True)
class FileFinding:
    file: str
    # From 1, in code points. The end is exclusive.
    line: int
    column: int
    end_line: int
    end_column: int
    check: str
    severity: Severity
    message: str
    name: str


@dataclass(frozen=True)
class CheckReport:
    pairs: int
    # What could not be read: files, or parts of them.
    faults: tuple[str, ...]
    findings: Iterator[FileFinding]


@dataclass(frozen=True)
class ListedTerm:
    """The translations' counts stand for all occurrences, also where only a sample was examined."""

    source: str
    occurrences: int
    translation: Translation
    rivals: tuple[Translation, ...]


@dataclass(frozen=True)
class TermList(Bounded):
    languages: Languages
    terms: tuple[ListedTerm, ...]


@dataclass(frozen=True)
class Multiword:
    span: Span
    # Each wording with its probability, likeliest first.
    translations: Mapping[str, float]


@dataclass(frozen=True)
class MarkedSentence:
    text: str
    multiwords: tuple[Multiword, ...]


@dataclass(frozen=True)
class AlignedSentences:
    """Sentences that translate each other, by number and as text. One side is empty where a sentence was omitted."""

    source_numbers: range
    target_numbers: range
    source: str
    target: str
    doubtful: bool


@dataclass(frozen=True)
class AlignedDocument:
    name: str
    beads: tuple[AlignedSentences, ...]


@dataclass(frozen=True)
class Alignment:
    languages: Languages
    # Of those that were paired up. One that cannot be read is left out of `documents`, with a warning.
    document_count: int
    documents: Iterator[AlignedDocument]


@dataclass(frozen=True)
class MethodScore:
    cases: int
    # By measure, in percent.
    figures: Mapping[str, float]


@dataclass(frozen=True)
class FileShare:
    """How many of the filled targets came from one file."""

    file: str
    is_reference: bool
    targets: int


@dataclass(frozen=True)
class Pretranslation:
    # In order: each stretch of the document, and what replaces it.
    edits: tuple[tuple[int, int, str], ...]
    # Targets that were empty, those that are now filled, and the drafts among those.
    empty: int
    filled: int
    drafts: int
    # 100% matches that would be drafts, in a format that cannot mark those.
    withheld: int
    # Matches that the file has no place or no characters for.
    unwritten: int
    # Sources with no word, which were copied.
    copied: int
    # Where the others came from, the largest share first.
    shares: tuple[FileShare, ...]


@dataclass(frozen=True)
class BandCount:
    band: str
    segments: int
    words: int
    characters: int


@dataclass(frozen=True)
class FileAnalysis:
    file: str
    bands: tuple[BandCount, ...]
    total: BandCount
    # What is done already, and is in no band.
    translated: BandCount


@dataclass(frozen=True)
class Analysis:
    source: str
    target: str
    # "words", or "characters" for a script without spaces.
    unit: str
    # Of all the files, as in `FileAnalysis`.
    bands: tuple[BandCount, ...]
    total: BandCount
    translated: BandCount
    files: tuple[FileAnalysis, ...]


@dataclass(frozen=True)
class CacheEntry:
    folder: Path
    about: str
    # In bytes, and in seconds since 1970.
    size: int
    used: float


@dataclass(frozen=True)
class CacheContents:
    folder: Path
    kept: tuple[CacheEntry, ...]
    removed: tuple[CacheEntry, ...]
