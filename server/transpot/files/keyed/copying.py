"""Adds messages to a translation whose format is a plain list, by copying their entries from the source file."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from transpot.files.formats.entries import Edit, Filling, applied
from transpot.files.keyed.messages import MessageFile

# The translation may not declare its prefix.
_FOREIGN_ATTRIBUTE = re.compile(r"""\s+(?!xml:)\w+:[\w.-]+=(?:"[^"]*"|'[^']*')""")


def copies(
    source: MessageFile,
    blocks: Iterable[tuple[int, int]],
    by_key: Mapping[str, Filling],
    fill: Callable[[str, Sequence[Filling]], list[Edit]],
) -> list[str]:
    """Each block of the source whose messages all have a filling, translated, with its indent."""
    messages = sorted(source.messages, key=lambda message: message.start)
    starts = [message.start for message in messages]
    translated = []
    for start, end in blocks:
        inside = messages[bisect_left(starts, start) : bisect_left(starts, end)]
        if not inside or any(message.key not in by_key for message in inside):
            continue
        fillings = []
        for message in inside:
            filling = by_key[message.key]
            entry = replace(filling.entry, start=message.start, target=message.spans, vacancy=message.vacancy)
            fillings.append(replace(filling, entry=entry))
        edits = (edit.moved(-start) for edit in fill(source.raw, fillings))
        before = source.raw[source.raw.rfind("\n", 0, start) + 1 : start]
        indent = before if before.isspace() else ""
        translated.append(indent + _without_foreign_attributes(applied(source.raw[start:end], edits)))
    return translated


def _without_foreign_attributes(block: str) -> str:
    tag, bracket, rest = block.partition(">")
    return _FOREIGN_ATTRIBUTE.sub("", tag) + bracket + rest if block.startswith("<") else block


def appended(text: str, end: int, blocks: Sequence[str]) -> list[Edit]:
    """On lines of their own, before an offset. No edit if that is negative."""
    if end < 0 or not blocks:
        return []
    lines = "".join(block.replace("\r\n", "\n") + "\n" for block in blocks)
    line_start = text.rfind("\n", 0, end) + 1
    if text[line_start:end].strip():
        return [Edit(end, end, "\n" + lines)]
    return [Edit(line_start, line_start, lines)]
