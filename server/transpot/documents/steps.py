"""Going through a translation segment by segment: moving, writing a target, confirming, and marking drafts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice

from transpot.documents.document import Document
from transpot.documents.outline import Outline, Row
from transpot.documents.stubs import Stub
from transpot.errors import TranspotError
from transpot.segment import State
from transpot.text.characters import LINE_END
from transpot.text.codes import CodedText
from transpot.text.edits import Edit
from transpot.text.rope import Rope

# So many segments that can be given no target are passed over in one step.
_MOST_TRIED = 20


@dataclass(frozen=True)
class Caret:
    """A cursor in one version of a document. Each step gives another."""

    document: Document
    offset: int
    # Of the segment there.
    number: int | None
    # What the translator should know of the last step.
    remark: str = ""
    # The targets that were made on arrival, oldest first. Those that were taken out stay, since Undo brings them back.
    stubs: tuple[Stub, ...] = ()

    @classmethod
    def at(cls, document: Document, offset: int) -> "Caret":
        return cls(document, offset, document.outline.at(offset))

    @property
    def text(self) -> Rope:
        return self.document.rope

    @property
    def outline(self) -> Outline:
        return self.document.outline

    def row(self) -> Row:
        if self.number is None:
            raise TranspotError("There is no entry here." if self.outline else "This file has no entries.")
        return self.outline[self.number]

    def state(self) -> State | None:
        return None if self.number is None else self.row().segment.state

    def edited(self, edits: Iterable[Edit]) -> "Caret":
        """With the file's own line ends. The cursor stays in its text, or goes to the end of what replaces that."""
        line_end = self.document.line_end
        edits = [edit.with_line_end(line_end) for edit in edits]
        offset = max([self.offset, *(edit.end for edit in edits if edit.start <= self.offset)])
        offset += sum(len(edit.text) - (edit.end - edit.start) for edit in edits if edit.start <= self.offset)
        if all(edit.text == self.text[edit.start : edit.end] for edit in edits):
            return replace(self, offset=offset)
        return replace(Caret.at(self.document.edited(edits), offset), stubs=self.stubs)

    def edited_in_place(self, edits: Iterable[Edit]) -> "Caret":
        """As `edited`, for edits after which it is still at its segment, though that may have moved."""
        edited = replace(self.edited(edits), remark=self.remark)
        if self.number is None or edited.document is self.document:
            return edited
        identity = self.row().segment.id
        has_stayed = self.number < len(edited.outline) and edited.outline[self.number].segment.id == identity
        numbers = [self.number] if has_stayed else edited.outline.numbers_of(identity)
        return replace(edited, number=_nearest(numbers, self.number))


def _nearest(numbers: Iterable[int], number: int | None) -> int | None:
    return min(numbers, key=lambda other: abs(other - (number or 0)), default=None)


def _unfilled_stubs(caret: Caret) -> list[Stub]:
    """Finds the stubs with a member that is still empty. A long sitting leaves many others."""
    members = {member for stub in caret.stubs for member in stub.members}
    empty = set(caret.outline.empty_places(members).values()) if members else members
    return [stub for stub in caret.stubs if not empty.isdisjoint(stub.members)]


def without_stubs(caret: Caret) -> Caret:
    """Takes out the targets that were made on arrival and are still empty."""
    for stub in reversed(_unfilled_stubs(caret)):
        if removal := stub.removal(caret.document):
            closed = caret.edited_in_place([removal])
            before, after = caret.outline.counts(), closed.outline.counts()
            # Something may have been typed beside it that needs its brackets or its parent key.
            if (after.done, after.draft) == (before.done, before.draft):
                was_inside = removal.start <= caret.offset <= removal.end
                if was_inside and closed.number is None:
                    closed = replace(closed, number=min(closed.outline.numbers_of(stub.members[0]), default=None))
                caret = closed
    return caret


def for_saving(caret: Caret) -> Caret:
    """Leaves no empty key of ours. In a plural or an array that is half translated, the source's texts stand in."""
    caret = without_stubs(caret)
    return caret.edited_in_place({edit for stub in _unfilled_stubs(caret) for edit in stub.fallbacks(caret.document)})


def inherited_stubs(document: Document) -> tuple[Stub, ...]:
    """Finds the stubs of an earlier server: for the empty targets that the saved file lacks, what would be made."""
    ids = document.outline.empty_places().values()
    saved = document.as_saved()
    numbers = (number for identity in ids for number in saved.outline.numbers_of(identity))
    absent = islice((number for number in numbers if not saved.outline[number].has_a_target()), _MOST_TRIED)
    arrivals = (_arrived(Caret(saved, 0, number)) for number in absent)
    return tuple(dict.fromkeys(stub for arrival in arrivals if arrival for stub in arrival.stubs))


def moved(caret: Caret, backward: bool, is_any: bool) -> Caret:
    """Goes to the next empty target or draft, round the file. If `is_any`, to the next segment."""
    closed = without_stubs(caret)
    if closed.document is not caret.document and closed.number is not None and caret.state() is State.EMPTY:
        closed = replace(closed, offset=closed.row().target()[0])
    caret = closed
    outline = caret.outline
    if not outline:
        raise TranspotError("This file has no entries.")
    # From a segment's source or comments, its own target is still ahead.
    is_before = caret.number is not None and caret.offset < caret.row().target()[0]
    start = None if is_before and not (backward or is_any) else caret.number
    order = list(islice(outline.order_from(start, caret.offset, backward, is_any), _MOST_TRIED))
    for number in order:
        if arrival := _arrived(replace(caret, offset=outline[number].target()[0], number=number)):
            return arrival
    return replace(caret, remark=_no_place(outline[order[0]]) if order else "Every entry is done.")


def in_target(caret: Caret) -> Caret:
    """From anywhere else in a segment, the cursor goes to the end of its target."""
    row = caret.row()
    if row.has_in_target(caret.offset):
        return caret
    arrival = _arrived(replace(caret, offset=row.target()[1]) if row.has_a_target() else without_stubs(caret))
    if arrival is None:
        raise TranspotError(_no_place(row))
    return arrival


def _no_place(row: Row) -> str:
    return f"No place can be made for “{row.segment.key}”. Add it to the file by hand."


def _arrived(caret: Caret) -> Caret | None:
    """Gives the segment a target to type in. None if it can be given none."""
    row = caret.row()
    if row.entry.can_be_typed_in():
        return caret
    edits = caret.document.set_target(row, CodedText(""))
    if not edits:
        return None
    opened = caret.document.edited(edits)
    outline = opened.outline
    # A language may have no use for the source's form.
    alike = (
        outline.numbers_of(row.segment.id)
        or outline.within(edits[-1].start, edits[-1].start + len(edits[-1].text))[-1:]
    )
    number = _nearest(alike, caret.number)
    if number is None:
        return None
    offset = outline[number].target()[0]
    if not outline[number].has_a_target() and row.entry.vacancy:
        # An empty text is none at all in subtitles.
        offset = row.target()[0] + len(LINE_END.sub(caret.document.line_end, row.entry.vacancy[2]))
    stub = Stub.made(caret.document, row, edits, opened, outline[number])
    earlier = (other for other in caret.stubs if other != stub and other.only_in is None)
    return Caret(opened, offset, number, caret.remark, (*earlier, stub))


def with_target(caret: Caret, text: CodedText | None, state: State | None = None) -> Caret:
    """Writes the segment's target and its state, and reads them back. Raises `TranspotError` if they do not hold."""
    if text and not caret.row().has_a_place():
        if text.is_empty():
            return caret
        # The other forms of its plural come too, and are stubs.
        caret = _arrived(caret) or caret
    row = caret.row()
    written = caret.edited_in_place(caret.document.set_target(row, text, state))
    if text is None:
        return written
    if written.number is not None and not written.row().has_a_place():
        raise TranspotError(_no_place(row))
    # Some formats cannot keep each kind of white space.
    is_kept = written.number is not None and "".join(written.row().segment.target.split()) == "".join(text.text.split())
    if not is_kept or written.row().faults():
        raise TranspotError("This text cannot be written in this file's format, so nothing was changed.")
    return replace(written, offset=written.row().target()[1])


def confirmed(caret: Caret) -> Caret:
    caret = _escaped(caret)
    if caret.state() is State.EMPTY:
        return replace(caret, remark="The last entry is empty, so it was not confirmed.")
    result = with_target(caret, None, State.DONE)
    if result.state() is State.DRAFT and caret.row().decides_its_state():
        return replace(result, remark="The last entry stays a draft: it is damaged, or a copy of its source.")
    return result


def drafted(caret: Caret) -> Caret:
    caret = _escaped(caret)
    if caret.state() is State.EMPTY:
        raise TranspotError("This entry is empty. Type a translation first.")
    return _as_a_draft(caret, None)


def translated(caret: Caret, text: CodedText, state: State) -> Caret:
    """Gives the segment a whole target and a state. A target with no text is empty, whatever the state."""
    is_blank = not (text.text.strip() or text.tags())
    if state is State.EMPTY and not is_blank:
        raise TranspotError("state: a target that has a text is a draft, or done.")
    if is_blank:
        return with_target(caret, text)
    new = None if text == caret.row().segment.coded_target else text
    return _as_a_draft(caret, new) if state is State.DRAFT else with_target(caret, new, State.DONE)


def _as_a_draft(caret: Caret, text: CodedText | None) -> Caret:
    """Raises `TranspotError` rather than leave a draft that passes for done."""
    result = with_target(caret, text, State.DRAFT)
    if result.state() is State.DONE:
        raise TranspotError("This format has no way to mark a draft.")
    return result


def _escaped(caret: Caret) -> Caret:
    """Escapes what was typed into the target. Raises `TranspotError` if a syntax error is left."""
    # One escape may bring another to light: Android's quotes hide its apostrophes.
    for _ in range(2):
        caret = caret.edited_in_place(caret.row().escaped(caret.offset))
    if faults := caret.row().faults():
        raise TranspotError(f"This entry has a syntax error: {faults[0].message}")
    return caret
