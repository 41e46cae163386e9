"""Writes segments and states into an XLIFF unit, as its dialect has them."""

import re
from collections.abc import Iterator, Sequence

from transpot.files.formats.entries import Edit, Entry, Filling, raw_edit
from transpot.files.formats.interface import State
from transpot.files.formats.xml_escaping import ATTRIBUTES
from transpot.files.formats.xml_scanning import attribute, set_attribute, with_attribute

_TAG = re.compile(rf"<(trans-unit|unit|segment|target|sdl:seg){ATTRIBUTES}")
# By whether it is a draft.
_MEMOQ_STATES = {True: "PartiallyEdited", False: "ManuallyConfirmed"}


def marked_target(raw: str, fillings: Sequence[Filling], segments: Sequence[Entry]) -> Edit | None:
    """For a unit whose target has no marks yet: `seg-source`, with each of its `segments` translated or emptied."""
    entry = fillings[0].entry
    translations = {filling.entry.source[0]: filling.text for filling in fillings}
    at, end = entry.segmented[0]
    written = ""
    for segment in (segment.source[0] for segment in segments):
        written += raw[at : segment[0]]
        if segment in translations:
            written += entry.escaping.whole(translations[segment], "")
        at = segment[1]
    return raw_edit(entry, written + raw[at:end])


def with_states(
    unit: str, origin: int, edits: Sequence[Edit], fillings: Sequence[Filling], is_draft: bool
) -> list[Edit]:
    """The edits that fill one <trans-unit> or <segment>, and those that say how far it is done.

    `unit` is its masked text, which starts at `origin`. `is_draft` is of the whole; Trados marks each segment.
    """
    tags = list(_TAG.finditer(unit))
    if not tags:
        return list(edits)
    first = tags[0]
    if any(tag[1] == "sdl:seg" for tag in tags):
        states = list(_trados_levels(tags, fillings))
    elif "mq:status" in first[0]:
        states = [set_attribute(first, "mq:status", "PreTranslated")]
    elif first[1] == "segment":
        states = _stated(first, "initial" if is_draft else "translated", "subState", is_done=False)
    else:
        # In version 1.2 a translation that is done needs no state.
        state = "needs-review-translation" if is_draft else "translated"
        target = next((tag for tag in tags if tag[1] == "target"), None)
        states = []
        if target and (is_draft or "state" in target[0]):
            states = _stated(target, state, "state-qualifier", is_done=False)
        elif is_draft:
            edits = [with_attribute(edit, "state", state) for edit in edits]
        if is_draft and attribute(first[0], "m:confirmed") not in (None, "0"):
            states.append(set_attribute(first, "m:confirmed", "0"))
    if attribute(first[0], "approved") == "yes":
        # Nobody has approved the new text.
        states.append(set_attribute(first, "approved", "no"))
    return [*(edit.moved(origin) for edit in states), *edits]


def state_edits(unit: str, entry: Entry, is_draft: bool) -> list[Edit]:
    """The edits of a masked <trans-unit> or <segment> that say what the translator holds of an entry."""
    tags = list(_TAG.finditer(unit))
    if not tags:
        return []
    first = tags[0]
    # A higher level, such as a reviewer's, stays.
    is_done = not is_draft and entry.state is State.DONE
    if any(tag[1] == "sdl:seg" for tag in tags):
        records = [tag for tag in tags if tag[1] == "sdl:seg" and attribute(tag[0], "id") == entry.mid]
        level = "Draft" if is_draft else "Translated"
        return [set_attribute(tag, "conf", level) for tag in records if not (is_done and attribute(tag[0], "conf"))]
    if "mq:status" in first[0]:
        return [] if is_done else [set_attribute(first, "mq:status", _MEMOQ_STATES[is_draft])]
    if "m:confirmed" in first[0]:
        return [] if is_done else [set_attribute(first, "m:confirmed", "0" if is_draft else "1")]
    if first[1] == "segment":
        return _stated(first, "initial" if is_draft else "translated", "subState", is_done)
    state = "needs-review-translation" if is_draft else "translated"
    edits = [edit for tag in tags if tag[1] == "target" for edit in _stated(tag, state, "state-qualifier", is_done)]
    if is_draft and attribute(first[0], "approved") == "yes":
        edits.append(set_attribute(first, "approved", "no"))
    return edits


def _stated(tag: re.Match[str], state: str, qualifier: str, is_done: bool) -> list[Edit]:
    """The `qualifier` is the attribute that says more of the old state."""
    if is_done and attribute(tag[0], "state"):
        return []
    edits = [set_attribute(tag, "state", state)]
    if attribute(tag[0], qualifier) is not None:
        edits.append(set_attribute(tag, qualifier, None))
    return edits


def _trados_levels(tags: Sequence[re.Match[str]], fillings: Sequence[Filling]) -> Iterator[Edit]:
    by_id = {attribute(tag[0], "id"): tag for tag in tags if tag[1] == "sdl:seg"}
    for filling in fillings:
        if tag := by_id.get(filling.entry.mid):
            yield set_attribute(tag, "conf", "Draft" if filling.is_draft else "Translated")
