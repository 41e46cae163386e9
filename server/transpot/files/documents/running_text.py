"""The paragraph or cue at a cursor in running text, and its source in a twin file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

from transpot.base.arguments import writable
from transpot.files.documents.segment import Original, Role, Segment
from transpot.files.formats import archives
from transpot.files.formats.entries import Edit
from transpot.files.formats.places import places
from transpot.files.parallel import markdown_twins, subtitle_twins
from transpot.files.parallel.cues import cues
from transpot.files.parallel.markdown_blocks import CODE, blocks
from transpot.text.codes import CodedText
from transpot.text.languages import common, primary
from transpot.text.locales import best_match

# With no twin, a paragraph is read this far each way.
_REACH = 2000
# So many variants of the source language are tried, such as en, en-US and en-GB.
_VARIANTS_TRIED = 3
# Where a text starts and ends, and its source.
_Stretch: TypeAlias = tuple[int, int, str]

_MARKER = r"[ \t]*(?:\#{1,6}|[-*+>]|\d{1,3}[.)])[ \t]"
_LINE = re.compile(rf"^(?P<marker>(?:{_MARKER})*)(?P<text>[^\r\n]*)", re.M)
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n\s*\S")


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


def segment_at(text: str, offset: int, twin: str | None, suffix: str) -> Segment | None:
    """`twin` is the text that this one translates."""
    is_markdown = suffix in markdown_twins.MARKDOWN_SUFFIXES
    if suffix in subtitle_twins.SUBTITLE_SUFFIXES:
        stretch = _cue_at(text, offset, twin or "")
    elif is_markdown and twin:
        stretch = _block_at(text, offset, twin)
    else:
        stretch = _paragraph_at(text, offset, twin)
    if stretch is None:
        return None
    start, end, source = stretch

    def escape(new: str) -> str:
        return _escaped(new, source) if is_markdown else new

    return Segment(
        role=Role.TARGET if twin else Role.UNKNOWN,
        text=text[start:end],
        starts=range(start, end),
        ends=range(start + 1, end + 1),
        entry=start,
        original=Original(CodedText(writable(source))),
        write=lambda new: Edit(start, end, escape(new.text)) if twin else None,
        escape=escape,
        opposite=source,
    )


def _paragraph_at(text: str, offset: int, twin: str | None) -> _Stretch | None:
    origin = 0 if twin else max(0, offset - _REACH)
    by_line, sources = _sources(twin) if twin else (False, {})
    for paragraph in paragraphs(text[origin : offset + _REACH], by_line, offset - origin):
        if paragraph.start <= offset - origin <= paragraph.end:
            return origin + paragraph.start, origin + paragraph.end, sources.get(paragraph.place, "")
    return None


def _block_at(text: str, offset: int, twin: str) -> _Stretch | None:
    """A letter stands in at the cursor, so that an empty line is a block and a space after a word is in one."""
    stand_in = "x" if text[offset : offset + 1] in ("", "\r", "\n") else ""
    targets = blocks(text[:offset] + stand_in + text[offset:])
    for number, block in enumerate(targets):
        # The marker of a heading or an item counts too.
        if block.kind != CODE and text.rfind("\n", 0, block.start) < offset <= block.end:
            source = markdown_twins.source_of(blocks(twin), targets, number)
            return block.start, block.end - len(stand_in), source.text if source else ""
    return None


def _cue_at(text: str, offset: int, twin: str) -> _Stretch | None:
    targets = cues(text)
    for number, cue in enumerate(targets):
        if cue.start <= offset <= cue.end:
            return cue.start, cue.end, subtitle_twins.source_of(cues(twin), targets, number)
    return None


def _escaped(text: str, source: str) -> str:
    """Markdown's signs stay signs if the source uses them too. Otherwise they are text."""
    return re.sub(r"[\\`*\[<]|(?<!\w)_|_(?!\w)", lambda sign: sign[0] if sign[0] in source else "\\" + sign[0], text)


def language_of(path: Path) -> str | None:
    """As in guide.fr.md, guide_fr.md or fr/guide.md."""
    whole_words = (code for place, code in places(path) if not (place.rest and (place.before or place.after)))
    return next(filter(common, whole_words), None)


def twins(path: Path, source: str) -> Iterator[Path]:
    """Where the original of a translated file may be, likeliest first. It may be open in the editor, and not saved."""
    uncoded: list[Path] = []
    for place, code in places(path):
        if primary(code) == primary(source):
            break
        names = [place.before + source + place.after, *archives.names_in(place.folder)]
        coded = dict(place.coded(names))
        for _ in range(_VARIANTS_TRIED):
            nearest = best_match(source, code, coded.values())
            yield from (other for other in coded if coded[other] == nearest)
            coded = {other: coded[other] for other in coded if coded[other] != nearest}
        uncoded += place.uncoded()
    yield from uncoded
