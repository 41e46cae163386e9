"""Numbers as languages write them: with their own digits, decimal sign and grouping."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import format_decimal, get_decimal_symbol, get_group_symbol

from transpot.text.languages import primary

# Those that group digits and never start a fraction.
_SPACES = " \u00a0\u202f\u2009'’٬"
# A number that a tokenizer cuts into pieces, and a price in dollars.
COMPOUND = re.compile(
    rf"(?<![\w.,$])(?:\$?\d{{1,3}}(?:[{_SPACES}]\d{{3}})+(?:[.,٫]\d+)?|\$?\d+٫\d+|\$\d+(?:[.,]\d+)*)(?!\w|[.,]\d)"
)
_NUMBER = re.compile(rf"\d+(?:[.,٫{_SPACES}]\d+)*")
_GROUP = re.compile(rf"[.,{_SPACES}](?=\d{{3}}(?!\d))")
_MOST_DIGITS = 24


def is_a_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def plain(number: str) -> str:
    """Gives what one number's spellings have in common: ASCII digits, no grouping, and a period for any other sign."""
    return re.sub(r"\D", ".", _GROUP.sub("", _in_digits(number, "0")))


def written_like(model: str, original: str, number: str, source: str, target: str) -> str:
    """Writes a number of the `source` language in the `target` one, which has written `original` as `model`.

    The model's signs and digits come first, and then CLDR's. A version or a date has no value, and keeps its signs.
    """
    value = _parts(number, source)
    keeps_its_signs = _in_digits(model, "0") == _in_digits(original, "0") and not original.isdecimal()
    if value is None or keeps_its_signs or len(number) > _MOST_DIGITS:
        return _in_digits(number, model[0])
    whole, fraction, is_grouped = value
    signs = re.findall(r"\D", model)
    decimal = signs.pop() if signs and (_parts(original, source) or ("", ""))[1] else ""
    group = signs[0] if signs else ""
    locale = _locale(target)
    usual_group, usual_decimal = get_group_symbol(locale), get_decimal_symbol(locale)
    if group or is_grouped:
        sign = group or (usual_decimal if decimal == usual_group else usual_group)
        whole = re.sub(r"\D", sign, format_decimal(Decimal(whole), locale=locale))
    decimal = decimal or (usual_group if group == usual_decimal else usual_decimal)
    return _in_digits(whole + (decimal + fraction if fraction else ""), model[0])


def _parts(number: str, language: str) -> tuple[str, str, bool] | None:
    """Gives the digits before and after the decimal sign, and whether they are grouped. None if it has no value."""
    decimal = re.escape(get_decimal_symbol(_locale(language)))
    parts = re.fullmatch(rf"(\d+|\d{{1,3}}(?:(?![{decimal}٫])\D\d{{2,3}})+(?<=\d{{3}}))(?:[{decimal}٫](\d+))?", number)
    return parts and (re.sub(r"\D", "", parts[1]), parts[2] or "", not parts[1].isdecimal())


def _in_digits(number: str, model: str) -> str:
    """Writes it with the digits of the script that the digit `model` belongs to."""
    zero = ord(model) - unicodedata.decimal(model)
    return re.sub(r"\d", lambda digit: chr(zero + unicodedata.decimal(digit[0])), number)


@lru_cache(64)
def _locale(language: str) -> Locale:
    for code in (language, primary(language)):
        try:
            return Locale.parse(code, sep="-")
        except (UnknownLocaleError, ValueError):
            continue
    return Locale("en")
