"""The messages of one keyed file in groups, such as the forms of a plural. An edit changes few of them."""

from collections.abc import Iterable
from itertools import chain
from typing import TypeAlias, TypeVar

from transpot.files.core.blocks import Block, Parse
from transpot.files.keyed.message_syntax import messages_of, reader_of
from transpot.files.keyed.messages import Message, arrays_of

T = TypeVar("T")
# By the root of their keys.
Groups: TypeAlias = dict[str, list[Message]]
_Homes: TypeAlias = dict[str, tuple[Block, ...]]


class GroupedFile:
    """One version of a file. The forms of a plural, or the items of an array, may lie in several of its blocks."""

    def __init__(self, parse: Parse, earlier: "GroupedFile | None" = None, heeds_layout: bool = True) -> None:
        """Unless it `heeds_layout`, a group counts as changed only if its keys or its texts have."""
        self.parse = parse
        self.by_block: dict[Block, Groups] = dict(earlier.by_block) if earlier else {}
        readable = set(parse.readable_blocks)
        removed = self.by_block.keys() - readable
        added = sorted(readable - self.by_block.keys(), key=parse.blocks.index) if earlier else parse.readable_blocks
        # By root: the blocks of its group, in order. Those of the first version are shared with all later ones.
        self._first_homes: _Homes = earlier._first_homes if earlier else {}
        self._homes: _Homes = self._first_homes
        if earlier:
            self._homes = {} if earlier._homes is earlier._first_homes else dict(earlier._homes)
        # The roots of the groups that differ from the earlier version's.
        self.changed: set[str] = set()
        for block in removed:
            for root in self.by_block.pop(block):
                self._homes[root] = tuple(home for home in self.homes(root) if home is not block)
                self.changed.add(root)
        for block in added:
            self.by_block[block] = _grouped(messages_of(block))
            for root in self.by_block[block]:
                homes = (*self.homes(root), block)
                self._homes[root] = tuple(sorted(homes, key=parse.blocks.index)) if earlier and homes[1:] else homes
            self.changed.update(self.by_block[block] if earlier else ())
        self._arrays: dict[Block, dict[str, int]] = dict(earlier._arrays) if earlier else {}
        lost = {array for block in removed for array in self._arrays.pop(block, ())}
        self._arrays |= {block: lengths for block in added if (lengths := _array_lengths(block))}
        touched = lost.union(*(self._arrays.get(block, ()) for block in added))
        self.array_lengths: dict[str, int] = {}
        for lengths in self._arrays.values() if touched else ():
            for array in lengths.keys() & touched:
                self.array_lengths[array] = max(lengths[array], self.array_lengths.get(array, 0))
        self.descriptions: dict[str, str] = _descriptions(added)
        if earlier:
            before = {array: earlier.array_lengths[array] for array in touched & earlier.array_lengths.keys()}
            self.array_lengths = _updated(earlier.array_lengths, before, self.array_lengths)
            self.descriptions = _updated(earlier.descriptions, _descriptions(removed), self.descriptions)
            self.changed = {root for root in self.changed if heeds_layout or self._texts(root) != earlier._texts(root)}

    def homes(self, root: str) -> tuple[Block, ...]:
        homes = self._homes.get(root)
        return self._first_homes.get(root, ()) if homes is None else homes

    def group(self, root: str) -> list[Message]:
        homes = self.homes(root)
        if len(homes) == 1:
            return self.by_block[homes[0]][root]
        return [message for home in homes for message in self.by_block[home][root]]

    def blocks_with(self, roots: Iterable[str]) -> set[Block]:
        return {home for root in roots for home in self.homes(root)}

    def _texts(self, root: str) -> list[tuple[str, str]]:
        return [(message.key, message.written()) for message in self.group(root)]


def _grouped(messages: Iterable[Message]) -> Groups:
    groups: Groups = {}
    for message in messages:
        groups.setdefault(message.root, []).append(message)
    return groups


def _array_lengths(block: Block) -> dict[str, int]:
    """Counts the items of each array, up to the last that is text in this block."""
    last_items = {message.key.rpartition(".")[0]: message for message in messages_of(block) if message.is_an_item}
    lengths: dict[str, int] = {}
    for array, place in chain.from_iterable(map(arrays_of, last_items.values())):
        lengths[array] = max(place + 1, lengths.get(array, 0))
    return lengths


def _descriptions(blocks: Iterable[Block]) -> dict[str, str]:
    return {key: text for block in blocks for key, text in reader_of(block).descriptions.items()}


def _updated(whole: dict[str, T], lost: dict[str, T], gained: dict[str, T]) -> dict[str, T]:
    """Gives the very same dictionary if nothing has changed."""
    if lost == gained:
        return whole
    updated = whole | gained
    for key in lost.keys() - gained.keys():
        updated.pop(key, None)
    return updated
