"""Parses a text in blocks of a few entries, so that after an edit only the block that it touches is parsed again.

Offsets inside a block count from the block's start. All that is worked out from one is kept with it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import accumulate, groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array
from transpot.files.core import expansion
from transpot.files.core.entries import Entry, Filling, PastLimit, ignore
from transpot.files.core.syntax import Syntax
from transpot.segment import Constraints, Segment, State
from transpot.text.characters import LineCounter
from transpot.text.edits import Edit, Fault
from transpot.text.rope import Rope

# A key costs the parse of one block, and a glance at each of the others. This weighs the two, in characters.
_BLOCK_LENGTH = 4_000
_MOST_BLOCKS = 2_000
_BLOCKS_AHEAD = 3


class Block:
    """A stretch of a file that can be parsed by itself."""

    def __init__(self, text: str, syntax: Syntax, twin_length: int = 0) -> None:
        """`syntax` stands at the block's start, and stays there. `twin_length` is of a file that holds the sources."""
        self.text = text
        self.syntax = syntax
        self._room = expansion.allowance(len(text) + twin_length)
        self._strict: tuple[object, tuple[list[Fault], str | None]] | None = None

    @cached_property
    def parsed(self) -> "Parsed":
        syntax = copy(self.syntax)
        entries: list[Entry] = []
        complaints: list[Fault] = []
        size = 0
        try:
            for entry in syntax.entries(self.text, lambda offset, message: complaints.append(Fault(offset, message))):
                size += entry.most_characters(self.text)
                if size > self._room:
                    raise PastLimit(entry.start, expansion.TOO_MUCH)
                entries.append(entry)
        except PastLimit as limit:
            return Parsed(entries, [*complaints, Fault(limit.offset, str(limit))], syntax, size, is_past_limit=True)
        return Parsed(entries, complaints, syntax, size)

    @property
    def entries(self) -> list[Entry]:
        return self.parsed.entries

    def following(self) -> Syntax:
        """Gives the syntax as it stands at the block's end."""
        if not self.syntax.can_skim:
            return self.parsed.syntax
        syntax = copy(self.syntax)
        syntax.skim(self.text)
        return syntax

    @cached_property
    def targets(self) -> list[Entry]:
        """Gives the entries that have a source to translate, in the order of their targets."""
        entries = self.syntax.targets(self.text, self.entries)
        wanted = (entry for entry in entries if entry.segment(self.text).source.strip())
        return sorted(wanted, key=lambda entry: entry.target_span()[1])

    @cached_property
    def segments(self) -> list[Segment]:
        """Gives one for each of `targets`."""
        return [entry.segment(self.text) for entry in self.targets]

    @cached_property
    def ids(self) -> dict[str, list[int]]:
        """Gives the numbers of the segments that have each id."""
        ids: dict[str, list[int]] = {}
        for number, segment in enumerate(self.segments):
            ids.setdefault(segment.id, []).append(number)
        return ids

    @cached_property
    def counts(self) -> tuple[int, ...]:
        """Counts the segments of each `State`."""
        states = [segment.state for segment in self.segments]
        return tuple(map(states.count, State))

    @cached_property
    def empty_places(self) -> dict[int, str]:
        """Finds the segments that have a place for their target and no text there: their ids, by their numbers."""
        empty = (number for number, segment in enumerate(self.segments) if segment.state is State.EMPTY)
        return {number: self.segments[number].id for number in empty if self.targets[number].has_a_place()}

    def pairs(self, first_line: int) -> Iterator[Segment]:
        """Gives what the memory takes."""
        lines = LineCounter(self.text, first_line)
        for entry in filter(Entry.gives_a_pair, self.entries):
            yield from self.syntax.pairs(self.text, entry, lines.at(entry.start), ignore)

    @cached_property
    def constrained(self) -> tuple[list[tuple[Entry, Constraints]], list[Fault]]:
        """Gives each target with what the file asks of it, and the syntax errors that our own reader finds."""
        complaints = list(self.parsed.complaints)
        asked = self.syntax.constraints(self.text, self.entries, lambda *fault: complaints.append(Fault(*fault)))
        by_target = groupby(zip(self.entries, asked, strict=True), key=lambda item: item[0].target)
        # A language's only plural form is checked once, against the plural, which comes last.
        targets = [list(of_one)[-1] for spans, of_one in by_target if spans]
        faults: list[Fault] = []
        for entry, _ in targets:
            if not entry.is_locked and entry.segment(self.text).state is State.DRAFT and entry.faults(self.text):
                faults += entry.faults(self.text)
                # What the reader says of that target adds nothing to a fault with a fix.
                span = range(entry.target[0][0], entry.target[-1][1] + 1)
                complaints = [complaint for complaint in complaints if complaint.start not in span]
        return targets, [*faults, *complaints]

    @cached_property
    def names(self) -> dict[int, str]:
        return self.syntax.names(self.text, self.entries)

    @cached_property
    def name_hashes(self) -> Array:
        return np.fromiter(map(hash, self.names.values()), np.int64)

    def faults(self, opening: str | None, is_last: bool) -> tuple[list[Fault], str | None]:
        """Gives its syntax errors, and the next opening. See `Syntax.strictly`."""
        strict = self._strict
        if strict is None or strict[0] != (opening, is_last):
            faults, following = self.syntax.strictly(self.text, self.constrained[1], opening, is_last)
            self._strict = strict = (opening, is_last), (list(dict.fromkeys(faults)), following)
        return strict[1]

    def written(self, fillings: Iterable[Filling]) -> list[Edit]:
        """Gives the edits that fill some of its entries, which come in order."""
        edits = []
        unlocked = (filling for filling in fillings if not filling.entry.is_locked)
        for _, group in groupby(unlocked, key=lambda filling: filling.entry.message_start()):
            of_message = list(group)
            edits += self.syntax.written(self.text, of_message, self.shared_state(of_message))
        return edits

    def shared_state(self, fillings: Sequence[Filling]) -> bool | None:
        """Says whether a message is a draft once some of its entries are filled. None leaves it as it is.

        Pre-translation leaves a draft unless all its entries are done. A person confirms it with the last of them.
        """
        stated = [filling.is_draft for filling in fillings if filling.is_draft is not None]
        if not stated or any(stated):
            return any(stated) or None
        fellows = self._by_message.get(fillings[0].entry.message_start(), [])
        filled = {filling.entry.place() for filling in fillings}
        others = {entry.segment(self.text).state for entry in fellows if entry.place() not in filled}
        if not fillings[0].is_reviewed:
            return bool(others - {State.DONE})
        return None if State.EMPTY in others or (fellows and fellows[-1].place() not in filled) else False

    @cached_property
    def _by_message(self) -> dict[int, list[Entry]]:
        by_message: dict[int, list[Entry]] = {}
        for entry in self.targets:
            by_message.setdefault(entry.message_start(), []).append(entry)
        return by_message


class Parsed(NamedTuple):
    """What the parse of one block gives."""

    entries: list[Entry]
    complaints: list[Fault]
    # As it stands at the block's end.
    syntax: Syntax
    # How many characters its entries may expand to, and whether they were read only up to a limit.
    size: int
    is_past_limit: bool = False


class Parse:
    """One version of a file's text, in blocks. Those that an edit has not touched are the earlier version's own."""

    def __init__(self, text: Rope, blocks: list[Block], syntax: Syntax, twin_length: int = 0) -> None:
        """`syntax` stands at the file's start. Blocks of no text may follow the others, for keys that it lacks."""
        self.text = text
        self.blocks = blocks
        self.syntax = syntax
        self.starts = list(accumulate(map(len, map(attrgetter("text"), blocks)), initial=0))
        self._room = expansion.allowance(len(text) + twin_length)

    @staticmethod
    def of(text: Rope, syntax: Syntax, earlier: "Parse | None" = None) -> "Parse":
        length = max(_BLOCK_LENGTH, len(text) // _MOST_BLOCKS)
        if earlier is None or earlier.syntax.state() != syntax.state():
            return Parse(text, _blocks(str(text), syntax, length, 0, [], []), syntax)
        change = earlier.text.difference(text)
        if change.start == change.end and not change.text:
            return earlier
        old, starts = earlier.blocks, earlier.starts
        growth = len(text) - len(earlier.text)
        first, last = earlier.block_at(change.start), earlier.block_at(change.end) + 1
        origin = starts[max(first - 1, 0)]
        later_starts = [start + growth - origin for start in starts[last:-1]]
        # The blocks beside the edit are nearly always enough to meet an old one again.
        for end in (starts[min(last + _BLOCKS_AHEAD, len(old))] + growth, len(text)):
            stretch = text[origin:end]
            # The edit may have spoilt the boundary before it.
            is_sound = not first or syntax.boundary_after(stretch, starts[first] - origin) == starts[first] - origin
            kept = first if is_sound else first - 1
            fresh = _blocks(stretch, old[kept].syntax, length, starts[kept] - origin, old[last:], later_starts)
            if end == len(text) or old[-1] in fresh[-1:]:
                break
        return Parse(text, old[:kept] + fresh, earlier.syntax)

    def block_at(self, offset: int) -> int:
        """Gives the number of the block that holds an offset. The text's end belongs to its last."""
        return max(bisect_right(self.starts, min(offset, len(self.text) - 1)) - 1, 0)

    def readable(self) -> Iterator[tuple[Block, int]]:
        """Gives each block and its start, up to the one with which the file passes a limit."""
        room = self._room
        for block, start in zip(self.blocks, self.starts, strict=False):
            yield block, start
            room -= block.parsed.size
            if room < 0 or block.parsed.is_past_limit:
                return

    @cached_property
    def readable_blocks(self) -> list[Block]:
        return [block for block, _ in self.readable()]

    def complaints(self) -> list[Fault]:
        """Gives what our own reader could not read."""
        blocks = list(zip(self.readable_blocks, self.starts, strict=False))
        return [fault.moved(start) for block, start in blocks for fault in block.parsed.complaints] + self._cut(blocks)

    def faults(self) -> list[Fault]:
        """Finds all syntax errors, in order: also what we can read, and the format's own tools refuse."""
        blocks = list(zip(self.readable_blocks, self.starts, strict=False))
        faults = self._cut(blocks)
        opening: str | None = ""
        for block, start in blocks:
            if block.text:
                of_block, opening = block.faults(opening, start + len(block.text) == len(self.text))
                faults += [fault.moved(start) for fault in of_block] if of_block else ()
        return sorted([*faults, *self._repeated(blocks)], key=lambda fault: fault.start)

    def written(self, fillings: Sequence[tuple[int, Filling]]) -> list[Edit]:
        """Gives the edits that fill some entries, which come in order, each after the number of its block."""
        edits = [
            edit.moved(self.starts[number])
            for number, group in groupby(fillings, key=lambda item: item[0])
            for edit in self.blocks[number].written(filling for _, filling in group)
        ]
        has_a_text = any(filling.text for _, filling in fillings)
        return [*self.syntax.prepared(self.text), *edits] if edits and has_a_text else edits

    def _cut(self, blocks: Sequence[tuple[Block, int]]) -> list[Fault]:
        last, start = blocks[-1]
        is_cut = len(blocks) < len(self.blocks) and not last.parsed.is_past_limit
        return [Fault(start + len(last.text), expansion.TOO_MUCH)] if is_cut else []

    def _repeated(self, blocks: Sequence[tuple[Block, int]]) -> Iterator[Fault]:
        if np.diff(np.sort(np.concatenate([block.name_hashes for block, _ in blocks]))).all():
            return
        lines = LineCounter(str(self.text))
        first_lines: dict[str, int] = {}
        for block, start in blocks:
            for offset, name in block.names.items():
                if name in first_lines:
                    yield Fault(start + offset, self.syntax.repeated(first_lines[name]))
                else:
                    first_lines[name] = lines.at(start + offset)


def _blocks(
    text: str, syntax: Syntax, length: int, start: int, later: list[Block], later_starts: list[int]
) -> list[Block]:
    """Cuts a text from an offset on. It stops at one of the `later` blocks that it reaches in the same state."""
    blocks: list[Block] = []
    room = expansion.allowance(len(text))
    while start < len(text) or not (blocks or start):
        number = bisect_left(later_starts, start)
        if later_starts[number : number + 1] == [start]:
            if later[number].syntax.state() == syntax.state():
                return blocks + later[number:]
            number += 1
        is_near = number < len(later) and later_starts[number] <= start + 2 * length
        least = len(text) if room < 0 else later_starts[number] if is_near else start + length
        while True:
            end = syntax.boundary_after(text, least)
            block = Block(text[start:end], syntax)
            following = block.following()
            if end == len(text) or following.may_end(block.text):
                break
            least = start + 2 * (end - start)
        blocks.append(block)
        # What is past the limit stays one block, which is read no further than its own allowance.
        room -= 0 if syntax.can_skim else block.parsed.size
        start, syntax = end, following
    return blocks
