"""Where a document's segments are, and how far each is done. Nothing here looks at every segment."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, islice
from operator import attrgetter

from transpot.documents.buffer import Buffer
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Entry, Filling
from transpot.results import Counts, Span
from transpot.segment import Note, Segment, State
from transpot.text.edits import Edit, Fault


@dataclass(frozen=True, eq=False)
class Row:
    """The place of one segment in one version of a document. Its offsets are of the whole text."""

    parse: Parse
    block_number: int
    entry: Entry
    # How many of its block's segments come before it.
    index: int

    @property
    def block(self) -> Block:
        return self.parse.blocks[self.block_number]

    @property
    def origin(self) -> int:
        return self.parse.starts[self.block_number]

    @property
    def segment(self) -> Segment:
        """It has no line. See `Document.segment`."""
        return self.entry.segment(self.block.text)

    @property
    def start(self) -> int:
        return self.origin + self.entry.start

    @property
    def is_locked(self) -> bool:
        return self.entry.is_locked

    def previous(self) -> Segment | None:
        if self.index:
            return self.block.segments[self.index - 1]
        earlier = (self.parse.blocks[number] for number in reversed(range(self.block_number)))
        return next((block.segments[-1] for block in islice(earlier, 2) if block.segments), None)

    def target(self) -> Span:
        """Says where its target's text starts and ends. With none, where it would be."""
        start, end = self.entry.target_span()
        return self.origin + start, self.origin + end

    def has_in_target(self, offset: int) -> bool:
        return any(start <= offset - self.origin <= end for start, end in self.entry.target)

    def has_a_target(self) -> bool:
        return bool(self.entry.target)

    def has_a_place(self) -> bool:
        """False for a key that the file lacks."""
        return self.entry.has_a_place()

    def length(self) -> int:
        return self.entry.most_characters(self.block.text)

    def faults(self) -> list[Fault]:
        """Finds the syntax errors in its target."""
        return [fault.moved(self.origin) for fault in self.entry.faults(self.block.text)]

    def notes(self) -> Iterable[Note]:
        return self.block.syntax.notes(self.block.text, self.entry)

    def escaped(self, cursor: int) -> list[Edit]:
        """Gives the edits that escape what a translator has typed into its target."""
        edits = self.block.syntax.typed(self.block.text, self.entry, cursor - self.origin)
        return [edit.moved(self.origin) for edit in edits]

    def decides_its_state(self) -> bool:
        """Segments that share one mark, as plural forms do, are confirmed with the last of them."""
        return self.block.shared_state([Filling(self.entry, None, is_draft=False)]) is not None


class Outline:
    """Segments go by number, in the order of the file. Keys that it lacks come last."""

    def __init__(self, parse: Parse | None, buffer: Buffer) -> None:
        self._parse = parse
        self._buffer = buffer
        self._blocks = parse.readable_blocks if parse else []
        # By block: the number of its first segment.
        self._firsts = list(accumulate(map(len, map(attrgetter("targets"), self._blocks)), initial=0))

    def __len__(self) -> int:
        return self._firsts[-1]

    def __getitem__(self, number: int) -> Row:
        if not (self._parse and 0 <= number < len(self)):
            raise IndexError(number)
        block = bisect_right(self._firsts, number) - 1
        index = number - self._firsts[block]
        return Row(self._parse, block, self._blocks[block].targets[index], index)

    def rows(self, start: int = 0, end: int | None = None) -> Iterator[Row]:
        return map(self.__getitem__, range(len(self))[start:end])

    def counts(self) -> Counts:
        return Counts(*map(sum, zip((0,) * len(State), *(block.counts for block in self._blocks), strict=True)))

    def numbers_of(self, identity: str) -> list[int]:
        """Finds the segments that have a `Segment.id`. A file with no keys may repeat one."""
        blocks = zip(self._firsts, self._blocks, strict=False)
        return [first + index for first, block in blocks if identity in block.ids for index in block.ids[identity]]

    def unique_ids(self, start: int, end: int | None) -> Iterator[str]:
        """Names some rows. Of those that share an id, each after the first has its rank behind it."""
        ids = [row.segment.id for row in self.rows(start, end)]
        wanted = set(ids)
        seen = Counter[str]()
        for first, block in zip(self._firsts, self._blocks, strict=False):
            for identity in block.ids.keys() & wanted if first < start else ():
                seen[identity] += sum(first + index < start for index in block.ids[identity])
        for identity in ids:
            seen[identity] += 1
            yield identity if seen[identity] == 1 else f"{identity}-{seen[identity]}"

    def number_named(self, name: str) -> int | None:
        """Undoes `unique_ids`."""
        identity, _, rank = name.partition("-")
        ranks = {"" if place == 1 else str(place): one for place, one in enumerate(self.numbers_of(identity), 1)}
        return ranks.get(rank)

    def empty_places(self, ids: set[str] | None = None) -> dict[int, str]:
        """Finds the segments, of all or of some `ids`, that have a place for their target and no text there."""
        return {
            first + index: identity
            for first, block in zip(self._firsts, self._blocks, strict=False)
            if block.empty_places and (ids is None or not ids.isdisjoint(block.empty_places.values()))
            for index, identity in block.empty_places.items()
            if ids is None or identity in ids
        }

    def within(self, start: int, end: int) -> list[int]:
        """Finds the segments that have a place for their target in a stretch."""
        numbers = range(self._before(start), min(self._before(end + 1), len(self)))
        return [number for number in numbers if self[number].has_a_place() and self[number].target()[0] >= start]

    def at(self, offset: int) -> int | None:
        """Finds the segment whose lines hold an offset: those of its target, its source or its comments."""
        if self._parse is None:
            return None
        following = self._before(offset)
        near = [(number, self[number]) for number in (following, following - 1) if 0 <= number < len(self)]
        placed = [(number, row) for number, row in near if row.has_a_place() or row.entry.source]
        for number, row in placed:
            spans = (*row.entry.target, *row.entry.source, row.entry.target_span())
            if any(start <= offset - row.origin <= end for start, end in spans):
                return number
        line = self._buffer.line
        for number, row in placed:
            if line(min(row.start, row.target()[0])) <= line(offset) <= line(row.target()[1]):
                return number
        start, end = self._parse.syntax.around(self._parse.text, offset + 1)
        is_whole = (start, end) == (0, len(self._parse.text)) and len(self) > 1
        return next((number for number, row in placed if start <= row.start < end and not is_whole), None)

    def unfinished_from(self, offset: int, backward: bool) -> int | None:
        """Finds the nearest empty target or draft beyond an offset, going round the file."""
        cut = self._before(offset) if backward else self._before(offset + 1, side=0)
        return next(self._round_from(cut, backward, is_any=False), None)

    def order_from(self, number: int | None, offset: int, backward: bool, is_any: bool) -> Iterator[int]:
        """Gives the empty targets and drafts as they follow a segment, or with none an offset. If `is_any`, all."""
        cut = self._before(offset, side=0) if number is None else number if backward else number + 1
        return self._round_from(cut, backward, is_any)

    def _before(self, offset: int, side: int = 1) -> int:
        """Counts the segments whose target ends before an offset, or with `side` 0 starts before it."""
        return bisect_left(range(len(self)), offset, key=lambda number: self[number].target()[side])

    def _round_from(self, cut: int, backward: bool, is_any: bool) -> Iterator[int]:
        """Goes once round the file, from just before the segment whose number is `cut`."""
        step = -1 if backward else 1
        for start, end in ((cut, len(self)), (0, cut))[::step]:
            blocks = range(bisect_right(self._firsts, start) - 1, bisect_left(self._firsts, end))
            for first, block in ((self._firsts[number], self._blocks[number]) for number in blocks[::step]):
                if is_any or block.counts[0] < len(block.segments):
                    numbers = range(max(start, first), min(end, first + len(block.segments)))[::step]
                    yield from (n for n in numbers if is_any or block.segments[n - first].state is not State.DONE)
