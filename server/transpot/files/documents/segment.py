"""What is known at a cursor."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

from transpot.files.formats.interface import State
from transpot.results import EntryAtCursor


class Role(Enum):
    SOURCE = "source"
    TARGET = "target"
    # Running text, in either language.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class EditedEntry:
    """The entry being edited, which is never its own match. Its stored line may be off by `drift`."""

    file: str
    line: int
    drift: int = 0


@dataclass(frozen=True)
class Slot:
    """Where a whole translation goes: a stretch of the document, and how a text is written there."""

    start: int
    end: int
    written: Callable[[str], str]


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
    source: str = ""
    target: Slot | None = None
    # Text as it must be written at the cursor.
    escape: Callable[[str], str] = str
    # Inline markup of the source that the target still lacks.
    codes: Sequence[str] = ()
    # The text of the side that the cursor is not in.
    opposite: str = ""
    key: str = ""
    state: State = State.DONE

    def as_entry(self) -> EntryAtCursor:
        """Running text with no twin counts as a source."""
        source, target = (self.source, self.text) if self.role is Role.TARGET else (self.text, self.opposite)
        state = "done" if self.state is State.DONE else "draft"
        return EntryAtCursor(source, target, self.key, state if target.strip() else "empty")

    def index(self, offset: int) -> int:
        """How many characters of `text` lie before an offset in the document."""
        return bisect_left(self.starts, offset)

    def stretch(self, start: int, end: int) -> tuple[int, int]:
        """The offsets in the document of a part of `text` that is not empty."""
        return self.starts[start], self.ends[end - 1]
