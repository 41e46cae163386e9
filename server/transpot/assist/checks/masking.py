"""A text with all that is no wording hidden, so that offsets stay as they are."""

import re
from collections.abc import Iterable
from functools import lru_cache

from transpot.results import Span
from transpot.text.languages import cldr_locale, primary
from transpot.text.placeholders import MARKUP

# Stands for each character of a placeholder, an address or a piece of code.
HIDDEN = "\ufffc"
# The same for a tag, which shows nothing.
UNSEEN = "\ufff9"

CODE = re.compile(r"``.{1,500}?``|(?::[\w:]{1,40}:)?`[^`]{1,500}`_{0,2}|<(code|kbd|pre|tt)>.{0,2000}?</\1>", re.S)
MAIL_ADDRESS = r"(?<![\w.+-])[A-Za-z\d][A-Za-z\d._+-]{0,63}@[A-Za-z\d-]{1,63}(?:\.[A-Za-z\d-]{1,63}){1,8}"
# The look-ahead spares most characters the alternatives.
_NO_WORDING = re.compile(rf"(?=[`:<%${{}}\[\]*&])(?:{CODE.pattern}|%%|{MARKUP})", re.S)
_ADDRESS = re.compile(rf"\b[a-z]{{2,10}}://[!#-(*-;=?-~]{{0,2000}}(?<![.,;:!?])|{MAIL_ADDRESS}")
_TAG = re.compile(r"</?[A-Za-z\d][^<>]*>|\]\(.*")
_PERCENT_FIRST = re.compile(r"%(?=(\d+)(?![\d$])(?:[.,]\d+)?(?![A-Za-z]))")
_PERCENT_LAST = re.compile(r"(?<![%\d])(\d+)(?:[.,]\d+)?\s?%")


def hidden(text: str, spans: Iterable[Span]) -> str:
    for start, end in spans:
        text = text[:start] + HIDDEN * (end - start) + text[end:]
    return text


def hiding(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: HIDDEN * len(match[0]), text)


@lru_cache(64)
def wording(text: str) -> str:
    text = _NO_WORDING.sub(_mask, text)
    return hiding(_ADDRESS, text) if "@" in text or "://" in text else text


def _mask(match: re.Match[str]) -> str:
    return (UNSEEN if _TAG.fullmatch(match[0]) else HIDDEN) * len(match[0])


def without_leading_percents(text: str, language: str, other: str) -> str:
    """Turkish writes 20% as %20, which elsewhere is a placeholder. `other` is the other side of the pair."""
    if "%" not in text or not _writes_percent_first(language):
        return text
    percentages = _PERCENT_LAST.findall(other)
    placeholders = _PERCENT_FIRST.findall(other)

    def is_a_percentage(number: str) -> bool:
        is_likely = len(number) > 1 or number in percentages or bool(percentages and not placeholders)
        return is_likely and number not in placeholders

    return _PERCENT_FIRST.sub(lambda sign: "‰" if is_a_percentage(sign[1]) else "%", text)


@lru_cache(64)
def _writes_percent_first(language: str) -> bool:
    """Persian and Arabic do so on the screen, and many type it that way. A language that is not known may."""
    locale = cldr_locale(language)
    if locale is None:
        return True
    return str(locale.percent_formats[None].pattern).startswith("%") or primary(language) in ("ar", "az", "fa")
