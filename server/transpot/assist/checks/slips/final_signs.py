"""The sign that a translation ends with, against its source's and by the customs of its language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cache

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Custom, Finding, Fix
from transpot.assist.checks.masking import HIDDEN, UNSEEN
from transpot.assist.checks.slips import spacing
from transpot.results import Span
from transpot.segment import Segment
from transpot.text.codes import Code, CodeKind
from transpot.text.languages import Languages, primary


class Sign(Enum):
    NONE = "no sign"
    STOP = "a full stop"
    QUESTION = "a question mark"
    EXCLAMATION = "an exclamation mark"
    COLON = "a colon"
    ELLIPSIS = "an ellipsis"
    # A comma or a semicolon: the text goes on elsewhere.
    PAUSE = "a comma"


_SIGNS = {
    **dict.fromkeys(".。．｡।॥۔።။។։෴།᠃᙮", Sign.STOP),
    **dict.fromkeys("?？؟፧\u037e", Sign.QUESTION),
    **dict.fromkeys("!！", Sign.EXCLAMATION),
    **dict.fromkeys(":：៖፦", Sign.COLON),
    **dict.fromkeys("…⋯", Sign.ELLIPSIS),
    **dict.fromkeys(",;，、；،؛", Sign.PAUSE),
}
# What may stand after the sign.
_CLOSERS = f"\"'’”“‘»«›‹)]）】」』》*_ \t\n\u00a0\u202f\u200b\u200e\u200f\u202c\u2069{UNSEEN}"
_ACCELERATOR = re.compile(r"[(（][&_~]\w[)）]$")
_DOTS = re.compile(r"(?:\.{2,}|[。・·．]{3,}|[…⋯]+\.?|(?:\. ){2}\.)$")
_EMOJI = re.compile("[\u2600-\u27bf\ufe0f\U0001f000-\U0001faff]{1,20}$|\\s[:;]-?[()DP]$")
# In a script that has abbreviations.
_LAST_WORD = re.compile(r"(?<![^\W\d])[^\W\d\u2e80-\uffff]+$")
_LABEL_WORDS = 3
_ABBREVIATION_LETTERS = 3
_SENTENCE_WORDS = 7
_INNER_STOP = re.compile(r"[.!?]\s+[A-Z]")
# How a whole sentence ends in Japanese and in Korean, which then wants its stop.
_POLITE_ENDINGS = ("す", "した", "せん", "さい", "니다", "세요", "시오")
_ABBREVIATIONS = frozenset(
    "etc ecc usw ggf bzw inc ltd max min sec мин сек др пр itd itp np vb vs jne stb atd enz osv".split()
)
# These end a sentence with nothing, or mark its kind inside it.
_WITHOUT_FINAL_SIGNS = frozenset(["bo", "dz", "hy", "lo", "th"])
_OWN_SIGNS = {"ja": "。？！：", "zh": "。？！：", "hi": "।?!:", "bn": "।?!:", "ne": "।?!:", "pa": "।?!:", "el": ".;!:"}
_OWN_SIGNS |= {"ar": ".؟!:", "fa": ".؟!:", "ur": "۔؟!:", "am": "።?!፦", "my": "။?!:", "km": "។?!៖"}
_WRITTEN = (Sign.STOP, Sign.QUESTION, Sign.EXCLAMATION, Sign.COLON)


@dataclass(frozen=True)
class _Ending:
    sign: Sign
    # Of the sign. With none, it is empty and at the end.
    span: Span
    # The wording before it.
    body: str

    def may_be_an_abbreviation(self) -> bool:
        last = _LAST_WORD.search(self.body[-40:])
        if self.sign is not Sign.STOP or last is None:
            return False
        ends_a_label = len(self.body.split()) <= _LABEL_WORDS and len(last[0]) <= _ABBREVIATION_LETTERS
        return ends_a_label or len(last[0]) == 1 or last[0].lower() in _ABBREVIATIONS

    def is_a_sentence(self) -> bool:
        return len(self.body.split()) >= _SENTENCE_WORDS or _INNER_STOP.search(self.body) is not None


def findings(unit: Segment, languages: Languages) -> Iterator[Finding]:
    language = primary(languages.target)
    if _end_alike(unit.source[-2:], unit.target[-2:]) or {language, primary(languages.source)} & _WITHOUT_FINAL_SIGNS:
        return
    source = _ending(unit.source, unit.codes[0], primary(languages.source))
    target = _ending(unit.target, unit.codes[1], language)
    if source is None or target is None or source.sign is target.sign or _is_customary(source, target, language):
        return
    if target.sign is Sign.NONE:
        message = f"The source ends with {source.sign.value}, and this does not."
    elif source.sign is Sign.NONE:
        message = f"This ends with {target.sign.value}, and the source does not."
    else:
        message = f"The source ends with {source.sign.value}, and this with {target.sign.value}."
    start = target.span[0] if target.sign is not Sign.NONE else len(unit.target) - len(unit.target.split()[-1][-12:])
    span = start, max(target.span[1], start + 1)
    fix = _fix(unit, source, target, languages.target)
    custom = _custom(source.sign, target.sign, primary(languages.source))
    yield Finding("punctuation", message, source.sign.name.lower(), span, fix, custom=custom)


def _end_alike(one: str, other: str) -> bool:
    """A quick test that spares most entries the rest."""
    return (one.isalnum() and other.isalnum()) or (one[-1] == other[-1] in ".?!:" and "." not in (one[0], other[0]))


def _ending(text: str, codes: tuple[Code, ...], language: str) -> _Ending | None:
    """None where it cannot be told: the text has no words, or ends with something that may hold a sign."""
    wording = masking.wording(text)
    if any(code.kind is CodeKind.ALONE and code.start >= len(text) for code in codes) or wording.endswith("}"):
        return None
    # A sign after an address may be taken for a part of it.
    if wording.endswith(HIDDEN) and "://" in text.rsplit(None, 1)[-1]:
        return None
    rest = _ACCELERATOR.sub("", _EMOJI.sub("", wording)) if not wording[-1:].isalnum() else wording
    rest = rest.rstrip(_CLOSERS)
    if not any(map(str.isalpha, rest)):
        return None
    sign = Sign.QUESTION if language == "el" and rest.endswith(";") else _SIGNS.get(rest[-1], Sign.NONE)
    if rest[-1] in ".。・·．…⋯" and (dots := _DOTS.search(rest, max(len(rest) - 12, 0))):
        return _Ending(Sign.ELLIPSIS, (dots.start(), len(rest)), rest[: dots.start()])
    if sign is Sign.NONE:
        return _Ending(sign, (len(text), len(text)), rest)
    return _Ending(sign, (len(rest) - 1, len(rest)), rest[:-1])


def _is_customary(source: _Ending, target: _Ending, language: str) -> bool:
    signs = {source.sign, target.sign}
    # Languages differ in when they exclaim, and in how a text leads on to the next.
    if Sign.PAUSE in signs or signs in ({Sign.STOP, Sign.EXCLAMATION}, {Sign.STOP, Sign.COLON}):
        return True
    if source.sign is Sign.NONE:
        # A heading may become a question, and a word for work in progress trail off.
        if target.sign in (Sign.QUESTION, Sign.EXCLAMATION, Sign.ELLIPSIS):
            return True
        # A source may have been careless of its own sentence's end.
        is_a_sentence = source.is_a_sentence() or target.body.endswith(_POLITE_ENDINGS)
        is_ordinal = target.sign is Sign.STOP and target.body[-1:].isdecimal()
        return is_a_sentence or is_ordinal or source.body.endswith(HIDDEN) or target.may_be_an_abbreviation()
    if source.may_be_an_abbreviation():
        return True
    return language in ("ja", "ko") and source.sign is Sign.QUESTION and target.body.endswith(("か", "까"))


def _fix(unit: Segment, source: _Ending, target: _Ending, language: str) -> Fix | None:
    """Certain where the sign is the last of both texts, and no quote or tag bears on its place."""
    is_last = source.span[1] == len(unit.source) and target.span[1] == len(unit.target)
    if not is_last or any(unit.codes):
        return None
    span = len(unit.target[: target.span[0]].rstrip()), target.span[1]
    if source.sign is Sign.NONE:
        return Fix("Remove the final sign", ((span, ""),))
    if source.sign is Sign.ELLIPSIS:
        sign = unit.source[slice(*source.span)]
    else:
        sign = _OWN_SIGNS.get(primary(language), ".?!:")[_WRITTEN.index(source.sign)]
    # Spanish opens a question too.
    if primary(language) == "es" and {source.sign, target.sign} & {Sign.QUESTION, Sign.EXCLAMATION}:
        return None
    return Fix(f"End with “{sign}”", ((span, spacing.space_before(sign, language) + sign),))


@cache
def _custom(of_source: Sign, of_target: Sign, source_language: str) -> Custom:
    def is_an_occasion(unit: Segment) -> bool:
        ending = _ending(unit.source, unit.codes[0], source_language)
        return ending is not None and ending.sign is of_source

    return Custom(f"{of_source.value} as {of_target.value}", is_an_occasion)
