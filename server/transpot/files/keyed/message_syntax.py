"""How a keyed file lists its messages, and how it gets those that only its source has."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Complain, Entry, Filling
from transpot.files.core.file import File
from transpot.files.core.notes import comment_before
from transpot.files.core.syntax import Syntax
from transpot.files.keyed.messages import KeyPath, Message, root_of
from transpot.results import Span
from transpot.segment import Note
from transpot.text.edits import Edit, applied
from transpot.text.rope import Rope

# The translation may not declare its prefix.
_FOREIGN_ATTRIBUTE = re.compile(r"""\s+(?!xml:)\w+:[\w.-]+=(?:"[^"]*"|'[^']*')""")
_LONGEST_INDENT = 1_000


@dataclass
class Container:
    """An object, a mapping or a message that has keys inside it."""

    # Where further members go. Negative while it is still open.
    end: int = -1
    # That of its members.
    indent: str = ""
    keys: set[str] = field(default_factory=set)
    # Where members go that must come first.
    start: int = 0


class MessageSyntax(Syntax):
    """Parses one file of a keyed format, as a source or as a translation."""

    can_skim = False
    # Further messages go before the first of these tags that the file has. The empty one stands for its end.
    closings: tuple[str, ...] = ("",)
    # Of the text that it has read last: its containers, and by key the notes that may stand far from their message.
    containers: Mapping[KeyPath, Container] = {}
    descriptions: Mapping[str, str] = {}

    def __init__(self, file: File, head: str) -> None:
        self.file = file

    @abstractmethod
    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        """Parses a text, which may be damaged or half-typed."""

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for message in self.messages(text, complain):
            message.raw, message.root = text, root_of(message.key)
            yield message

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return comment_before(text, entry.start)

    def spans(self, text: str) -> Iterable[Span]:
        """Finds where each entry starts and ends that can be copied into a translation."""
        return ()

    def added(self, target: Parse, source: Parse, blocks: Sequence[Block], by_key: Mapping[str, Filling]) -> list[Edit]:
        """Gives the edits that add keys to this file. The `blocks` of the source have them all."""
        backwards = range(len(target.blocks) - 1, -1, -1)
        ends = ((number, target.blocks[number].text.rfind(tag)) for tag in self.closings for number in backwards)
        end = next((target.starts[number] + at for number, at in ends if at >= 0), -1)
        return appended(target.text, end, [copy for block in blocks for copy in self._copies(block, by_key)])

    def _copies(self, block: Block, by_key: Mapping[str, Filling]) -> Iterator[str]:
        """Gives each entry of the source whose messages all have a filling, translated, with its indent."""
        raw = block.text
        messages = sorted(block.entries, key=lambda message: message.start)
        starts = [message.start for message in messages]
        for start, end in self.spans(raw):
            inside = messages[bisect_left(starts, start) : bisect_left(starts, end)]
            if not inside or any(message.key not in by_key for message in inside):
                continue
            edits = []
            for message in inside:
                filling = by_key[message.key]
                entry = replace(filling.entry, start=message.start, target=message.target, vacancy=message.vacancy)
                edits += block.syntax.written(raw, [filling._replace(entry=entry)], filling.is_draft)
            written = applied(raw[start:end], (edit.moved(-start) for edit in edits))
            tag, bracket, rest = written.partition(">")
            before = raw[raw.rfind("\n", 0, start) + 1 : start]
            indent = before if before.isspace() else ""
            yield indent + (_FOREIGN_ATTRIBUTE.sub("", tag) + bracket + rest if written.startswith("<") else written)


def messages_of(block: Block) -> list[Message]:
    return cast(list[Message], block.entries)


def reader_of(block: Block) -> MessageSyntax:
    """Gives the syntax that has just read a block."""
    return cast(MessageSyntax, block.parsed.syntax)


def containers_of(parse: Parse, paths: set[KeyPath]) -> dict[KeyPath, Container]:
    """Gathers some closed containers from all the blocks that they reach over."""
    whole: dict[KeyPath, Container] = {}
    for block, start in parse.readable():
        parts = reader_of(block).containers
        for path in parts.keys() & paths:
            part = parts[path]
            container = whole.setdefault(path, Container(indent=part.indent, start=start + part.start))
            container.keys |= part.keys
            container.end = start + part.end if part.end >= 0 else -1
    return {path: container for path, container in whole.items() if container.end >= 0}


def appended(text: Rope, end: int, entries: Sequence[str]) -> list[Edit]:
    """Puts entries on lines of their own, before an offset. There is no edit if that is negative."""
    if end < 0 or not entries:
        return []
    lines = "".join(entry.replace("\r\n", "\n") + "\n" for entry in entries)
    indent = text[max(end - _LONGEST_INDENT, 0) : end].rpartition("\n")[2]
    return [Edit(end, end, "\n" + lines) if indent.strip() else Edit(end - len(indent), end - len(indent), lines)]
