"""Characters that end a line, and those that no text may hold."""

import re

LINE_END = re.compile(r"\r\n|\r|\n")
ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


def line_end_of(text: str) -> str:
    """The one that further lines of a file are to have."""
    first = LINE_END.search(text)
    return first[0] if first else "\n"


def cleaned(text: str) -> str:
    """The text with no illegal character and no white space around it."""
    if text.isprintable():
        return text.strip()
    return ILLEGAL.sub(lambda match: " " if match[0] in "\v\f" else "", text).strip()
