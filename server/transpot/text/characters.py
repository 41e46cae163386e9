"""Lines and their ends, the characters that no text may hold, and references to characters."""

import html
import re

LINE_END = re.compile(r"\r\n|\r|\n")
ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")
# Python refuses to read a number of thousands of digits.
_ENDLESS_REFERENCE = re.compile(r"&#(?=[0-9]{100})")


def line_end_of(text: str) -> str:
    """The one that further lines of a file are to have."""
    first = LINE_END.search(text)
    return first[0] if first else "\n"


def with_short_references(text: str) -> str:
    return _ENDLESS_REFERENCE.sub("&amp;#", text)


def unescape(text: str) -> str:
    """As `html.unescape`, but it never raises."""
    return html.unescape(with_short_references(text)) if "&" in text else text


def cleaned(text: str) -> str:
    """The text with no illegal character and no white space around it."""
    if text.isprintable():
        return text.strip()
    return ILLEGAL.sub(lambda match: " " if match[0] in "\v\f" else "", text).strip()


class LineCounter:
    """The lines of offsets in a text. It is quick for offsets that come in order."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self._text = text
        self._line = first_line
        self._counted = 0

    def at(self, offset: int) -> int:
        self._line += self._text.count("\n", self._counted, offset) - self._text.count("\n", offset, self._counted)
        self._counted = offset
        return self._line
