"""Cuts a file's text into chunks that can be parsed one by one, and knows a chunk again after an edit."""

import re
from collections.abc import Callable, Iterator
from zlib import crc32

import regex

from transpot.base.limits import ENTRY_CHARACTERS
from transpot.files.formats import decoding
from transpot.files.formats.interface import File, FileChunk

_LEAST = decoding.BLOCK_BYTES // 8
_HEAD = 500
# A chunk is the same only if so many characters after it are too, since those may continue its last entry.
_BEYOND = 32
# After an edit, a chunk is looked for this far on, and at this many places that start as it does.
_REACH = 4_000_000
_TRIES = 8
_END = "\0"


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


def described(text: str, line: int, after: str, state: str) -> FileChunk:
    return FileChunk(text[:_HEAD], len(text), len(text) + len(after), _digest(text + after), state, line)


def with_known(file: File) -> Iterator[tuple[str, int, str, FileChunk | None]]:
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


def is_last(after: str) -> bool:
    return after == _END


def _digest(text: str) -> int:
    return crc32(text.encode(errors="replace"))
