"""Writes segments and states into an XLIFF unit, as its dialect has them."""

import re
from collections.abc import Iterable, Sequence

from transpot.files.core.entries import Entry, EntryState, Filling, raw_edits
from transpot.files.core.xml_escaping import ATTRIBUTES
from transpot.files.core.xml_scanning import attribute, set_attribute, with_attribute
from transpot.results import Span
from transpot.text.edits import Edit

_TAG = re.compile(rf"<(trans-unit|unit|segment|target|sdl:seg){ATTRIBUTES}")
# By whether it is a draft.
_MEMOQ_STATES = {True: "PartiallyEdited", False: "ManuallyConfirmed"}


def marked_target(raw: str, segmented: Span, fillings: Sequence[Filling], segments: Iterable[Entry]) -> list[Edit]:
    """Writes a target that has no marks yet: the `seg-source`, with each of its `segments` translated or emptied."""
    entry = fillings[0].entry
    translations = {filling.entry.source[0]: filling.text for filling in fillings}
    at, end = segmented
    written = ""
    for segment in (segment.source[0] for segment in segments):
        written += raw[at : segment[0]]
        if translation := translations.get(segment):
            written += entry.escaping.whole(translation, "")
        at = segment[1]
    return raw_edits(entry, written + raw[at:end])


def with_states(
    unit: str, origin: int, edits: list[Edit], fillings: Sequence[Filling], is_draft: bool | None
) -> list[Edit]:
    """Adds to the edits that fill one <trans-unit> or <segment> those that say how far it is done.

    `unit` is its masked text, which starts at `origin`. `is_draft` is of the whole; Trados marks each segment.
    """
    tags = list(_TAG.finditer(unit))
    records = {attribute(tag[0], "id"): tag for tag in tags if tag[1] == "sdl:seg"}
    if not tags or (is_draft is None and not records):
        return edits
    first, filling = tags[0], fillings[-1]
    target = next((tag for tag in tags if tag[1] == "target"), None)
    states = []
    if records:
        for one in (one for one in fillings if one.is_draft is not None):
            if (tag := records.get(one.entry.part)) and not (_is_done_already(one) and attribute(tag[0], "conf")):
                states.append(set_attribute(tag, "conf", "Draft" if one.is_draft else "Translated"))
    elif "mq:status" in first[0]:
        status = _MEMOQ_STATES[bool(is_draft)] if filling.is_reviewed else "PreTranslated"
        states = [] if _is_done_already(filling) else [set_attribute(first, "mq:status", status)]
    elif "m:confirmed" in first[0] and filling.is_reviewed:
        states = [] if _is_done_already(filling) else [set_attribute(first, "m:confirmed", "0" if is_draft else "1")]
    elif first[1] == "segment":
        states = _stated(first, "initial" if is_draft else "translated", "subState", filling)
    # In version 1.2 a pre-translation that is done needs no state.
    elif is_draft or filling.is_reviewed or (target and "state" in target[0]):
        state = "needs-review-translation" if is_draft else "translated"
        states = _stated(target, state, "state-qualifier", filling) if target else []
        edits = edits if target else [with_attribute(edit, "state", state) for edit in edits]
        if is_draft and attribute(first[0], "m:confirmed") not in (None, "0"):
            states.append(set_attribute(first, "m:confirmed", "0"))
    if attribute(first[0], "approved") == "yes" and filling.is_draft is not None and (is_draft or edits):
        # Nobody has approved the new text.
        states.append(set_attribute(first, "approved", "no"))
    return [*(edit.moved(origin) for edit in states), *edits]


def _is_done_already(filling: Filling) -> bool:
    """A higher level, such as a reviewer's, stays for as long as the text does."""
    return not (filling.is_draft or filling.text) and filling.entry.state is EntryState.DONE


def _stated(tag: re.Match[str], state: str, qualifier: str, filling: Filling) -> list[Edit]:
    """The `qualifier` is the attribute that says more of the old state."""
    if _is_done_already(filling) and attribute(tag[0], "state"):
        return []
    edits = [set_attribute(tag, "state", state)]
    if attribute(tag[0], qualifier) is not None:
        edits.append(set_attribute(tag, qualifier, None))
    return edits
