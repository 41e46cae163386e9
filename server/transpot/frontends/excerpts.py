"""Cuts a highlighted sentence down to what can be read at a glance."""

import itertools
import re
from collections.abc import Sequence

from transpot.errors import printable
from transpot.results import Span, Translation

# A cut moves this far at most to fall between words.
_SLACK = 15


def excerpt(text: str, spans: Sequence[Span], width: int) -> list[tuple[str, bool]]:
    """About `width` characters around the spans, on one line, as pieces that are highlighted or not."""
    first, last = (spans[0][0], spans[-1][1]) if spans else (0, 0)
    last = min(last, first + 2 * width)
    room = max(width - (last - first), width // 3)
    start = max(0, min(first - room // 2, len(text) - room - (last - first)))
    end = min(len(text), last + room - (first - start))
    if start <= _SLACK:
        start = 0
    elif (space := text.find(" ", start, min(first, start + _SLACK))) >= 0:
        start = space + 1
    if end >= len(text) - _SLACK:
        end = len(text)
    elif (space := text.rfind(" ", max(last, end - _SLACK), end)) >= 0:
        end = space
    cuts = [start, *(min(at, end) for span in spans for at in span), end]
    pieces = [(text[a:b], n % 2 == 1) for n, (a, b) in enumerate(itertools.pairwise(cuts))]
    pieces[0] = "…" * (start > 0) + pieces[0][0], False
    pieces[-1] = pieces[-1][0] + "…" * (end < len(text)), False
    return [(one_line(piece), marked) for piece, marked in pieces if piece]


def one_line(text: str) -> str:
    return printable(re.sub(r"[ \t\r\n\v\f\x85\u2028\u2029]+", " ", text))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def remarks(translation: Translation) -> str:
    """What stands after a translation: its count, and whatever a reader must know before using it."""
    marks = [f"{translation.count:,}×" * bool(translation.count)]
    marks += {"approved": ["✓ glossary"], "deprecated": ["✗ deprecated"]}.get(translation.status or "", [])
    marks += ["? doubtful"] * translation.doubtful + ["≈ from comparable texts"] * (translation.origin == "comparable")
    return " ".join(filter(None, marks))
