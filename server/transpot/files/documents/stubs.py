"""Empty targets that were made only to be typed in. One that is left empty is taken out again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from transpot.files.documents.outline import Outline
from transpot.files.formats.entries import Edit, Entry, target_edit

# What tells an entry from the others in any version of its document: key, form, segment and source.
Identity: TypeAlias = tuple[str, str, str, str]

# A stub's text is looked for within so many characters of where it would lie if nothing in it had changed.
_SLACK = 200


def identity_of(outline: Outline, number: int) -> Identity:
    entry = outline.entry(number)
    return entry.key, entry.form, entry.mid, entry.source_text(outline.text)


def numbers_of(outline: Outline, identity: Identity) -> Iterator[int]:
    """Finds the entries that have an identity. A file with no keys may repeat one."""
    alike = (number for number, one in enumerate(outline.entries) if (one.key, one.form, one.mid) == identity[:3])
    return (number for number in alike if identity_of(outline, number) == identity)


@dataclass(frozen=True)
class Stub:
    """One target, or all the forms of one plural, or all the items of one array."""

    members: tuple[Identity, ...]
    # What was written, and what the file had in its place.
    written: str
    replaced: str
    # Whether it has keys that the file lacked. A program shows an empty one in place of the source's text.
    adds_keys: bool
    # In subtitles a stub is a blank line like any other, so it is known only in the very text that it was made in.
    only_in: int | None = None

    @classmethod
    def made(cls, before: Outline, entry: Entry, edits: Sequence[Edit], after: Outline, number: int) -> "Stub":
        """Describes what the edits have made for an entry, which has this number after them."""
        last = max(edits, key=lambda edit: edit[:2])
        written = "".join(edit.text for edit in edits if edit[:2] == last[:2])
        end = last.end + len(after.text) - len(before.text)
        members = [identity_of(after, one) for one in after.within(end - len(written), end)]
        only_in = None if after.entry(number).target else hash(after.text)
        identities = tuple(members) or (identity_of(after, number),)
        return cls(identities, written, before.text[last.start : last.end], not entry.has_a_place(), only_in)

    def empty_members(self, outline: Outline) -> list[int]:
        """Finds those that the file has, and that have no text."""
        numbers = (number for member in self.members for number in numbers_of(outline, member))
        return [number for number in numbers if outline.is_empty(number) and outline.entry(number).has_a_place()]

    def removal(self, outline: Outline) -> Edit | None:
        """Gives the edit that takes it out, if it is there and nothing but blanks has been typed into it."""
        if self.only_in not in (None, hash(outline.text)):
            return None
        pieces = re.split(r'[ \t]+|(?=[\r<"])|(?<!\r)(?=\n)', self.written)
        first, *others = (re.escape(piece) for piece in pieces if piece)
        indent = r"[ \t]*" if self.written[0] in " \t" else ""
        pattern = re.compile(indent + r"[ \t]*".join([first, *others]) + (r"[ \t]*" if pieces[-1] == "" else ""))
        for number in self.empty_members(outline):
            start, end = outline.target(number)
            reach = len(self.written) + _SLACK
            places = pattern.finditer(outline.text, max(start - reach, 0), end + reach)
            if place := next((one for one in places if one.start() <= start and end <= one.end()), None):
                return Edit(*place.span(), self.replaced)
        return None

    def fallbacks(self, outline: Outline) -> list[Edit]:
        """Gives its empty keys the source's text, as a program would show it if they were absent."""
        entries = map(outline.entry, self.empty_members(outline)) if self.adds_keys else ()
        edits = (target_edit(outline.text, entry, entry.coded_source(outline.text)) for entry in entries)
        return list(filter(None, edits))
