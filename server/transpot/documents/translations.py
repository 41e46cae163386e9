"""The translations in one block of a document, as the checks read them, and the way back from a finding to the text."""

from collections.abc import Sequence

from transpot.documents.fields import Role, TextField
from transpot.documents.outline import Row
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Entry
from transpot.results import Span
from transpot.segment import Segment
from transpot.text.characters import LineCounter
from transpot.text.codes import Replacement
from transpot.text.rope import Rope


class Translations:
    """Its offsets count from the block's start, so it holds wherever the block moves to."""

    def __init__(self, block: Block, file: str = "", first_line: int = 0) -> None:
        """A target of white space alone gives no pair, and a program still uses it."""
        self._parse = Parse(Rope(block.text), [block], block.syntax)
        self.segments: list[Segment] = []
        # By the identity of its segment.
        self._entries: dict[int, Entry] = {}
        lines = LineCounter(block.text, first_line)
        for entry, constraints in block.constrained[0]:
            segment = entry.segment(block.text)
            if (entry.gives_a_pair() or constraints.is_a_copy) and segment.source and segment.target:
                self.segments.append(segment.trimmed(constraints=constraints, file=file, line=lines.at(entry.start)))
                self._entries[id(self.segments[-1])] = entry

    def stretch(self, segment: Segment, span: Span | None) -> Span:
        """Gives the offsets of all of a target, or of a span of it, which may be empty or lie in a margin."""
        field = TextField.of(Row(self._parse, 0, self._entries[id(segment)], 0), segment, Role.TARGET, None)
        lead = len(field.text) - len(field.text.lstrip())
        start, end = (lead + span[0], lead + span[1]) if span else (lead, len(field.text.rstrip()))
        start = min(max(start, 0), len(field.text))
        end = min(max(end, start), len(field.text))
        if start < end:
            return field.stretch(start, end)
        place = field.ends[start - 1] if start else field.starts[0]
        return place, place

    def written(self, segment: Segment, edits: Sequence[Replacement]) -> tuple[Replacement, ...]:
        """Turns edits of a target into edits of the text. There are none if an inline code would be lost."""
        if any(start < code.start < end for (start, end), _ in edits for code in segment.codes[1]):
            return ()
        entry = self._entries[id(segment)]
        start = entry.target[0][0]
        # The spaces stand for the text before an edit.
        before = self._parse.text[max(start - 1, 0) : start] + "  "
        return tuple((self.stretch(segment, span), entry.escaping.escape(text, before)) for span, text in edits)
