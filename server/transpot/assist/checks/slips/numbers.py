"""Numbers that differ between a source and its target."""

import re
import unicodedata

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Finding, Literal, of_differences
from transpot.segment import Segment
from transpot.text.languages import Languages

_NUMBER = re.compile(r"\d+(?:[.,'’\u00a0\u202f\u2009 ]\d{3}(?!\d))*(?:[.,٫]\d+)*")
_DIGIT = re.compile(r"\d")
# Languages count in other powers of ten: 1.2 million is 120万.
_SCALE = re.compile(r"\d\s?(?:[百千万萬億亿兆만억천]|(?:thousand|[mb]illion|trillion|lakh|crore)|[kKM]\b)")
_AFTERNOON = re.compile(r"(?<![\d:])(\d\d?)(?::\d\d)?\s?[pP]\.?[mM]\b")
# An example of a telephone number is given for the reader's country.
_PHONE = re.compile(r"(?<![\w+])\+\d|\d{10}")
# Smaller numbers are often written as words, and months as numbers.
_SMALL = 12


def findings(unit: Segment, languages: Languages) -> list[Finding]:
    """A number that the translation adds is mostly a help to the reader, so it counts only in the place of another."""
    if not _DIGIT.search(unit.source) or _NUMBER.findall(unit.source) == _NUMBER.findall(unit.target):
        return []
    source = masking.wording(masking.without_leading_percents(unit.source, languages.source, unit.target))
    target = masking.wording(masking.without_leading_percents(unit.target, languages.target, unit.source))
    is_scaled = _SCALE.search(f"{source} {target}") is not None
    missing = _odd(source, unit.target, is_scaled)
    extra = _odd(target, unit.source, is_scaled)
    if missing and extra and (_PHONE.search(source) and _PHONE.search(target)):
        return []
    if not (missing and extra):
        missing = [number for number in missing if not _is_small(number.text)]
        extra = []
    # Separators depend on the language.
    return of_differences("numbers", "number", missing, extra, all(number.text.isdecimal() for number in missing))


def _value(text: str) -> str:
    return "".join(str(unicodedata.digit(c)) for c in text if c.isdecimal()).lstrip("0") or "0"


def _odd(text: str, other: str, is_scaled: bool) -> list[Literal]:
    """Those that the other text has nowhere, with its digits grouped in either way, or its hours on the other clock."""

    def digits(number: str) -> str:
        value = _value(re.sub(r"^(\d+)[.,]00?$", r"\1", number))
        return value.rstrip("0") if is_scaled else value

    known = {digits(piece) for whole in _NUMBER.findall(other) for piece in (whole, *_pieces(whole))}
    known |= {str(int(hour) + 12) for hour in _AFTERNOON.findall(other)}
    known |= {hour for hour in _AFTERNOON.findall(text) if str(int(hour) + 12) in known}

    def is_known(number: str) -> bool:
        return digits(number) in known or all(digits(piece) in known for piece in _pieces(number))

    return [Literal(number[0], number.span()) for number in _NUMBER.finditer(text) if not is_known(number[0])]


def _pieces(number: str) -> list[str]:
    """Of what may be a list, or a date."""
    return re.split(r"\." if re.fullmatch(r"\d\d?\.\d\d?\.\d{4}", number) else r"[\s,]", number)


def _is_small(number: str) -> bool:
    digits = _value(number)
    return len(digits) <= 2 and int(digits) <= _SMALL
