"""How one file writes its entries. The same parser streams a file for the index, and reads its blocks for an editor."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import regex

from transpot.files.core.entries import Complain, Entry, EntryState, Filling, target_edits
from transpot.files.core.inline_codes import numbered_as
from transpot.files.core.notes import may_state_a_limit, stated_limit
from transpot.results import Span
from transpot.segment import UNCONSTRAINED, Constraints, Note, Provenance, Segment
from transpot.text.edits import Edit, Fault, applied
from transpot.text.rope import Rope

# A boundary is known by at most this many characters after it.
_LOOK_AHEAD = 32
# Most entries lie within so many characters of any of their offsets.
_REACH = 2**13
NO_BOUNDARY = r"\A"


class Syntax(ABC):
    """A parser at one place in a file. Reading moves it on, and a shallow copy keeps the place.

    Each `text` is a part of the file that starts and ends at a boundary, unless a method says that it is all of it.
    """

    # Matches, with no width, where an entry may start.
    boundary = NO_BOUNDARY
    # Whether `skim` is enough to bring it past a text, so that entries need not be read until they are wanted.
    can_skim = True
    # Whether the file can say that a translation is a draft.
    has_drafts = False
    # What goes on with a translation on the file's next line, and adds nothing to its text.
    continuation = ""

    @abstractmethod
    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """Parses a text, which may be damaged or half-typed."""

    def state(self) -> str:
        """Gives all that the file's start and the earlier text have left that bears on later entries."""
        return ""

    def skim(self, text: str) -> None:  # noqa: B027 - most syntaxes have no state
        """Brings the state past a text whose entries are not wanted."""

    def may_end(self, text: str) -> bool:
        """Says of the text that it has just read whether that leaves nothing open, such as a comment."""
        return True

    def pairs(self, text: str, entry: Entry, line: int, complain: Complain) -> Iterable[Segment]:
        """Gives what the memory takes of an entry."""
        if entry.may_have_codes(text):
            sides = entry.coded_source(text).stripped(), entry.coded_target(text).stripped()
            source, target = (side.text for side in sides)
            codes = tuple(sides[0].tags()), numbered_as(sides[0].tags(), sides[1].tags())
        else:
            source, target, codes = entry.source_text(text), entry.target_text(text), ((), ())
        provenance = entry.provenance | Provenance.UNCONFIRMED if entry.state is EntryState.REVIEW else entry.provenance
        pair = Segment(
            source,
            target,
            line,
            provenance=provenance,
            key=entry.key,
            form=entry.form,
            has_context=entry.has_context,
            date=entry.date,
            author=entry.author,
            codes=codes,
        )
        return (pair,)

    def targets(self, text: str, entries: Iterable[Entry]) -> Iterable[Entry]:
        """Gives one entry for each segment that has a translation or wants one."""
        return (entry for entry in entries if not entry.is_locked)

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        """Gives the edits that fill entries of one message. `is_draft` is for the state that they share."""
        return target_edits(text, fillings)

    def prepared(self, text: Rope) -> list[Edit]:
        """Gives the edits that a whole file needs once it has a target."""
        return []

    def typed(self, text: str, entry: Entry, cursor: int) -> list[Edit]:
        """Gives the edits that escape what a translator has typed into a target."""
        source = entry.coded_source(text)
        return [
            Edit(*span, new).moved(start)
            for start, end in entry.target
            for span, new in entry.escaping.typed(text[start:end], source)
        ]

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return ()

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        """Gives what the file asks of each entry's translation.

        `complain` is told what we can read in the file's structure, and the format's own tools refuse.
        """
        has_limits = may_state_a_limit(text)
        for entry in entries:
            limit = stated_limit(self.notes(text, entry)) if has_limits and entry.target else None
            yield Constraints(limit=limit) if limit else UNCONSTRAINED

    def names(self, text: str, entries: Sequence[Entry]) -> dict[int, str]:
        """Gives what the format's own tools allow only once in a file, by its offset."""
        return {}

    def repeated(self, line: int) -> str:
        """Words the fault of a name that an earlier line has too."""
        return f"this entry is also on line {line}. Remove one."

    def strictly(
        self, text: str, faults: list[Fault], opening: str | None, is_last: bool
    ) -> tuple[list[Fault], str | None]:
        """Completes our own `faults` by those of the format's strict parser, which stops at its first.

        It also gives the next opening: a short text that leaves that parser as all before does.
        It is None once that has stopped.
        """
        return faults, opening

    def rewrapped(self, text: str, start: int, end: int) -> Iterable[Edit]:
        """Lays out the entries that a stretch of a whole file touches, as the format's own tools do."""
        return ()

    def refusal(self, text: str) -> tuple[int, str] | None:
        """Says where a text passes a limit, and which."""
        return None

    def has_text(self, text: str) -> bool:
        """Says whether a whole file has text where its entries belong, though none of them may be read."""
        return False

    def cut_off(self, end: str) -> str:
        """Says what is left open, if the file seems to go on after the text that it has read last."""
        return ""

    def boundary_before(self, text: str, offset: int) -> int:
        """Finds the last boundary at or before an offset."""
        if self.boundary == NO_BOUNDARY:
            return 0
        boundaries = _compiled(self.boundary, regex.REVERSE).finditer(text, 0, offset + _LOOK_AHEAD)
        return next((boundary.start() for boundary in boundaries if boundary.start() <= offset), 0)

    def boundary_after(self, text: str, offset: int) -> int:
        """Finds the first boundary at or after an offset, or else the text's end."""
        following = _compiled(self.boundary).search(text, offset) if self.boundary != NO_BOUNDARY else None
        return following.start() if following else len(text)

    def window(self, text: str, offset: int) -> Span:
        """Finds the boundaries around an offset."""
        return self.boundary_before(text, max(offset - 1, 0)), self.boundary_after(text, offset + 1)

    def around(self, text: Rope, offset: int) -> Span:
        """As `window`, in a whole file. It reads a stretch around the offset, and more only if that is too short."""
        reach = _REACH
        while self.boundary != NO_BOUNDARY:
            origin = max(offset - reach, 0)
            stretch = text[origin : offset + reach]
            start, end = self.window(stretch, offset - origin)
            if (start or not origin) and (end < len(stretch) or offset + reach >= len(text)):
                return origin + start, origin + end
            reach *= 4
        return 0, len(text)

    def cut(self, text: str) -> int:
        """Says how much of a text can be parsed before more of it is read."""
        return self.boundary_before(text, len(text) - 1)


@lru_cache(64)
def _compiled(boundary: str, flags: int = 0) -> regex.Pattern[str]:
    return regex.compile(boundary, regex.M | flags)


def blanked(text: str, faults: Iterable[Fault]) -> str:
    """Puts letters in place of the faults that have a fix, so that a strict parser reads on past them."""
    fixable = {fault.start: fault.end for fault in faults if fault.fix is not None}
    return applied(text, (Edit(start, end, "x" * (end - start)) for start, end in fixable.items()))
