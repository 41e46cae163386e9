"""Users' regular expressions, with limits on their size and time."""

import math
import re
import time

import regex

from transpot.base.limits import PATTERN_REPEATS, PATTERN_SECONDS
from transpot.errors import TranspotError


def compiled(pattern: str, flags: int = 0, column: int = 0) -> regex.Pattern[str]:
    """`column` is where the pattern starts in the query, from 0."""
    counts = (int(count[:9]) or 1 for count in re.findall(r"\{\s*(\d+)\s*(?:,\s*\d*\s*)?\}", pattern))
    if math.prod(counts) > PATTERN_REPEATS:
        raise TranspotError(f"query: its counts in braces multiply to more than {PATTERN_REPEATS:,}. Use * or +.")
    try:
        return regex.compile(pattern, flags)
    except regex.error as error:
        at = column + (getattr(error, "pos", 0) or 0) + 1
        raise TranspotError(
            f"query: this is not a regular expression: {getattr(error, 'msg', error)} at column {at}."
        ) from None
    except (RecursionError, OverflowError, ValueError, KeyError):
        raise TranspotError("query: this pattern is too complex. Simplify it.") from None


def too_slow() -> TranspotError:
    return TranspotError(
        f"query: the pattern was stopped, since it ran for more than {PATTERN_SECONDS} s. "
        "Make it more specific, and avoid a repetition inside a repetition."
    )


class Deadline:
    def __init__(self) -> None:
        self._end = time.monotonic() + PATTERN_SECONDS

    def left(self) -> float:
        """In seconds. Raises once there are none."""
        seconds = self._end - time.monotonic()
        if seconds <= 0:
            raise too_slow()
        return seconds
