"""YAML locale files, under a language's key as in Rails, or with none as in Symfony."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from transpot.base.limits import XML_DEPTH
from transpot.files.core import expansion
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Complain, EntryState, Filling, PastLimit, ignore
from transpot.files.core.file import File
from transpot.files.core.format import HEAD
from transpot.files.formats.yaml.scalars import damaged_scalar, quoted, scalar
from transpot.files.keyed import nesting
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import Container, MessageSyntax
from transpot.files.keyed.messages import KeyPath, Message
from transpot.files.keyed.nesting import TOO_DEEP, Leaf, Nesting, Tree, grafted, path_cost
from transpot.text.edits import Edit

# So many faulty lines are left out before the rest of a file is given up.
_MOST_FAULTS = 20
_STEP = "  "
_CONTENT = re.compile(r"\S")
# A key that needs no quotes, and that no parser takes for anything but a string.
_PLAIN_KEY = re.compile(r"(?!(?:y|n|yes|no|on|off|true|false|null)$)[A-Za-z_][\w.-]*", re.I | re.A)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
# A line with a key or a dash, and a value. A quote that opens the value comes again.
_VALUE = re.compile(
    r"""[ \t]*(?:(?:- +)?(?:"[^"]*"|'[^']*'|[^\s#"':][^:]*):|-)[ \t]+(?!"[^"]*$|'[^']*$)(\S(?:.*\S)?)\s*"""
)


class YamlSyntax(MessageSyntax):
    """A block is parsed after a few lines that open the mappings which it starts in."""

    # After a line with a value, and before one with a key.
    boundary = r"""^(?<=: +\S.*\n)(?=(?:[ \t\r]*(?:#.*)?\n)*+ *(?:[\w.-]+|"[^"\n]*"|'[^'\n]*'):\s)"""

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._opening = ""
        start = head if len(head) <= HEAD else head[: head.rfind("\n", 0, HEAD) + 1]
        reading = _read(start, ignore)
        self._nesting = Nesting.of(reading.leaves)
        # Where the whole file is a list, a block ends before an item. This counts the items so far.
        self._items = 0
        if reading.items:
            self.boundary = "^(?=- )"

    def state(self) -> str:
        return f"{self.boundary} {self._nesting} {self._items} {self._opening}"

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        shift = len(self._opening)
        read = _read(self._opening + text, lambda at, message: complain(max(at - shift, 0), message), self._items)
        self._opening, self._items = read.opening, read.items
        self.containers = {path: replace(one, end=max(one.end - shift, 0)) for path, one in read.containers.items()}
        leaves = ((keys, message.moved(-shift)) for keys, message in read.leaves if message.start >= shift)
        yield from self._nesting.messages(text, leaves)
        if read.limit:
            raise PastLimit(max(read.limit[0] - shift, 0), read.limit[1])

    def may_end(self, text: str) -> bool:
        return bool(self._opening or self._items)

    def added(self, target: Parse, source: Parse, blocks: Sequence[Block], by_key: Mapping[str, Filling]) -> list[Edit]:
        if target.complaints():
            return []
        placed = nesting.placed(nesting.by_path(blocks, by_key), source, target, self.file.languages.target)
        edits = grafted(*placed, lambda container, tree: "".join(_lines(tree, container.indent)))
        end = len(target.text)
        is_unended = target.text[-1:] not in "\n" and any(edit.start == end for edit in edits)
        return [Edit(end, end, "\n"), *edits] if is_unended else edits


class YamlLocales(KeyedFormat):
    name = "YAML"
    suffixes = (".yml", ".yaml")
    reader = YamlSyntax
    always_bilingual = False


@dataclass
class _Reading:
    leaves: list[Leaf] = field(default_factory=list)
    # The block mappings that lie in no sequence, and each key that has nothing yet.
    containers: dict[KeyPath, Container] = field(default_factory=dict)
    # The lines that open the mappings which the text ends in. Empty unless it ends with a whole value of one.
    opening: str = ""
    # If the text is a list with dashes, and leaves nothing open: the number of the item after its last.
    items: int = 0
    # Where the text passes a limit, and which.
    limit: tuple[int, str] | None = None


@dataclass
class _Collection:
    # Its last key, or the number of its next item. A mapping that waits for a key has None.
    key: str | int | None
    # Whether it is written between brackets or braces.
    is_a_flow: bool
    container: Container | None


def _read(text: str, complain: Complain, first_item: int = 0) -> _Reading:
    """Leaves out the lines that the parser refuses. If the text is a list, its items count from `first_item`."""
    import yaml

    readable = _UNPRINTABLE.sub("?", text)
    # By start: the end of each value that the parser refuses, and for which letters stand in.
    damaged: dict[int, int] = {}
    is_unclosed = False
    for _ in range(_MOST_FAULTS):
        reading = _Reading()
        try:
            _parse(readable, reading, first_item)
            break
        except yaml.MarkedYAMLError as error:
            is_unclosed |= error.problem_mark is not None and error.problem_mark.index >= len(text.rstrip())
            start, end = _faulty_line(readable, error)
            value = _VALUE.fullmatch(readable, start, end)
            if not (value and value.start(1) in damaged):
                cause = f"this is not valid YAML ({error.problem}), so the line is skipped. Check its quotes."
                complain(value.start(1) + 1 if value else start, cause)
                if value:
                    damaged[value.start(1)] = value.end(1)
                    readable = readable[: value.start(1)] + "x" * len(value[1]) + readable[value.end(1) :]
                    continue
            if not readable[start:end].strip():
                break
            readable = readable[:start] + " " * (end - start) + readable[end:]
    for _, message in reading.leaves if damaged else ():
        if (start := message.target[0][0]) in damaged:
            message.target, message.escaping = damaged_scalar(text, start, damaged[start])
            message.state = EntryState.UNFINISHED
    return replace(reading, opening="", items=0) if is_unclosed else reading


def _faulty_line(text: str, error: Any) -> tuple[int, int]:
    """A quote that is not closed shows only further on."""
    offset = error.problem_mark.index
    if error.context_mark and "scanning" in error.context:
        offset = error.context_mark.index
    elif unclosed := re.search(
        r""":[ \t]+("[^"\r\n]*|'[^'\r\n]*)\r?\n(?:.*\n)?.*\Z""", text[max(offset - 2000, 0) : offset]
    ):
        offset = max(offset - 2000, 0) + unclosed.start()
    end = text.find("\n", offset)
    return text.rfind("\n", 0, offset) + 1, end if end >= 0 else len(text)


def _parse(text: str, reading: _Reading, first_item: int) -> None:
    """Fills a reading, as far as the text is valid. An alias is not expanded: its text is read where it is written."""
    import yaml

    stack: list[_Collection] = []
    start = 0
    room = expansion.allowance(len(text))
    last_line = text.rfind("\n", 0, len(text) - 1) + 1
    # A file with nothing in it has room for a mapping at its end.
    reading.containers[()] = Container(len(text))
    events: Iterable[Any] = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    for event in events:
        end_mark, start_mark = event.end_mark, event.start_mark
        if isinstance(event, yaml.CollectionStartEvent):
            is_a_mapping = isinstance(event, yaml.MappingStartEvent)
            is_open = is_a_mapping and not event.flow_style and all(outer.container for outer in stack[-1:])
            path = tuple(str(outer.key) for outer in stack)
            key = None if is_a_mapping else 0 if stack else first_item
            stack.append(_Collection(key, bool(event.flow_style), Container() if is_open else None))
            reading.containers.pop(path, None)
            reading.containers |= {path: container} if (container := stack[-1].container) else {}
            if len(stack) > XML_DEPTH:
                reading.limit = start, TOO_DEEP
                return
            continue
        if isinstance(event, yaml.CollectionEndEvent) and (container := stack.pop().container):
            container.end = _end_of_content(text, end_mark.index)
        if not stack:
            continue
        inner = stack[-1]
        if isinstance(event, yaml.ScalarEvent):
            first, last = start_mark.index, end_mark.index
            start = start if isinstance(inner.key, str) else first
            if inner.key is None:
                inner.key = event.value
                if inner.container:
                    inner.container.indent = inner.container.indent if inner.container.keys else " " * start_mark.column
                    inner.container.keys.add(event.value)
                continue
            path = tuple([str(outer.key) for outer in stack])
            if inner.container and first == last:
                reading.containers[path] = Container(
                    text.find("\n", last) + 1 or len(text), inner.container.indent + _STEP
                )
            elif inner.container and start >= last_line and event.style not in ("|", ">"):
                reading.opening = _opening(stack)
            if placed := scalar(text, first, last, event.style or "", event.value, inner.is_a_flow):
                room -= path_cost(path)
                if room < 0:
                    reading.limit = start, expansion.TOO_MUCH
                    return
                is_in_an_array = any(isinstance(outer.key, int) for outer in stack)
                reading.leaves.append((path, Message(start, [], *placed, path=() if is_in_an_array else path)))
        inner.key = inner.key + 1 if isinstance(inner.key, int) else None
        if len(stack) == 1 and not inner.is_a_flow:
            reading.items = inner.key or 0


def _opening(stack: Sequence[_Collection]) -> str:
    """A number under the empty key stands for the members so far."""
    *outer, (indent, _) = ((one.container.indent, str(one.key)) for one in stack if one.container)
    return "".join(f"{indent}{quoted(key)}:\n" for indent, key in outer) + f'{indent}"": 0\n'


def _end_of_content(text: str, following: int) -> int:
    """The start of the line after a mapping's last. Blank lines and comments before what follows it are not its own."""
    end = text.rfind("\n", 0, following) + 1 if _CONTENT.search(text, following) else len(text)
    column = following - end
    while end:
        start = text.rfind("\n", 0, end - 1) + 1
        if not re.fullmatch(rf"\s*| {{0,{max(column, 0)}}}#.*\s*", text[start:end]):
            break
        end = start
    return end


def _lines(tree: Tree, indent: str) -> Iterator[str]:
    for key, value in tree.items():
        name = key if _PLAIN_KEY.fullmatch(key) or re.fullmatch("[1-9][0-9]*", key) else quoted(key)
        if isinstance(value, str):
            yield f"{indent}{name}: {quoted(value)}\n"
        else:
            yield f"{indent}{name}:\n"
            yield from _lines(value, indent + _STEP)
