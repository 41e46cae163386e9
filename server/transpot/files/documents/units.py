"""The finished entries of a whole bilingual document, with their places."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from transpot.files.documents.buffer import Buffer
from transpot.files.documents.catalogue import target_of
from transpot.files.documents.segment import Segment
from transpot.files.formats.entries import Entry, Syntax
from transpot.files.formats.registry import cleaned
from transpot.results import Span


@dataclass(frozen=True)
class Unit:
    source: str
    target: str
    line: int
    is_plural: bool = False
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    # Inline markup that only one side has.
    odd_codes: tuple[str, ...] = ()
    # The target as the document has it. None in a format that is not text.
    segment: Callable[[], Segment] | None = field(default=None, compare=False)

    def stretch(self, span: Span | None) -> Span:
        """The offsets in the document of a span of the target, or of all of it."""
        assert self.segment
        segment = self.segment()
        lead = len(segment.text) - len(segment.text.lstrip())
        length = len(segment.text)
        start, end = (lead + span[0], lead + span[1]) if span else (lead, len(segment.text.rstrip()))
        return segment.stretch(min(start, length - 1), min(end, length))


def _named(code: str) -> str:
    """Tools add attributes of their own to a target's codes."""
    number = re.search(r"""\s(?:id|i|x)=["'][^"']*["']""", code)
    return re.split(r"[\s>]|/>", code)[0] + (number[0] if number else "") + ">"


def units(syntax: Syntax, buffer: Buffer, complain: Callable[[int, str], None]) -> Iterator[Unit]:
    raw = buffer.text
    for start, group in groupby(syntax.entries(raw, complain), key=lambda entry: entry.start):
        entries = list(group)
        has_context = re.search(r'^msgctxt.*\n(".*\n)*\Z', raw[max(start - 500, 0) : start], re.M) is not None
        for entry in (entry for entry in entries if entry.finished and entry.source and entry.target):
            source = cleaned(syntax.text(raw, entry.source))
            target = cleaned(syntax.text(raw, entry.target))
            if source and target:
                one = Counter(map(_named, syntax.codes(raw, entry.source)))
                other = Counter(map(_named, syntax.codes(raw, entry.target)))

                def segment(entry: Entry = entry) -> Segment:
                    return target_of(syntax, raw, entry)

                odd = tuple((one - other) + (other - one))
                yield Unit(source, target, buffer.line(start) + 1, len(entries) > 1, has_context, odd, segment)
