"""The finished entries of a whole bilingual document, with their places."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from transpot.files.documents.buffer import Buffer
from transpot.files.documents.catalogue import target_of
from transpot.files.documents.segment import Segment
from transpot.files.formats.characters import cleaned
from transpot.files.formats.entries import Syntax, ignore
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


def units(syntax: Syntax, buffer: Buffer) -> Iterator[Unit]:
    raw = buffer.text
    translated = (entry for entry in syntax.entries(raw, ignore) if entry.gives_a_pair())
    for _spans, of_one_target in groupby(translated, key=lambda entry: entry.target):
        # A language's only plural form is checked once, against the plural.
        *_, entry = of_one_target
        source = cleaned(entry.source_text(raw))
        target = cleaned(entry.target_text(raw))
        if source and target:
            one = Counter(_named(code.markup) for code in entry.coded_source(raw).tags())
            other = Counter(_named(code.markup) for code in entry.coded_target(raw).tags())
            odd = tuple((one - other) + (other - one))
            line = buffer.line(entry.start) + 1
            yield Unit(source, target, line, bool(entry.form), entry.has_context, odd, partial(target_of, raw, entry))
