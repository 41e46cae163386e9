"""Going through a translation entry by entry: moving, confirming, and marking drafts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from transpot.errors import TranspotError
from transpot.files.documents.outline import Outline, Stage, stage_of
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
    # Where the entry's target was made on arrival: the caret as it was without. A step away takes the target out again.
    unopened: "Caret | None" = None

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
        outline = self.outline.edited(document.edited(document.buffer.edited(*difference(self.text, text))))
        return Caret.at(outline, offset)


def moved(caret: Caret, backward: bool, is_any: bool) -> Caret:
    """To the next empty target or draft, going round the file. If `is_any`, to the next entry."""
    caret = replace(caret.unopened or caret, remark=caret.remark)
    outline = caret.outline
    if not outline.entries:
        raise TranspotError("This file has no entries.")
    # From an entry's source or comments, its own target is still ahead.
    is_before = caret.number is not None and caret.offset < outline.target(caret.number)[0]
    number = None if is_before and not (backward or is_any) else caret.number
    order = outline.order_from(number, caret.offset, backward, is_any)
    for number in order[:_MOST_TRIED]:
        if arrival := _arrived(Caret(outline, outline.target(number)[0], number, caret.remark)):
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
    arrival = _arrived(replace(caret, offset=entry.target[-1][1]) if entry.target else caret)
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
    edits = caret.outline.syntax.opened(caret.text, entry)
    opened = caret.edited(edits).outline
    if opened is caret.outline:
        return None
    twins = [number for number in range(len(opened.entries)) if _is_the_same(opened.entries[number], entry)]
    if not twins:
        return None
    number = min(twins, key=lambda twin: abs(twin - (caret.number or 0)))
    offset = opened.target(number)[0]
    if not opened.entry(number).target and entry.vacancy:
        # An empty text is none at all in YAML and in subtitles.
        offset = entry.vacancy[0] + len(LINE_END.sub(line_end_of(caret.text), entry.vacancy[2]))
    return Caret(opened, offset, number, caret.remark, unopened=caret)


def _is_the_same(one: Entry, other: Entry) -> bool:
    return (one.key, one.form, one.mid) == (other.key, other.form, other.mid)


def confirmed(caret: Caret) -> Caret:
    """Entries that share one mark, as plural forms do, lose it with the last of them."""
    entry = caret.entry()
    text = caret.text
    syntax = caret.outline.syntax
    if stage_of(text, entry) is Stage.EMPTY:
        return replace(caret, remark="The last entry is empty, so it was not confirmed.")
    fellows = syntax.sharing_a_state(text, entry)
    has_a_gap = any(stage_of(text, fellow) is Stage.EMPTY for fellow in fellows)
    if has_a_gap or (fellows and fellows[-1].place() != entry.place()):
        return caret
    marked = _marked(caret, is_draft=False)
    if marked.number is not None and stage_of(marked.text, marked.entry()) is Stage.DRAFT:
        return replace(marked, remark="The last entry stays a draft: it is damaged, or a copy of its source.")
    return marked


def drafted(caret: Caret) -> Caret:
    entry = caret.entry()
    if stage_of(caret.text, entry) is Stage.EMPTY:
        raise TranspotError("This entry is empty. Type a translation first.")
    marked = _marked(caret, is_draft=True)
    if stage_of(marked.text, marked.entry()) is Stage.DONE:
        raise TranspotError("This format has no way to mark a draft.")
    return marked


def _marked(caret: Caret, is_draft: bool) -> Caret:
    marked = caret.edited(caret.outline.syntax.marked(caret.text, caret.entry(), is_draft))
    has_the_same_entries = len(marked.outline.entries) == len(caret.outline.entries)
    return replace(marked, number=caret.number) if has_the_same_entries else marked
