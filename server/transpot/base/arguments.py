"""Checks what a caller has passed. Each message starts with the parameter's name."""

import re

from transpot.base.limits import QUERY_CHARACTERS, SEGMENT_CHARACTERS
from transpot.errors import TranspotError

_UNWRITABLE = re.compile("[\x00-\x08\ud800-\udfff]")


def checked_query(name: str, query: str) -> str:
    _check_length(name, query, QUERY_CHARACTERS)
    if not query.strip():
        raise TranspotError(f"{name}: it is empty. Give a word or a phrase.")
    return writable(query)


def checked_segment(name: str, segment: str) -> str:
    _check_length(name, segment, SEGMENT_CHARACTERS)
    return writable(segment)


def check_counts(**counts: int) -> None:
    for name, number in counts.items():
        if number < 0:
            raise TranspotError(f"{name}: {number} is negative. Give 0 or more.")


def writable(text: str) -> str:
    """The text, as long as before, without characters that no memory holds and UTF-8 may not be able to write."""
    return _UNWRITABLE.sub("\ufffd", text)


def _check_length(name: str, text: str, most: int) -> None:
    if len(text) > most:
        raise TranspotError(f"{name}: it has {len(text):,} characters, and the limit is {most:,}. Send a shorter text.")
