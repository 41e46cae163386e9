"""The paragraph at a cursor in plain text or Markdown, and its source in a twin file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from transpot.files.documents.segment import Role, Segment, Slot
from transpot.text.languages import common, primary

MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdx")
# With no twin, a paragraph is read this far each way.
_REACH = 2000

_MARKER = r"[ \t]*(?:\#{1,6}|[-*+>]|\d{1,3}[.)])[ \t]"
_LINE = re.compile(rf"^(?P<marker>(?:{_MARKER})*)(?P<text>[^\r\n]*)", re.M)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n\s*\S")
_CODE_IN_NAME = re.compile(r"(?<![^-_.])[a-z]{2}(?:[-_](?:[A-Z]{2}|[A-Z][a-z]{3}))?(?=\.[^.]+$|$)")


@dataclass(frozen=True)
class Paragraph:
    """Without its list or heading marker."""

    start: int
    end: int
    # How many headings stand at or before it, and how many paragraphs since the last of them.
    place: tuple[int, int]


def paragraphs(text: str, by_line: bool, cursor: int = -1) -> Iterator[Paragraph]:
    """Blank lines, headings and list items part paragraphs. An empty line with the cursor on it is text."""
    start = end = -1
    headings = 0
    number = 0
    closed = True
    for line in _LINE.finditer(text):
        filled = bool(line[0].strip()) or line.start() <= cursor <= line.end()
        if start >= 0 and (closed or not filled or line["marker"]):
            yield Paragraph(start, end, (headings, number))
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
        yield Paragraph(start, end, (headings, number))


@lru_cache(4)
def _sources(twin: str) -> tuple[bool, dict[tuple[int, int], str]]:
    """Whether the twin has a paragraph on each line, and its paragraphs by place."""
    by_line = not _BLANK_LINE.search(twin)
    return by_line, {
        paragraph.place: " ".join(twin[paragraph.start : paragraph.end].split())
        for paragraph in paragraphs(twin, by_line)
    }


def segment_at(text: str, offset: int, twin: str | None, markdown: bool) -> Segment | None:
    """`twin` is the text that this one translates."""
    origin = 0 if twin else max(0, offset - _REACH)
    by_line, sources = _sources(twin) if twin else (False, {})
    part = text[origin : offset + _REACH]
    for paragraph in paragraphs(part, by_line, offset - origin):
        start = origin + paragraph.start
        end = origin + paragraph.end
        if start <= offset <= end:
            source = sources.get(paragraph.place, "")

            def escape(new: str, source: str = source) -> str:
                return _escaped(new, source) if markdown else new

            return Segment(
                role=Role.TARGET if twin else Role.UNKNOWN,
                text=text[start:end],
                starts=range(start, end),
                ends=range(start + 1, end + 1),
                entry=start,
                source=source,
                target=Slot(start, end, escape) if twin else None,
                escape=escape,
                opposite=source,
            )
    return None


def _escaped(text: str, source: str) -> str:
    """Markdown's signs stay signs if the source uses them too. Otherwise they are text."""
    return re.sub(r"[\\`*\[<]|(?<!\w)_|_(?!\w)", lambda sign: sign[0] if sign[0] in source else "\\" + sign[0], text)


def language_of(path: Path) -> str | None:
    """As in guide.fr.md, guide_fr.md or fr/guide.md."""
    return next((code for _, _, code in _codes(path)), None)


def twins(path: Path, source: str) -> Iterator[Path]:
    """Where the original of a translated file may be, likeliest first."""
    for part, match, code in _codes(path):
        if primary(code) == primary(source):
            return
        before = match.string[: match.start()]
        after = match.string[match.end() :]
        names = [before + other + after for other in dict.fromkeys((source, source.replace("-", "_"), primary(source)))]
        # The original of guide.fr.md may also be plain guide.md, and that of fr/guide.md may lie beside fr/.
        for name in [*names, before[:-1] + after]:
            yield Path(*path.parts[:part], name, *path.parts[part + 1 :])


def _codes(path: Path) -> Iterator[tuple[int, re.Match[str], str]]:
    for part in reversed(range(max(1, len(path.parts) - 5), len(path.parts))):
        is_name = part == len(path.parts) - 1
        match = (_CODE_IN_NAME.search if is_name else _CODE_IN_NAME.fullmatch)(path.parts[part])
        if match and not (is_name and match.end() == len(match.string)) and (code := common(match[0])):
            yield part, match, code
