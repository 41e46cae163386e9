"""The paragraph at a cursor in plain text, and its source: the one at the same place in a twin."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

# With no twin, a paragraph is read this far each way.
_REACH = 2000
_MARKER = r"[ \t]*(?:\#{1,6}|[-*+>]|\d{1,3}[.)])[ \t]"
_LINE = re.compile(rf"^(?P<marker>(?:{_MARKER})*)(?P<text>[^\r\n]*)", re.M)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n\s*\S")


@dataclass(frozen=True)
class _Paragraph:
    """Without its list or heading marker."""

    start: int
    end: int
    # How many headings stand at or before it, and how many paragraphs since the last of them.
    place: tuple[int, int]


def _paragraphs(text: str, by_line: bool, cursor: int = -1) -> Iterator[_Paragraph]:
    """Blank lines, headings and list items part paragraphs. An empty line with the cursor on it is text."""
    start = end = -1
    headings = 0
    number = 0
    closed = True
    for line in _LINE.finditer(text):
        filled = bool(line[0].strip()) or line.start() <= cursor <= line.end()
        if start >= 0 and (closed or not filled or line["marker"]):
            yield _Paragraph(start, end, (headings, number))
            start = -1
            number += 1
        if filled:
            if "#" in line["marker"]:
                headings += 1
                number = 0
            if start < 0:
                start = line.start("text")
            end = line.end()
            closed = by_line or "#" in line["marker"]
    if start >= 0:
        yield _Paragraph(start, end, (headings, number))


@lru_cache(4)
def _sources(twin: str) -> tuple[bool, dict[tuple[int, int], str]]:
    """Whether the twin has a paragraph on each line, and its paragraphs by place."""
    by_line = not _BLANK_LINE.search(twin)
    return by_line, {
        paragraph.place: " ".join(twin[paragraph.start : paragraph.end].split())
        for paragraph in _paragraphs(twin, by_line)
    }


def paragraph_at(text: str, offset: int, twin: str | None) -> tuple[int, int, str] | None:
    """Finds its start, its end and its source."""
    origin = 0 if twin else max(0, offset - _REACH)
    by_line, sources = _sources(twin) if twin else (False, {})
    for paragraph in _paragraphs(text[origin : offset + _REACH], by_line, offset - origin):
        if paragraph.start <= offset - origin <= paragraph.end:
            return origin + paragraph.start, origin + paragraph.end, sources.get(paragraph.place, "")
    return None
