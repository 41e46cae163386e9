"""Characters that end a line, and those that no text may hold."""

import re

LINE_END = re.compile(r"\r\n|\r|\n")
ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


def cleaned(text: str) -> str:
    """The text with no illegal character and no white space around it."""
    return ILLEGAL.sub(lambda match: " " if match[0] in "\v\f" else "", text).strip()
