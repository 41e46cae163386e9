"""The state and the history of a translation, as XLIFF and each of its dialects mark them."""

import re

from transpot.files.core.entries import EntryState
from transpot.files.core.xml_escaping import VALUE
from transpot.segment import MACHINE_OUTPUT, OWN, Provenance
from transpot.text.characters import unescape
from transpot.text.dates import date_number

# XLIFF 1.2 (2.3.1) and 2 (4.3.1.31), memoQ, and Trados, which also writes its levels into TMX.
_UNFINISHED = re.compile(
    r"""\sstate\s*=\s*["'](?:new|initial|needs-translation|x-[\w-]*(?:reject|untranslated)[\w-]*)["']"""
    r"""|\s(?:state-qualifier|subState)\s*=\s*["'][\w:-]*reject"""
    r"""|\smq:status\s*=\s*["'](?:NotStarted|Rejected)"""
    r"""|(?:\sconf\s*=\s*["']|x-ConfirmationLevel["']\s*>\s*)Rejected"""
)
# The same, and Phrase.
_REVIEW = re.compile(
    r"""\sstate\s*=\s*["'](?:needs-|x-[\w-]*(?:draft|fuzzy|review-needed|needs))"""
    r"""|\smq:status\s*=\s*["'](?:PreTranslated|PartiallyEdited|Edited|AssembledFromFragments|MachineTranslated)"""
    r"""|(?:\sconf\s*=\s*["']|x-ConfirmationLevel["']\s*>\s*)Draft"""
    r"""|\sm:confirmed\s*=\s*["']0["']"""
    # Trados writes no level where nobody has touched a segment.
    r"""|<sdl:seg\s(?![^<>]*\bconf\s*=\s*["'](?!Unspecified))"""
)
# Where a translation came from: XLIFF's qualifiers, and the attributes of Trados, Phrase and memoQ.
_MACHINE = re.compile(
    r"""\s(?:state-qualifier|subState|origin|m:trans-origin)\s*=\s*["'](?:[\w:-]*[:-])?(?:n?mt\b|machine)"""
    r"""|\smq:status\s*=\s*["']MachineTranslated"""
)
# These show that a person has read a machine's translation. `translated` does not: tools give it to their own output.
_POST_EDITED = re.compile(
    r"""\s(?:state\s*=\s*["'](?:reviewed|signed-off|final)|approved\s*=\s*["']yes"""
    r"""|conf\s*=\s*["'](?:Translated|Approved)|m:confirmed\s*=\s*["'][1-9])"""
)
_LOCKED = re.compile(r"""\s(?:mq:|m:)?locked\s*=\s*["'](?:true|locked)""")
# memoQ's, then Trados's, which has the month first.
_CHANGED_BY = re.compile(rf"""mq:lastchanginguser={VALUE}|key="last_modified_by">([^<]*)""")
_CHANGED_AT = re.compile(r"""mq:lastchangedtimestamp=["']([^"'<>]*)|key="modified_on">(\d\d)/(\d\d)/(\d{4})([^<]*)""")


def is_locked(tags: str) -> bool:
    return "locked" in tags and _LOCKED.search(tags) is not None


def last_change(text: str) -> tuple[int, str]:
    """The date and the author that a unit, or Trados's record of a segment, states."""
    if "mq:last" not in text and "modified_" not in text:
        return 0, ""
    date = _CHANGED_AT.search(text)
    author = _CHANGED_BY.search(text)
    written = (date[1] or date.expand(r"\4-\2-\3\5")) if date else ""
    return date_number(written), unescape(author[1] or author[2] or "") if author else ""


def may_have_a_state(unit: str) -> bool:
    """A quick test that spares most units the search."""
    return "stat" in unit or "State" in unit or "confirmed" in unit or "locked" in unit


def state_in(tags: str) -> EntryState:
    """`tags` are the start tags that bear on one translation."""
    if _UNFINISHED.search(tags):
        return EntryState.UNFINISHED
    return EntryState.REVIEW if _REVIEW.search(tags) or provenance_in(tags) else EntryState.DONE


def provenance_in(tags: str) -> Provenance:
    """Tells machine translation that nobody has confirmed, by the same tags as `state_in` takes."""
    return MACHINE_OUTPUT if _MACHINE.search(tags) and not _POST_EDITED.search(tags) else OWN
