"""Where a translation's targets are, and how far each is done."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from transpot.base.arrays import Array
from transpot.files.documents.document import Document
from transpot.files.documents.versions import difference
from transpot.files.formats.entries import Complain, Entry, Syntax, ignore
from transpot.files.formats.interface import State
from transpot.results import Counts
from transpot.text.languages import Languages

# What may hide or reveal entries far from where it is typed.
_FAR_REACHING = re.compile(r"<!|-->|\]\]>")
# The columns of `Outline.rows`.
_START, _FIRST, _LAST, _STAGE = range(4)


class Stage(IntEnum):
    DONE = 0
    DRAFT = 1
    EMPTY = 2


def stage_of(text: str, entry: Entry) -> Stage:
    target = entry.coded_target(text)
    if not target.text.strip() and not target.tags() and not entry.faults(text):
        return Stage.EMPTY
    return Stage.DONE if entry.state is State.DONE and not entry.faults(text) else Stage.DRAFT


@dataclass(frozen=True)
class Outline:
    """Entries go by number, in the order of the file. Keys that it lacks come last."""

    document: Document
    languages: Languages
    # As they were read. Their offsets may have moved since.
    entries: Sequence[Entry]
    # By entry: where it starts, where its target starts and ends or would be, and its `Stage`.
    rows: Array

    @classmethod
    def of(cls, document: Document, languages: Languages) -> "Outline":
        """Empty for running text, and for a source file."""
        syntax = document.whole_syntax(languages) if document.is_a_translation(languages) else None
        return cls(document, languages, *_read(syntax, document.buffer.text, 0))

    @cached_property
    def syntax(self) -> Syntax:
        """Only of a document that has entries."""
        syntax = self.document.whole_syntax(self.languages)
        assert syntax
        return syntax

    @property
    def text(self) -> str:
        return self.document.buffer.text

    def edited(self, document: Document) -> "Outline":
        """For a later version. Where it is safe, only the entries that have changed are read again."""
        if document.buffer.text == self.text and not document.has_twins():
            return replace(self, document=document)
        spliced = self._spliced(document) if self.entries and not document.has_twins() else None
        return spliced or Outline.of(document, self.languages)

    def _spliced(self, document: Document) -> "Outline | None":
        text = document.buffer.text
        change = difference(self.text, text)
        growth = len(text) - len(self.text)
        # With one entry more on each side, since a change may spoil a boundary.
        start = self.syntax.window(self.text, self.syntax.window(self.text, change.start)[0])[0]
        end = self.syntax.window(self.text, self.syntax.window(self.text, change.end)[1])[1]
        old = self.text[start:end]
        new = text[start : end + growth]
        if start == 0 or _reach(old) != _reach(new):
            return None
        old_syntax = self.document.whole_syntax(self.languages)
        new_syntax = document.whole_syntax(self.languages)
        if old_syntax is None or new_syntax is None:
            return None
        old_syntax.skim(self.text[:start])
        new_syntax.skim(text[:start])
        first, last = self.rows[:, _START].searchsorted([start, end])
        # The stretch must read by itself as it did in the whole, and leave what follows as it was.
        is_alike = np.array_equal(_read(old_syntax, old, start)[1], self.rows[first:last])
        faults: list[int] = []
        entries, rows = _read(new_syntax, new, start, lambda offset, message: faults.append(offset))
        if faults or not is_alike or len(entries) != last - first or old_syntax.state() != new_syntax.state():
            return None
        later = self.rows[last:] + np.array([growth, growth, growth, 0])
        spliced = [*self.entries[:first], *entries, *self.entries[last:]]
        return Outline(document, self.languages, spliced, np.concatenate([self.rows[:first], rows, later]))

    def entry(self, number: int) -> Entry:
        entry = copy(self.entries[number])
        return entry.moved(int(self.rows[number, _START]) - entry.start)

    def target(self, number: int) -> tuple[int, int]:
        """Where its text starts and ends. With none, where it would be."""
        return int(self.rows[number, _FIRST]), int(self.rows[number, _LAST])

    def is_empty(self, number: int) -> bool:
        return bool(self.rows[number, _STAGE] == Stage.EMPTY)

    def empty_places(self) -> list[int]:
        """Finds the entries that have a place for their target, and no text there."""
        empty = np.flatnonzero(self.rows[:, _STAGE] == Stage.EMPTY).tolist()
        return [number for number in empty if self.entries[number].has_a_place()]

    def within(self, start: int, end: int) -> list[int]:
        """Finds the entries that have a place for their target in a stretch."""
        inside = np.flatnonzero((self.rows[:, _FIRST] >= start) & (self.rows[:, _LAST] <= end)).tolist()
        return [number for number in inside if self.entries[number].has_a_place()]

    def counts(self) -> Counts:
        return Counts(*np.bincount(self.rows[:, _STAGE], minlength=len(Stage)).tolist())

    def at(self, offset: int) -> int | None:
        """The entry whose lines hold an offset: those of its target, its source or its comments."""
        if not self.entries:
            return None
        following = int(self.rows[:, _LAST].searchsorted(offset))
        near = [number for number in (following, following - 1) if 0 <= number < len(self.entries)]
        placed = [(number, entry) for number in near if (entry := self.entry(number)).has_a_place() or entry.source]
        for number, entry in placed:
            if any(start <= offset <= end for start, end in (*entry.target, *entry.source, self.target(number))):
                return number
        line = self.document.buffer.line
        for number, entry in placed:
            if line(min(entry.start, self.target(number)[0])) <= line(offset) <= line(self.target(number)[1]):
                return number
        start, end = self.syntax.window(self.text, offset + 1)
        is_whole = (start, end) == (0, len(self.text)) and len(self.entries) > 1
        return next((number for number, entry in placed if start <= entry.start < end and not is_whole), None)

    def unfinished_from(self, offset: int, backward: bool) -> int | None:
        """The nearest empty target or draft beyond an offset, going round the file."""
        if backward:
            cut = self.rows[:, _LAST].searchsorted(offset)
        else:
            cut = self.rows[:, _FIRST].searchsorted(offset, "right")
        return next(iter(self._round_from(int(cut), backward, is_any=False)), None)

    def order_from(self, number: int | None, offset: int, backward: bool, is_any: bool) -> list[int]:
        """The empty targets and drafts as they follow an entry, or with none an offset. If `is_any`, all entries."""
        cut = int(self.rows[:, _FIRST].searchsorted(offset))
        if number is not None:
            cut = number if backward else number + 1
        return self._round_from(cut, backward, is_any)

    def _round_from(self, cut: int, backward: bool, is_any: bool) -> list[int]:
        """Once round the file, from just before the entry whose number is `cut`."""
        order = np.roll(np.arange(len(self.entries)), -cut)[:: -1 if backward else 1]
        result: list[int] = (order if is_any else order[self.rows[order, _STAGE] != Stage.DONE]).tolist()
        return result


def _reach(text: str) -> tuple[list[str], int, int]:
    return _FAR_REACHING.findall(text), text.count("{") - text.count("}"), text.count('"') % 2


def _read(syntax: Syntax | None, text: str, origin: int, complain: Complain = ignore) -> tuple[list[Entry], Array]:
    entries = [entry for entry in syntax.targets(text, complain) if entry.source_text(text).strip()] if syntax else []
    rows = np.array([(entry.start, *_place(entry), stage_of(text, entry)) for entry in entries], np.int64)
    rows = rows.reshape(-1, 4) + np.array([origin, origin, origin, 0])
    order = np.argsort(rows[:, _LAST], kind="stable")
    return [entries[number].moved(origin) for number in order.tolist()], rows[order]


def _place(entry: Entry) -> tuple[int, int]:
    """The first string of a PO target is often empty."""
    if entry.own:
        return entry.own
    if entry.target:
        filled = next((start for start, end in entry.target if start < end), entry.target[-1][0])
        return filled, entry.target[-1][1]
    start = entry.vacancy[0] if entry.vacancy else entry.start
    return start, start
