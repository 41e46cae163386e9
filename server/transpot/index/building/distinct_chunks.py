"""Finds the distinct chunks of many segments in compiled code, so that Python has only those to look up."""

from collections.abc import Sequence

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel
from transpot.index.side import BOUNDARY
from transpot.text.tokens import CHUNK_END, marked_chunks

_END = ord(CHUNK_END)


def distinct_chunks(segments: Sequence[str]) -> tuple[list[str], Array]:
    """Those in the order of their first use, and each use's place among them. A boundary follows each segment."""
    ending = f"{CHUNK_END}{BOUNDARY}{CHUNK_END}"
    data = ending.join([*map(marked_chunks, segments), ""]).encode(errors="surrogatepass")
    distinct, places = _numbered(np.frombuffer(data, np.uint8))
    return distinct.tobytes().decode(errors="surrogatepass").split(CHUNK_END)[:-1], places


@kernel
def _numbered(data: Array) -> tuple[Array, Array]:
    """The bytes of the distinct chunks, each with its end, and the numbers of all chunks but empty ones."""
    count = 0
    for byte in data:
        count += byte == _END
    size = 2
    while size < 2 * count:
        size *= 2
    # An open-addressed table of chunks' numbers, from 1.
    table = np.zeros(size, np.int32)
    distinct = np.empty(len(data), np.uint8)
    bounds = np.zeros(count + 1, np.int64)
    places = np.empty(count, np.int32)
    known = 0
    used = 0
    start = 0
    hashed = 0
    for at in range(len(data)):
        if data[at] != _END:
            hashed = (hashed ^ data[at]) * 0x2545F4914F6CDD1D
            continue
        if at > start:
            slot = (hashed >> 32) & (size - 1)
            while table[slot] and not _same(data, start, distinct, bounds[table[slot] - 1]):
                slot = (slot + 1) & (size - 1)
            if not table[slot]:
                for offset in range(at + 1 - start):
                    distinct[bounds[known] + offset] = data[start + offset]
                bounds[known + 1] = bounds[known] + at + 1 - start
                known += 1
                table[slot] = known
            places[used] = table[slot] - 1
            used += 1
        start = at + 1
        hashed = 0
    return distinct[: bounds[known]], places[:used]


@kernel
def _same(one: Array, at: int, other: Array, other_at: int) -> bool:
    while one[at] == other[other_at] and one[at] != _END:
        at += 1
        other_at += 1
    return bool(one[at] == other[other_at])
