"""An entry is a segment as its file holds it: where its sides lie, and how they are escaped."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, Self, TypeAlias

from transpot.files.core.escaping import Escaping, Spans
from transpot.results import Span
from transpot.segment import OWN, Provenance, Segment, State
from transpot.text.codes import CodedText
from transpot.text.edits import Edit, Fault

# Takes an offset and what is wrong there.
Complain: TypeAlias = Callable[[int, str], None]
# A stretch of the text, and what replaces it before and after a translation.
Vacancy: TypeAlias = tuple[int, int, str, str]


class PastLimit(Exception):
    """A text cannot be read on from an offset."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset


def ignore(offset: int, message: str) -> None:
    """A `Complain` that tells nobody."""


class EntryState(Enum):
    """What a file says of a translation."""

    DONE = auto()
    # It wants review. It gives a pair, which ranks below the others.
    REVIEW = auto()
    # It is fuzzy, new, rejected or damaged, and gives no pair.
    UNFINISHED = auto()


@dataclass(slots=True)
class Entry:
    """Its offsets are of the text that it was parsed from. A side that is absent, or in another file, has no spans.

    A format keeps what else it needs for writing in a subclass.
    """

    start: int
    source: Spans
    target: Spans
    escaping: Escaping
    state: EntryState = EntryState.DONE
    # Where the target has no spans: how to give it some.
    vacancy: Vacancy | None = None
    # The next seven are as in `Segment`.
    key: str = ""
    form: str = ""
    part: str = ""
    date: int = 0
    author: str = ""
    provenance: Provenance = OWN
    has_context: bool = False
    # Whether the file says that it is not to be translated.
    is_locked: bool = False
    # A side that lies in another file.
    twin_source: CodedText | None = None
    twin_target: CodedText | None = None
    # Where entries share some spans of their targets: the one that is this entry's own.
    own: Span | None = None
    _segment: Segment | None = field(default=None, init=False, repr=False, compare=False)

    def moved(self, by: int) -> Self:
        """Changes its offsets, and gives itself."""
        self.start += by
        self.source = moved(self.source, by)
        self.target = moved(self.target, by)
        self.own = self.own and (self.own[0] + by, self.own[1] + by)
        self.vacancy = self.vacancy and (self.vacancy[0] + by, self.vacancy[1] + by, *self.vacancy[2:])
        return self

    def segment(self, raw: str) -> Segment:
        """Reads it. The result says nothing of its place, and so holds wherever its text moves to."""
        if self._segment is None:
            source = self.coded_source(raw)
            target = self.twin_target or self.coded_target(raw)
            if self.faults(raw):
                state = State.DRAFT
            elif target.text.strip() or target.tags():
                state = State.DONE if self.state is EntryState.DONE else State.DRAFT
            else:
                state = State.EMPTY
            self._segment = Segment(
                source.text,
                target.text,
                key=self.key,
                form=self.form,
                part=self.part,
                has_context=self.has_context,
                state=state,
                codes=(source.codes, target.codes),
                shows_codes=True,
            )
        return self._segment

    def message_start(self) -> int:
        """Gives an offset that is the same for entries which share one state, as the forms of a plural do."""
        return self.start

    def has_a_place(self) -> bool:
        """Says whether it is known where its target goes."""
        return bool(self.target or self.vacancy)

    def can_be_typed_in(self) -> bool:
        return bool(self.target)

    def target_span(self) -> Span:
        """Finds where its target's text starts and ends, or would be. The first string of a PO target may be empty."""
        if self.own:
            return self.own
        if self.target:
            filled = next((start for start, end in self.target if start < end), self.target[-1][0])
            return filled, self.target[-1][1]
        start = self.vacancy[0] if self.vacancy else self.start
        return start, start

    def place(self) -> tuple[object, ...]:
        """Gives the same for entries that have one target, as a language's only plural form is for two sources."""
        return *self.target, self.vacancy, self.part

    def gives_a_pair(self) -> bool:
        return self.state is not EntryState.UNFINISHED and bool(self.target and (self.source or self.twin_source))

    def source_text(self, raw: str) -> str:
        return self.twin_source.text if self.twin_source else self.escaping.text(raw, self.source)

    def target_text(self, raw: str) -> str:
        return self.escaping.text(raw, self.target)

    def most_characters(self, raw: str) -> int:
        in_twin = len(self.twin_source.text) if self.twin_source else 0
        return len(self.key) + in_twin + self.escaping.most_characters(raw, self.source + self.target)

    def coded_source(self, raw: str) -> CodedText:
        return self.twin_source or self.escaping.coded(raw, self.source)

    def coded_target(self, raw: str) -> CodedText:
        return self.escaping.coded(raw, self.target)

    def may_have_codes(self, raw: str) -> bool:
        if self.twin_source:
            return bool(self.twin_source.codes) or self.escaping.may_have_codes(raw, self.target)
        return self.escaping.may_have_codes(raw, self.source) or self.escaping.may_have_codes(raw, self.target)

    def faults(self, raw: str) -> list[Fault]:
        """Finds the syntax errors in its target."""
        return [fault.moved(start) for start, end in self.target for fault in self.escaping.faults(raw[start:end])]


class Filling(NamedTuple):
    """What is to be written into an entry. None leaves the text, or the state, as it is."""

    entry: Entry
    text: CodedText | None
    is_draft: bool | None = None
    # Whether a person gives the state, rather than pre-translation.
    is_reviewed: bool = True


def moved(spans: Spans, by: int) -> Spans:
    return [(start + by, end + by) for start, end in spans]


def target_edits(raw: str, fillings: Iterable[Filling]) -> list[Edit]:
    """Gives the edits that make each text its entry's whole target, where the file has a place for that."""
    edits: list[Edit] = []
    for entry, text, _, _ in fillings:
        start = entry.target[0][0] if entry.target else 0
        escaping = entry.escaping.translating(raw[slice(*entry.source[0])]) if entry.source else entry.escaping
        edits += raw_edits(entry, escaping.whole(text, raw[max(start - 1, 0) : start])) if text else ()
    return edits


def raw_edits(entry: Entry, written: str) -> list[Edit]:
    """Gives the edit for a target that is escaped already."""
    if entry.target:
        return [Edit(entry.target[0][0], entry.target[-1][1], written)]
    if entry.vacancy:
        start, end, before, after = entry.vacancy
        return [Edit(start, end, before + written + after)]
    return []
