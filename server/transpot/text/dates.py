"""Dates as files write them, to numbers that sort: 20260301090000. Time zones are not read, and 0 is no date."""

import re

_DATE = re.compile(r"\s*([12]\d{3})-?(0[1-9]|1[0-2])-?([0-3]\d)(?:[T~ ](\d\d):?(\d\d)(?::?(\d\d))?)?", re.A)
_TIME = 10**6


def date_number(text: str) -> int:
    """Of a date in ISO 8601's order, with or without separators and a time."""
    date = _DATE.match(text)
    return int("".join(date.groups("00"))) if date else 0


def day_of(number: int) -> str | None:
    """As 2026-03-01."""
    digits = str(number // _TIME)
    return f"{digits[:4]}-{digits[4:6]}-{digits[6:]}" if number else None
