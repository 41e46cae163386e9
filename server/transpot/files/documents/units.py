"""The finished entries of a whole bilingual document, with their places, and its syntax errors."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from transpot.files.documents.buffer import Buffer
from transpot.files.documents.catalogue import target_of
from transpot.files.documents.faults import with_those_of_parsers
from transpot.files.documents.segment import Segment
from transpot.files.formats.characters import cleaned
from transpot.files.formats.constraints import UNCONSTRAINED, Constraints
from transpot.files.formats.entries import Entry, Syntax
from transpot.files.formats.escaping import Fault
from transpot.results import Span
from transpot.text.codes import Code, CodedText

_KEY = re.compile(
    r"(?=.*[A-Za-z])(?:[\w-]++(?:\.[A-Za-z][\w-]++)++|[a-z\d]++(?:_[A-Za-z\d]++)++|[A-Z\d]++(?:_[A-Z\d]++)++)", re.A
)


@dataclass(slots=True)
class Unit:
    # Both without the white space around them.
    source: str
    target: str
    line: int = 0
    constraints: Constraints = UNCONSTRAINED
    # Its key or context.
    key: str = ""
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    # The next two are of the source and of the target: their inline markup, and the white space before and after them.
    codes: tuple[tuple[Code, ...], tuple[Code, ...]] = ((), ())
    margins: tuple[tuple[str, str], tuple[str, str]] = (("", ""), ("", ""))
    # The target as the document has it. None in a format that is not text.
    segment: Callable[[], Segment] | None = None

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
    if not (text.text[:1].isspace() or text.text[-1:].isspace()):
        return "", ""
    start, end = text.core()
    return text.text[:start], text.text[end:]


@dataclass
class Contents:
    """Of a whole document."""

    units: list[Unit] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    # How many entries have a source, translated or not, and how many have a translation of nothing.
    sources: int = 0
    orphans: int = 0

    def read(self, syntax: Syntax, buffer: Buffer, suffix: str, is_table: bool) -> Iterator[None]:
        """Fills itself, in many small steps."""
        raw = buffer.text
        complaints: list[Fault] = []
        faults: list[Fault] = []
        # The places in the targets that have a fault with a fix. What the reader says of those adds nothing.
        explained: set[int] = set()
        entries = syntax.constrained(raw, lambda offset, message: complaints.append(Fault(offset, message)))
        for _spans, of_one_target in groupby(entries, key=lambda item: item[0].target):
            # A language's only plural form is checked once, against the plural.
            *_, (entry, constraints) = of_one_target
            if not entry.is_locked and (of_entry := entry.faults(raw)):
                faults += of_entry
                explained.update(range(entry.target[0][0], entry.target[-1][1] + 1))
            if entry.twin_source or any(start < end for start, end in entry.source):
                self.sources += 1
            elif any(start < end for start, end in entry.target):
                self.orphans += 1
            if entry.gives_a_pair() or constraints.is_a_copy:
                self.units += _unit(buffer, entry, constraints)
            yield
        faults += [complaint for complaint in complaints if complaint.start not in explained]
        for step in with_those_of_parsers(faults, raw, suffix, is_table):
            self.faults += step
            yield


def _unit(buffer: Buffer, entry: Entry, constraints: Constraints) -> Iterator[Unit]:
    """A target of white space alone gives no pair, and a program still uses it."""
    raw = buffer.text
    target = entry.coded_target(raw)
    source = entry.coded_source(raw) if target.text else target
    if source.text:
        yield Unit(
            source=cleaned(source.text),
            target=cleaned(target.text),
            line=buffer.line(entry.start) + 1,
            constraints=constraints,
            key=entry.key,
            has_context=entry.has_context,
            codes=(_codes_of(source), _codes_of(target)),
            margins=(margins_of(source), margins_of(target)),
            segment=partial(target_of, raw, entry),
        )


def _codes_of(text: CodedText) -> tuple[Code, ...]:
    return tuple(text.stripped().tags()) if text.codes else ()
