"""What is known at a cursor."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from transpot.base.arguments import writable
from transpot.files.formats.entries import Edit, Entry
from transpot.files.formats.interface import State
from transpot.results import EntryAtCursor
from transpot.text.codes import CodedText
from transpot.text.plurals import categories

# As 12, u3, p1-s2 or P68C545-tu1. A longer number is a digest of the source and its meaning.
_SERIAL = re.compile(
    r"(?:[a-z]{0,2}[-_]?\d{1,7}(?:[-_.: ]|(?!\d))){1,6}"
    r"|(?:.{0,80}[-_.:/])?(?:tu|(?:trans-?)?unit|seg(?:ment)?|id|msg|row|para|str(?:ing)?|text|item)[-_]?\d{1,7}",
    re.I,
)


def context_of(key: str) -> str:
    """Gives the key, unless that only numbers its segment: unit 2 of one document has nothing to do with another's."""
    return "" if _SERIAL.fullmatch(key) else key


class Role(Enum):
    SOURCE = "source"
    TARGET = "target"
    # Running text, in either language.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Original:
    """A source to translate, and what tells it from others with the same text."""

    source: CodedText
    key: str = ""
    form: str = ""
    # The source of the entry before it.
    previous: str = ""
    # Whether it comes from a file of entries, so that it lacks the codes which it does not show. Running text does not.
    shows_codes: bool = False
    # That of its translation, where its file names one.
    locale: str = ""

    @classmethod
    def of(cls, raw: str, entry: Entry, previous: Entry | None) -> "Original":
        """The forms of a plural follow one another, which says nothing of their place."""
        source = entry.coded_source(raw)
        before = writable(previous.source_text(raw).strip()) if previous and not entry.form else ""
        return cls(replace(source, text=writable(source.text)), entry.key, entry.form, before, shows_codes=True)

    @property
    def context(self) -> str:
        return context_of(self.key)

    def usable_forms(self) -> tuple[str, ...]:
        """Names the forms whose pairs may stand for it, if it is a plural's. The empty name is that of no plural."""
        if self.form == "many" and self.locale and self.form not in categories(self.locale):
            # Only a million takes it, and most formats have `other` for that.
            return "many", "other", ""
        return (self.form, "") if self.form in ("one", "other") else (self.form,)


@dataclass(frozen=True)
class EditedEntry:
    """The entry being edited, which is never its own match. Its stored line may be off by `drift`."""

    original: Original
    file: str
    line: int
    drift: int = 0


@dataclass(frozen=True)
class Segment:
    role: Role
    # The text that the cursor is in, without escapes.
    text: str
    # Where in the document each of its characters starts and ends.
    starts: Sequence[int]
    ends: Sequence[int]
    # Where the entry starts in the document.
    entry: int
    original: Original
    # The edit that makes a text the whole target, if the document has a place for one.
    write: Callable[[CodedText], Edit | None] = lambda text: None
    # Text as it must be written at the cursor.
    escape: Callable[[str], str] = str
    # Inline markup of the source that the target still lacks.
    codes: Sequence[str] = ()
    # The text of the side that the cursor is not in.
    opposite: str = ""
    state: State = State.DONE
    # The edits outside the target that mark it as a draft, where the format can.
    draft_marks: Callable[[], list[Edit]] = list

    @property
    def source(self) -> str:
        return self.original.source.text

    def as_entry(self) -> EntryAtCursor:
        """Running text with no twin counts as a source."""
        source, target = (self.source, self.text) if self.role is Role.TARGET else (self.text, self.opposite)
        state = "done" if self.state is State.DONE else "draft"
        return EntryAtCursor(source, target, self.original.key, state if target.strip() else "empty")

    def index(self, offset: int) -> int:
        """How many characters of `text` lie before an offset in the document."""
        return bisect_left(self.starts, offset)

    def stretch(self, start: int, end: int) -> tuple[int, int]:
        """The offsets in the document of a part of `text` that is not empty."""
        return self.starts[start], self.ends[end - 1]
