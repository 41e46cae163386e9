"""The state of a translation, as XLIFF and each of its dialects mark it."""

import re

from transpot.files.formats.interface import State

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
)


def may_have_a_state(unit: str) -> bool:
    """A quick test that spares most units the search."""
    return "stat" in unit or "State" in unit or "confirmed" in unit


def state_in(tags: str) -> State:
    """`tags` are the start tags that bear on one translation."""
    if _UNFINISHED.search(tags):
        return State.UNFINISHED
    return State.REVIEW if _REVIEW.search(tags) else State.DONE
