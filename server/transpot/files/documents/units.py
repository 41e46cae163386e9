"""The finished entries of a whole bilingual document, with their places."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from transpot.files.documents.buffer import Buffer
from transpot.files.documents.catalogue import target_of
from transpot.files.documents.segment import Segment
from transpot.files.formats.characters import cleaned
from transpot.files.formats.constraints import Constraints
from transpot.files.formats.entries import Syntax
from transpot.results import Span
from transpot.text.codes import Code, CodedText

_KEY = re.compile(
    r"(?=.*[A-Za-z])(?:[\w-]++(?:\.[A-Za-z][\w-]++)++|[a-z\d]++(?:_[A-Za-z\d]++)++|[A-Z\d]++(?:_[A-Z\d]++)++)", re.A
)


@dataclass(frozen=True)
class Unit:
    # Both without the white space around them.
    source: str
    target: str
    line: int = field(default=0, compare=False)
    constraints: Constraints = field(default_factory=Constraints)
    # Its key or context.
    key: str = field(default="", compare=False)
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    # The next two are of the source and of the target: their inline markup, and the white space before and after them.
    codes: tuple[tuple[Code, ...], tuple[Code, ...]] = ((), ())
    margins: tuple[tuple[str, str], tuple[str, str]] = (("", ""), ("", ""))
    # The target as the document has it. None in a format that is not text.
    segment: Callable[[], Segment] | None = field(default=None, compare=False)

    def has_a_key_for_a_source(self) -> bool:
        """Where a file names its texts as `menu.open`, and no other file has their wording."""
        return _KEY.fullmatch(self.source) is not None and self.source != self.target

    def stretch(self, span: Span | None) -> Span:
        """The offsets in the document of all of the target, or of a span, which may be empty or lie in a margin."""
        assert self.segment
        segment = self.segment()
        lead = len(segment.text) - len(segment.text.lstrip())
        start, end = (lead + span[0], lead + span[1]) if span else (lead, len(segment.text.rstrip()))
        start = min(max(start, 0), len(segment.text))
        end = min(max(end, start), len(segment.text))
        if start < end:
            return segment.stretch(start, end)
        place = segment.ends[start - 1] if start else segment.starts[0]
        return place, place


def margins_of(text: CodedText) -> tuple[str, str]:
    start, end = text.core()
    return text.text[:start], text.text[end:]


def units(syntax: Syntax, buffer: Buffer) -> Iterator[Unit]:
    raw = buffer.text
    translated = (item for item in syntax.constrained(raw) if item[0].gives_a_pair() or item[1].is_a_copy)
    for _spans, of_one_target in groupby(translated, key=lambda item: item[0].target):
        # A language's only plural form is checked once, against the plural.
        *_, (entry, constraints) = of_one_target
        sides = entry.coded_source(raw), entry.coded_target(raw)
        source, target = (cleaned(side.text) for side in sides)
        if source and target:
            source_codes, target_codes = (tuple(side.stripped().tags()) if side.codes else () for side in sides)
            yield Unit(
                source=source,
                target=target,
                line=buffer.line(entry.start) + 1,
                constraints=constraints,
                key=entry.key,
                has_context=entry.has_context,
                codes=(source_codes, target_codes),
                margins=(margins_of(sides[0]), margins_of(sides[1])),
                segment=partial(target_of, raw, entry),
            )
