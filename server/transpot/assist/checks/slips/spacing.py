"""Doubled spaces, and the space before a sign that a language wants or does not."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Custom, Finding, Fix
from transpot.assist.checks.masking import HIDDEN, UNSEEN
from transpot.results import Span
from transpot.segment import Segment
from transpot.text.languages import english_name, primary

_CHECK = "spacing"
_DOUBLED = re.compile(r"(?<=\S)[ \u00a0]{2,}(?=\S)")
_WORD_END = rf"""(?<=[\w)\]"”»’'{HIDDEN}{UNSEEN}])"""
_THEN_A_BREAK = rf"(?=\s|\Z|{UNSEEN})"
_SPACED_SIGN = re.compile(rf"{_WORD_END}[ \u00a0\u202f]+(?:([,.;:!?،؛؟]){_THEN_A_BREAK}|([，。；：！？、]))")
_UNSPACED_SIGN = re.compile(rf"{_WORD_END}([;:!?]){_THEN_A_BREAK}")
_NO_BREAK_SPACE = "\u00a0"


@cache
def _signs_after_a_space(language: str) -> tuple[str, str]:
    """Those that need one, and those that may have one."""
    if primary(language) not in ("br", "fr", "oc"):
        # Korean often sets a colon apart, and Thai any sign.
        return "", {"ko": ":", "ja": ":", "th": ";:!?", "km": ";:!?"}.get(primary(language), "")
    needed = {"CA": ":", "CH": ""}.get(language.rpartition("-")[2], ";:!?")
    return needed, ";:!?"


@cache
def _suspects(needed: str, allowed: str) -> re.Pattern[str]:
    """A quick test that spares most entries the rest."""
    unwanted = "".join(sign for sign in ",.;:!?،؛؟，。；：！？、" if sign not in allowed)
    spaced = rf"[ \u00a0\u202f][ \u00a0{unwanted}]"
    return re.compile(rf"{spaced}|[{needed}](?<!\s.)(?![\w`/])" if needed else spaced)


def space_before(sign: str, language: str) -> str:
    return _NO_BREAK_SPACE if len(sign) == 1 and sign in _signs_after_a_space(language)[0] else ""


def findings(unit: Segment, language: str) -> Iterator[Finding]:
    """One of each kind, whose fix mends all."""
    needed, allowed = _signs_after_a_space(language)
    if not _suspects(needed, allowed).search(unit.target):
        return
    target = masking.wording(unit.target)
    if doubled := _places(unit, _DOUBLED, target) if not _DOUBLED.search(unit.source) else []:
        fix = Fix("Keep one space", tuple((match.span(), max(match[0])) for match in doubled))
        yield Finding(_CHECK, "This space is doubled.", "doubled", doubled[0].span(), fix)

    spaced = [match for match in _places(unit, _SPACED_SIGN, target) if match[0][-1] not in allowed]
    if spaced := [match for match in spaced if f" {match[0][-1]}" not in unit.source]:
        sign = spaced[0][0][-1]
        fix = Fix("Remove the space", tuple(((match.start(), match.end() - 1), "") for match in spaced))
        message = f"{english_name(language)} has no space before “{sign}”."
        yield Finding(_CHECK, message, f"before {sign}", spaced[0].span(), fix, custom=_custom(sign))

    unspaced = _places(unit, _UNSPACED_SIGN, target) if needed else []
    if unspaced := [match for match in unspaced if match[0] in needed]:
        sign = unspaced[0][0]
        places: list[Span] = [(match.start(), match.start()) for match in unspaced]
        fix = Fix("Add a no-break space", tuple((place, _NO_BREAK_SPACE) for place in places))
        finding = Finding(_CHECK, f"{english_name(language)} has a space before “{sign}”.", f"before {sign}")
        yield replace(finding, span=unspaced[0].span(), fix=fix, custom=_custom(sign))


def _places(unit: Segment, pattern: re.Pattern[str], target: str) -> list[re.Match[str]]:
    """An inline code may show something, so what touches one is left out."""
    codes = unit.codes[1]
    matches = pattern.finditer(target)
    return [
        match for match in matches if not any(match.start() <= code.end and code.start < match.end() for code in codes)
    ]


@cache
def _custom(sign: str) -> Custom:
    ends_a_word = re.compile(rf"{re.escape(sign)}(?:\s|\Z|[^\x00-\x7f])")
    return Custom(f"the space before {sign}", lambda unit: ends_a_word.search(unit.target) is not None)
