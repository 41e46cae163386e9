"""Going through a translation entry by entry: moving, confirming, and marking drafts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice

from transpot.errors import TranspotError
from transpot.files.documents.outline import Outline, Stage, stage_of
from transpot.files.documents.stubs import Stub, identity_of, numbers_of
from transpot.files.documents.versions import difference
from transpot.files.formats.characters import LINE_END, line_end_of
from transpot.files.formats.entries import Edit, Entry, applied

# So many entries that can be given no target are passed over in one step.
_MOST_TRIED = 20


@dataclass(frozen=True)
class Caret:
    """A cursor in one version of a document. Each step gives another."""

    outline: Outline
    offset: int
    # Of the entry there.
    number: int | None
    # What the translator should know of the last step.
    remark: str = ""
    # The targets that were made on arrival, oldest first. Those that were taken out stay, since Undo brings them back.
    stubs: tuple[Stub, ...] = ()
    # The document before this step made a stub, so that taking that out again needs no parse.
    unopened: Outline | None = None

    @classmethod
    def at(cls, outline: Outline, offset: int) -> "Caret":
        return cls(outline, offset, outline.at(offset))

    @property
    def text(self) -> str:
        return self.outline.text

    def entry(self) -> Entry:
        if self.number is None:
            raise TranspotError("There is no entry here." if self.outline.entries else "This file has no entries.")
        return self.outline.entry(self.number)

    def edited(self, edits: Iterable[Edit]) -> "Caret":
        """With the file's own line ends. The cursor stays in its text, or goes to the end of what replaces that."""
        line_end = line_end_of(self.text)
        edits = [edit.with_line_end(line_end) for edit in edits]
        text = applied(self.text, edits)
        offset = max([self.offset, *(edit.end for edit in edits if edit.start <= self.offset)])
        offset += sum(len(edit.text) - (edit.end - edit.start) for edit in edits if edit.start <= self.offset)
        if text == self.text:
            return replace(self, offset=offset)
        document = self.outline.document
        outline = self.unopened
        if outline is None or outline.text != text:
            outline = self.outline.edited(document.edited(document.buffer.edited(*difference(self.text, text))))
        return Caret(outline, offset, outline.at(offset), stubs=self.stubs)

    def edited_in_place(self, edits: Iterable[Edit]) -> "Caret":
        """As `edited`, for edits after which it is still at its entry, though that may have moved."""
        edited = replace(self.edited(edits), remark=self.remark)
        if self.number is None or edited.outline is self.outline:
            return edited
        numbers = numbers_of(edited.outline, identity_of(self.outline, self.number))
        return replace(edited, number=min(numbers, key=lambda number: abs(number - (self.number or 0)), default=None))


def _unfilled_stubs(caret: Caret) -> list[Stub]:
    """Finds the stubs with a key that is still empty. A long sitting leaves many others, each costly to look for."""
    empty_keys = {caret.outline.entries[number].key for number in caret.outline.empty_places()} if caret.stubs else ()
    return [stub for stub in caret.stubs if any(key in empty_keys for key, *_ in stub.members)]


def without_stubs(caret: Caret) -> Caret:
    """Takes out the targets that were made on arrival and are still empty."""
    for stub in reversed(_unfilled_stubs(caret)):
        if removal := stub.removal(caret.outline):
            closed = caret.edited_in_place([removal])
            before, after = caret.outline.counts(), closed.outline.counts()
            # Something may have been typed beside it that needs its brackets or its parent key.
            if (after.done, after.draft) == (before.done, before.draft):
                was_inside = removal.start <= caret.offset <= removal.end
                lost_its_entry = was_inside and closed.number is None
                number = next(numbers_of(closed.outline, stub.members[0]), None) if lost_its_entry else closed.number
                caret = replace(closed, number=number)
    return caret


def for_saving(caret: Caret) -> Caret:
    """Leaves no empty key of ours. In a plural or an array that is half translated, the source's texts stand in."""
    caret = without_stubs(caret)
    edits = {edit for stub in _unfilled_stubs(caret) for edit in stub.fallbacks(caret.outline)}
    return caret.edited_in_place(edits)


def inherited_stubs(outline: Outline, saved: Outline) -> tuple[Stub, ...]:
    """Finds the stubs of an earlier server: for the empty targets that the saved file lacks, what would be made."""
    identities = (identity_of(outline, number) for number in outline.empty_places())
    numbers = (number for identity in identities for number in numbers_of(saved, identity))
    absent = islice((number for number in numbers if not saved.entries[number].target), _MOST_TRIED)
    arrivals = (_arrived(Caret(saved, 0, number)) for number in absent)
    return tuple(dict.fromkeys(stub for arrival in arrivals if arrival for stub in arrival.stubs))


def moved(caret: Caret, backward: bool, is_any: bool) -> Caret:
    """To the next empty target or draft, going round the file. If `is_any`, to the next entry."""
    closed = without_stubs(caret)
    if closed.outline is not caret.outline and closed.number is not None and caret.outline.is_empty(caret.number or 0):
        closed = replace(closed, offset=closed.outline.target(closed.number)[0])
    caret = closed
    outline = caret.outline
    if not outline.entries:
        raise TranspotError("This file has no entries.")
    # From an entry's source or comments, its own target is still ahead.
    is_before = caret.number is not None and caret.offset < outline.target(caret.number)[0]
    number = None if is_before and not (backward or is_any) else caret.number
    order = outline.order_from(number, caret.offset, backward, is_any)
    for number in order[:_MOST_TRIED]:
        if arrival := _arrived(Caret(outline, outline.target(number)[0], number, caret.remark, caret.stubs)):
            return arrival
    if order:
        key = outline.entry(order[0]).key
        return replace(caret, remark=f"No place can be made for “{key}”. Add it to the file by hand.")
    return replace(caret, remark="Every entry is done.")


def in_target(caret: Caret) -> Caret:
    """From anywhere else in an entry, the cursor goes to the end of its target."""
    entry = caret.entry()
    if any(start <= caret.offset <= end for start, end in entry.target):
        return caret
    end = caret.outline.target(caret.number or 0)[1]
    arrival = _arrived(replace(caret, offset=end) if entry.target else without_stubs(caret))
    if arrival is None:
        raise TranspotError(f"No place can be made for “{entry.key}”. Add it to the file by hand.")
    return arrival


def _arrived(caret: Caret) -> Caret | None:
    """With a target to type in. None if the entry can be given none."""
    entry = caret.entry()
    if entry.target and not entry.segmented:
        return caret
    if entry.target and stage_of(caret.text, entry) is not Stage.EMPTY:
        return caret
    line_end = line_end_of(caret.text)
    edits = [edit.with_line_end(line_end) for edit in caret.outline.syntax.opened(caret.text, entry)]
    opened = caret.edited(edits).outline
    if opened is caret.outline:
        return None
    alike = [number for number, other in enumerate(opened.entries) if _is_the_same(other, entry)]
    # A language may have no use for the source's form.
    alike = alike or opened.within(edits[-1].start, edits[-1].start + len(edits[-1].text))[-1:]
    if not alike:
        return None
    number = min(alike, key=lambda other: abs(other - (caret.number or 0)))
    offset = opened.target(number)[0]
    if not opened.entry(number).target and entry.vacancy:
        # An empty text is none at all in subtitles.
        offset = entry.vacancy[0] + len(LINE_END.sub(line_end, entry.vacancy[2]))
    stub = Stub.made(caret.outline, entry, edits, opened, number)
    earlier = (other for other in caret.stubs if other != stub and other.only_in is None)
    return Caret(opened, offset, number, caret.remark, (*earlier, stub), caret.outline)


def _is_the_same(one: Entry, other: Entry) -> bool:
    return (one.key, one.form, one.mid) == (other.key, other.form, other.mid)


def confirmed(caret: Caret) -> Caret:
    """Entries that share one mark, as plural forms do, lose it with the last of them."""
    caret = _escaped(caret)
    entry = caret.entry()
    text = caret.text
    syntax = caret.outline.syntax
    if stage_of(text, entry) is Stage.EMPTY:
        return replace(caret, remark="The last entry is empty, so it was not confirmed.")
    fellows = syntax.sharing_a_state(text, entry)
    has_a_gap = any(stage_of(text, fellow) is Stage.EMPTY for fellow in fellows)
    if has_a_gap or (fellows and fellows[-1].place() != entry.place()):
        return caret
    result = marked(caret, is_draft=False)
    if result.number is not None and stage_of(result.text, result.entry()) is Stage.DRAFT:
        return replace(result, remark="The last entry stays a draft: it is damaged, or a copy of its source.")
    return result


def _escaped(caret: Caret) -> Caret:
    """Escapes what was typed into the entry. Raises `TranspotError` if a syntax error is left."""
    # One escape may bring another to light: Android's quotes hide its apostrophes.
    for _ in range(2):
        caret = caret.edited_in_place(caret.outline.syntax.typed(caret.text, caret.entry(), caret.offset))
    if faults := caret.entry().faults(caret.text):
        raise TranspotError(f"This entry has a syntax error: {faults[0].message}")
    return caret


def drafted(caret: Caret) -> Caret:
    caret = _escaped(caret)
    entry = caret.entry()
    if stage_of(caret.text, entry) is Stage.EMPTY:
        raise TranspotError("This entry is empty. Type a translation first.")
    result = marked(caret, is_draft=True)
    if stage_of(result.text, result.entry()) is Stage.DONE:
        raise TranspotError("This format has no way to mark a draft.")
    return result


def marked(caret: Caret, is_draft: bool) -> Caret:
    """Marks the entry as a draft or as confirmed, where its format can."""
    return caret.edited_in_place(caret.outline.syntax.marked(caret.text, caret.entry(), is_draft))
