"""Empty targets that were made only to be typed in. One that is left empty is taken out again."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from transpot.documents.document import Document
from transpot.documents.outline import Row
from transpot.text.edits import Edit

# A stub's text is looked for within so many characters of where it would lie if nothing in it had changed.
_SLACK = 200


@dataclass(frozen=True)
class Stub:
    """One target, or all the forms of one plural, or all the items of one array."""

    # The ids of their segments, by which it is found in any later version.
    members: tuple[str, ...]
    # What was written, and what the file had in its place.
    written: str
    replaced: str
    # Whether it has keys that the file lacked. A program shows an empty one in place of the source's text.
    adds_keys: bool
    # In subtitles a stub is a blank line like any other, so it is known only in the very text that it was made in.
    only_in: int | None = None

    @classmethod
    def made(cls, before: Document, row: Row, edits: Sequence[Edit], after: Document, opened: Row) -> "Stub":
        """Describes what the edits have made for a row, which is `opened` after them."""
        last = max(edits, key=lambda edit: edit[:2])
        written = "".join(edit.text for edit in edits if edit[:2] == last[:2])
        end = last.end + len(after.rope) - len(before.rope)
        rows = [after.outline[number] for number in after.outline.within(end - len(written), end)] or [opened]
        only_in = None if opened.has_a_target() else hash(after.text)
        members = tuple(one.segment.id for one in rows)
        return cls(members, written, before.rope[last.start : last.end], not row.has_a_place(), only_in)

    def removal(self, document: Document) -> Edit | None:
        """Gives the edit that takes it out, if it is there and nothing but blanks has been typed into it."""
        if self.only_in is not None and self.only_in != hash(document.text):
            return None
        pieces = re.split(r'[ \t]+|(?=[\r<"])|(?<!\r)(?=\n)', self.written)
        first, *others = (re.escape(piece) for piece in pieces if piece)
        indent = r"[ \t]*" if self.written[0] in " \t" else ""
        pattern = re.compile(indent + r"[ \t]*".join([first, *others]) + (r"[ \t]*" if pieces[-1] == "" else ""))
        for start, end in map(Row.target, self._empty_members(document)):
            reach = len(self.written) + _SLACK
            origin = max(start - reach, 0)
            for place in pattern.finditer(document.rope[origin : end + reach]):
                if place.start() <= start - origin and end - origin <= place.end():
                    return Edit(*place.span(), self.replaced).moved(origin)
        return None

    def fallbacks(self, document: Document) -> list[Edit]:
        """Gives its empty keys the source's text, as a program would show it if they were absent."""
        rows = self._empty_members(document) if self.adds_keys else ()
        return [edit for row in rows for edit in document.set_target(row, row.segment.coded_source)]

    def _empty_members(self, document: Document) -> list[Row]:
        return [document.outline[number] for number in document.outline.empty_places(set(self.members))]
