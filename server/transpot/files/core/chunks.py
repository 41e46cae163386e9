"""Streams a file in chunks that can be parsed one by one, and knows a chunk again after the file has changed."""

import re
from collections.abc import Callable, Iterator
from zlib import crc32

import regex

from transpot.base.limits import ENTRY_CHARACTERS
from transpot.files.core import decoding
from transpot.files.core.entries import PastLimit
from transpot.files.core.file import File, FileChunk
from transpot.files.core.syntax import Syntax
from transpot.segment import Segment
from transpot.text.characters import LineCounter

_LEAST = decoding.BLOCK_BYTES // 8
_HEAD = 500
# A chunk is the same only if so many characters after it are too, since those may continue its last entry.
_BEYOND = 32
# After an edit, a chunk is looked for this far on, and at this many places that start as it does.
_REACH = 4_000_000
_TRIES = 8
_END = "\0"


def streamed(file: File, syntax: Syntax) -> Iterator[Segment]:
    """Gives a file's pairs, and holds no more than a chunk of its text at a time."""
    fresh = ((*chunk, None) for chunk in chunks(file, syntax.cut, syntax.boundary))
    for text, line, after, known in _with_known(file) if file.known else fresh:
        if known and known.state == syntax.state():
            syntax.skim(text)
            file.on_known(known, line)
            continue
        if file.on_chunk:
            checked = text + after
            file.on_chunk(FileChunk(text[:_HEAD], len(text), len(checked), _digest(checked), syntax.state(), line))
        yield from _pairs(file, syntax, text, line, is_last=after == _END)


def _pairs(file: File, syntax: Syntax, text: str, first_line: int, is_last: bool) -> Iterator[Segment]:
    lines = LineCounter(text, first_line)
    warned = False

    def complain(offset: int, message: str) -> None:
        nonlocal warned
        warned = True
        file.warn(lines.at(offset), message)

    refusal = syntax.refusal(text)
    try:
        for entry in syntax.entries(text[: refusal[0]] if refusal else text, complain):
            if entry.gives_a_pair():
                yield from syntax.pairs(text, entry, lines.at(entry.start), complain)
    except PastLimit as limit:
        refusal = limit.offset, str(limit)
    if refusal:
        raise file.error(lines.at(refusal[0]), refusal[1])
    if is_last and not warned and (cause := syntax.cut_off(text)):
        complain(len(text.rstrip()), cause)


def chunks(file: File, cut: Callable[[str], int], boundary: str = "^") -> Iterator[tuple[str, int, str]]:
    """Each chunk ends where `cut` allows. It comes with the number of its first line, and the text after it."""
    held = ""
    line = 1
    skipping = False
    for block in decoding.blocks(file):
        held += block
        if skipping:
            next_start = regex.compile(boundary, re.M).search(held, 1)
            start = next_start.start() if next_start else max(len(held) - _BEYOND, 0)
            skipping = not next_start
            line += held.count("\n", 0, start)
            held = held[start:]
        elif len(held) >= _LEAST and (end := cut(held)):
            yield held[:end], line, held[end : end + _BEYOND]
            line += held.count("\n", 0, end)
            held = held[end:]
        elif len(held) > ENTRY_CHARACTERS:
            limit = f"the limit of {ENTRY_CHARACTERS:,} characters"
            file.warn(line, f"this entry is longer than {limit}, so it is skipped. Split it.")
            skipping = True
    yield "" if skipping else held, line, _END


def _with_known(file: File) -> Iterator[tuple[str, int, str, FileChunk | None]]:
    """As `chunks`, but cut around those of `file.known` that are still there."""
    text = "".join(decoding.blocks(file)) + _END
    at = 0
    line = 1
    for chunk in file.known:
        start = _found_again(text, at, chunk)
        if start is None:
            continue
        # The new text before the chunk, if there is any, and then the chunk.
        for end, known in ((start, None), (start + chunk.length, chunk)):
            if end > at:
                yield text[at:end], line, text[end : end + 1], known
                line += text.count("\n", at, end)
                at = end
    if at < len(text) - 1:
        yield text[at:-1], line, _END, None


def _found_again(text: str, at: int, chunk: FileChunk) -> int | None:
    """Where a chunk now starts, from `at` on."""
    if not chunk.length:
        return None
    start = at - 1
    for _ in range(_TRIES):
        start = text.find(chunk.head, start + 1, at + _REACH)
        if start < 0:
            return None
        if _digest(text[start : start + chunk.checked]) == chunk.digest:
            return start
    return None


def _digest(text: str) -> int:
    return crc32(text.encode(errors="replace"))
