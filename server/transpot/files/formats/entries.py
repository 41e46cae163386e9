"""Formats that people edit. One parse gives pairs for the index, and positions for the editor."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import regex

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.formats import chunks, decoding, expansion
from transpot.files.formats.characters import LINE_END
from transpot.files.formats.constraints import UNCONSTRAINED, Constraints, may_state_a_limit, stated_limit
from transpot.files.formats.escaping import Escaping, Fault, Spans
from transpot.files.formats.inline_codes import numbered_as
from transpot.files.formats.interface import OWN, File, Format, Pair, Provenance, State
from transpot.files.formats.notes import Note
from transpot.text.codes import CodedText

# Takes an offset and what is wrong there.
Complain: TypeAlias = Callable[[int, str], None]
# A stretch of the text, and what replaces it before and after a translation.
Vacancy: TypeAlias = tuple[int, int, str, str]
# A boundary is known by at most this many characters after it.
_LOOK_AHEAD = 32
_WIDEST_WINDOW = 10 * SEGMENT_CHARACTERS


class PastLimit(Exception):
    """A text cannot be read on from an offset."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset


def ignore(offset: int, message: str) -> None:
    """A `Complain` that tells nobody."""


class Edit(NamedTuple):
    """A stretch of a file's text, and what replaces it."""

    start: int
    end: int
    text: str

    def moved(self, by: int) -> "Edit":
        return Edit(self.start + by, self.end + by, self.text)

    def with_line_end(self, line_end: str) -> "Edit":
        return self._replace(text=LINE_END.sub(line_end, self.text))


def applied(text: str, edits: Iterable[Edit]) -> str:
    """The edits do not overlap. Those that insert at one place keep their order."""
    pieces = []
    at = 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[at : edit.start], edit.text]
        at = edit.end
    return "".join([*pieces, text[at:]])


@dataclass(slots=True)
class Entry:
    """A source and the place of its translation. A side that is absent, or in another file, has no spans."""

    start: int
    source: Spans
    target: Spans
    escaping: Escaping
    state: State = State.DONE
    # Where the target has no spans: how to give it some.
    vacancy: Vacancy | None = None
    key: str = ""
    # The next four are as in `Pair`.
    form: str = ""
    date: int = 0
    author: str = ""
    provenance: Provenance = OWN
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    # Whether the file says that it is not to be translated.
    is_locked: bool = False
    # A side that lies in another file.
    twin_source: CodedText | None = None
    twin_target: CodedText | None = None
    # Of a table: the whole row.
    cells: Spans | None = None
    # Where entries share some spans of their targets: the one that is this entry's own.
    own: tuple[int, int] | None = None
    # In XLIFF: the name of its segment within the unit, and the unit's segmented source if the target has no marks.
    mid: str = ""
    segmented: Spans = field(default_factory=list)

    def moved(self, by: int) -> "Entry":
        """Itself, with other offsets."""
        self.start += by
        self.source = [(start + by, end + by) for start, end in self.source]
        self.target = [(start + by, end + by) for start, end in self.target]
        self.cells = self.cells and [(start + by, end + by) for start, end in self.cells]
        self.own = self.own and (self.own[0] + by, self.own[1] + by)
        if self.segmented:
            self.segmented = [(start + by, end + by) for start, end in self.segmented]
        self.vacancy = self.vacancy and (self.vacancy[0] + by, self.vacancy[1] + by, *self.vacancy[2:])
        return self

    def has_a_place(self) -> bool:
        """Whether it is known where its target goes."""
        return bool(self.target or self.vacancy)

    def place(self) -> tuple[object, ...]:
        """The same for entries that have one target, as a language's only plural form is for two sources."""
        return *self.target, self.vacancy, self.mid

    def gives_a_pair(self) -> bool:
        return self.state is not State.UNFINISHED and bool(self.target and (self.source or self.twin_source))

    def source_text(self, raw: str) -> str:
        return self.twin_source.text if self.twin_source else self.escaping.text(raw, self.source)

    def target_text(self, raw: str) -> str:
        return self.twin_target.text if self.twin_target else self.escaping.text(raw, self.target)

    def most_characters(self, raw: str) -> int:
        in_twin = len(self.twin_source.text) if self.twin_source else 0
        return len(self.key) + in_twin + self.escaping.most_characters(raw, self.source + self.target)

    def coded_source(self, raw: str) -> CodedText:
        is_a_whole_unit = self.segmented and not self.mid
        return self.twin_source or self.escaping.coded(raw, self.segmented if is_a_whole_unit else self.source)

    def coded_target(self, raw: str) -> CodedText:
        return self.escaping.coded(raw, self.target)

    def may_have_codes(self, raw: str) -> bool:
        if self.twin_source:
            return bool(self.twin_source.codes) or self.escaping.may_have_codes(raw, self.target)
        return self.escaping.may_have_codes(raw, self.source) or self.escaping.may_have_codes(raw, self.target)

    def faults(self, raw: str) -> list[Fault]:
        """Finds the syntax errors in its target."""
        return [fault.moved(start) for start, end in self.target for fault in self.escaping.faults(raw[start:end])]


@dataclass(frozen=True)
class Filling:
    """A translation for an entry."""

    entry: Entry
    text: CodedText
    is_draft: bool


def leave_a_draft(raw: str, fillings: Sequence[Filling], entries: Iterable[Entry]) -> bool:
    """For the entries that share one state: whether any gets a draft, has one already, or stays empty."""
    filled = {filling.entry.place() for filling in fillings}
    others = (entry for entry in entries if entry.place() not in filled and not entry.is_locked)
    is_unfinished = any(entry.state is not State.DONE or entry.coded_target(raw).is_empty() for entry in others)
    return is_unfinished or any(filling.is_draft for filling in fillings)


def target_edit(raw: str, entry: Entry, text: CodedText) -> Edit | None:
    """The edit that makes a text an entry's whole target. None if the file has no place for it, or locks it."""
    if entry.is_locked:
        return None
    start = entry.target[0][0] if entry.target else 0
    escaping = entry.escaping.translating(raw[slice(*entry.source[0])]) if entry.source else entry.escaping
    return raw_edit(entry, escaping.whole(text, raw[max(start - 1, 0) : start]))


def target_edits(raw: str, fillings: Iterable[Filling]) -> list[Edit]:
    return [edit for filling in fillings if (edit := target_edit(raw, filling.entry, filling.text))]


def raw_edit(entry: Entry, written: str) -> Edit | None:
    """The same for a target that is escaped already."""
    if entry.target:
        return Edit(entry.target[0][0], entry.target[-1][1], written)
    if entry.vacancy:
        start, end, before, after = entry.vacancy
        return Edit(start, end, before + written + after)
    return None


class Syntax(ABC):
    """How one file writes its entries."""

    # Matches, with no width, where an entry may start.
    boundary: str
    # Whether the file can say that a translation is a draft.
    has_drafts = False
    # What goes on with a translation on the file's next line, and adds nothing to its text.
    continuation = ""

    @abstractmethod
    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """The entries of a text that starts and ends at boundaries. It may be damaged or half-typed."""

    def bounded_entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        """For a reader that keeps them all."""
        room = expansion.allowance(len(text) + self.twin_length())
        for entry in self.entries(text, complain):
            room -= entry.most_characters(text)
            if room < 0:
                return complain(entry.start, expansion.TOO_MUCH)
            yield entry

    def twin_length(self) -> int:
        """Of the other file that its entries are made of, if there is one."""
        return 0

    def entries_near(self, text: str, offset: int) -> Iterator[Entry]:
        """At least those that hold an offset of a whole file."""
        start, end = self.window(text, offset)
        if end - start <= _WIDEST_WINDOW:
            yield from (entry.moved(start) for entry in self.entries(text[start:end], ignore))

    def pairs(self, raw: str, entry: Entry, line: int, complain: Complain) -> Iterable[Pair]:
        pair = Pair("", "", line, key=entry.key, form=entry.form, date=entry.date, author=entry.author)
        pair.provenance = entry.provenance | Provenance.UNCONFIRMED if entry.state is State.REVIEW else entry.provenance
        if not entry.may_have_codes(raw):
            pair.source = entry.source_text(raw)
            pair.target = entry.target_text(raw)
            return (pair,)
        source = entry.coded_source(raw).stripped()
        target = entry.coded_target(raw).stripped()
        pair.source = source.text
        pair.target = target.text
        if source.tags() or target.tags():
            pair.codes = tuple(source.tags()), numbered_as(source.tags(), target.tags())
        return (pair,)

    def targets(self, text: str, complain: Complain) -> Iterator[Entry]:
        """Of a whole file: one entry for each segment that has a translation or wants one."""
        return (entry for entry in self.bounded_entries(text, complain) if not entry.is_locked)

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        """The edits that write translations into some of `targets`, in their order, and mark the drafts."""
        return target_edits(text, fillings)

    def opened(self, text: str, entry: Entry) -> list[Edit]:
        """The edits that give one of `targets` an empty translation to type in, where it has none."""
        edit = target_edit(text, entry, CodedText(""))
        return [edit] if edit else []

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        """The edits that say that a translation is a draft, or that it is confirmed."""
        return []

    def typed(self, text: str, entry: Entry, cursor: int) -> list[Edit]:
        """The edits that escape what a translator has typed into a target."""
        source = entry.coded_source(text)
        return [
            Edit(*span, new).moved(start)
            for start, end in entry.target
            for span, new in entry.escaping.typed(text[start:end], source)
        ]

    def sharing_a_state(self, text: str, entry: Entry) -> list[Entry]:
        """In order, with itself: the entries that `marked` marks together."""
        near = self.entries_near(text, entry.start + 1)
        return [other for other in near if other.start == entry.start and other.has_a_place()]

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return ()

    def constrained(self, text: str, complain: Complain) -> Iterator[tuple[Entry, Constraints]]:
        """The entries of a whole file, each with what the file asks of its translation.

        `complain` is also told what we can read in the file's structure, and the format's own tools refuse.
        """
        has_limits = may_state_a_limit(text)
        for entry in self.bounded_entries(text, complain):
            limit = stated_limit(self.notes(text, entry)) if has_limits and entry.target else None
            yield entry, Constraints(limit=limit) if limit else UNCONSTRAINED

    def rewrapped(self, text: str, start: int, end: int) -> Iterable[Edit]:
        """The edits that lay out the entries which a stretch touches, as the format's own tools do."""
        return ()

    def refusal(self, text: str) -> tuple[int, str] | None:
        """Where a text passes a limit, and which."""
        return None

    def is_cut_off(self, end: str) -> bool:
        return False

    def state(self) -> str:
        """What earlier text has left that bears on later entries."""
        return ""

    def skim(self, text: str) -> None:  # noqa: B027 - most syntaxes have no state
        """Brings the state past a text whose entries are not wanted."""

    def language_at(self, text: str, offset: int) -> str | None:
        """In a file of many languages: the one at an offset."""
        return None

    def boundary_before(self, text: str, offset: int) -> int:
        """The last boundary at or before an offset."""
        boundaries = regex.compile(self.boundary, regex.M | regex.REVERSE).finditer(text, 0, offset + _LOOK_AHEAD)
        return next((boundary.start() for boundary in boundaries if boundary.start() <= offset), 0)

    def window(self, text: str, offset: int) -> tuple[int, int]:
        """A stretch around an offset that can be parsed by itself."""
        following = regex.compile(self.boundary, regex.M).search(text, offset + 1)
        return self.boundary_before(text, max(offset - 1, 0)), following.start() if following else len(text)

    def cut(self, text: str) -> int:
        """How much of a text can be parsed before more of it is read."""
        return self.boundary_before(text, len(text) - 1)


class EditableFormat(Format):
    @abstractmethod
    def syntax(self, file: File, head: str) -> Syntax:
        """The syntax of a file whose text starts with `head`."""

    def pairs(self, file: File) -> Iterator[Pair]:
        return parsed(file, self.syntax(file, decoding.head(file)))


def parsed(file: File, syntax: Syntax) -> Iterator[Pair]:
    fresh = ((*chunk, None) for chunk in chunks.chunks(file, syntax.cut, syntax.boundary))
    for text, line, after, known in chunks.with_known(file) if file.known else fresh:
        if known and known.state == syntax.state():
            syntax.skim(text)
            file.on_known(known, line)
            continue
        if file.on_chunk:
            file.on_chunk(chunks.described(text, line, after, syntax.state()))
        yield from chunk_pairs(file, syntax, text, line, chunks.is_last(after))


class LineCounter:
    """The lines of offsets in a text. It is quick for offsets that come in order."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self._text = text
        self._line = first_line
        self._counted = 0

    def at(self, offset: int) -> int:
        self._line += self._text.count("\n", self._counted, offset) - self._text.count("\n", offset, self._counted)
        self._counted = offset
        return self._line


def chunk_pairs(file: File, syntax: Syntax, text: str, first_line: int, is_last: bool) -> Iterator[Pair]:
    lines = LineCounter(text, first_line)
    warned = False

    def complain(offset: int, message: str) -> None:
        nonlocal warned
        warned = True
        file.warn(lines.at(offset), message)

    refusal = syntax.refusal(text)
    for entry in syntax.entries(text[: refusal[0]] if refusal else text, complain):
        if entry.gives_a_pair():
            yield from syntax.pairs(text, entry, lines.at(entry.start), complain)
    if refusal:
        raise file.error(lines.at(refusal[0]), refusal[1])
    if is_last and not warned and syntax.is_cut_off(text):
        complain(len(text.rstrip()), "the file ends before its last element is closed. It may have been cut off.")
