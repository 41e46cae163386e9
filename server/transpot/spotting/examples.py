"""Chooses the pairs that show a translation best, and turns them into text."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, ranges
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Example, Span
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import Spots

# The source tokens beside the query in an ideal example: enough to show a use, and read at a glance.
_IDEAL_SETTING = 6
# Examples that share more of their source words than this are put off in favour of others.
_TOO_ALIKE = 0.6
# Variety is sought among this many of the best examples.
VARIED = 12


@dataclass(frozen=True)
class Row:
    """One occurrence."""

    spots: Spots
    number: int


def merit(spots: Spots, closeness: Array) -> Array:
    """How good an example each occurrence makes. An exact form always beats an inflected one."""
    found = spots.occurrences
    setting = found.shard.source.extents(found.pairs)[1] - (found.last - found.first)
    distance = np.minimum(abs(np.log((setting + 2) / (_IDEAL_SETTING + 2))), 4)
    result: Array = 20 * found.exact + 8 * closeness + 2 * spots.confidence - distance
    return result


def closeness_to(context: Sequence[str], found: Occurrences) -> Array:
    """The share of a sentence's keys, the rare ones counting most, that each source has. The query is left out."""
    side = found.shard.source
    query = side.form_key[side.tokens[found.first[0] : found.last[0]]].tolist()
    wanted = np.array(sorted(set(map(side.keys.find, context)) - {-1, *query}), np.int64)
    if not len(wanted):
        return np.zeros(len(found))
    starts, lengths = side.extents(found.pairs)
    numbers = np.zeros(len(side.keys), np.int16)
    numbers[wanted] = np.arange(1, len(wanted) + 1)
    held = numbers.take(side.form_key.take(side.tokens.take(ranges(starts, lengths))))
    shared = np.zeros((len(found), len(wanted) + 1), np.float32)
    shared[np.repeat(np.arange(len(found)), lengths), held] = 1
    weights = np.log(1 + len(found.shard) / side.frequencies(wanted)).astype(np.float32) ** 2
    # A long source holds many words by chance.
    result: Array = np.einsum("nk,k->n", shared[:, 1:], weights / weights.sum()) * np.sqrt(
        np.minimum(len(context) / lengths, 1)
    )
    return result


def varied(rows: Sequence[Row], most: int) -> list[Row]:
    """The first rows, once those too like an earlier one are put off. A lower `most` only cuts the result."""
    chosen: list[tuple[Row, set[int]]] = []
    put_off = []
    for row in rows[:VARIED]:
        if len(chosen) >= most:
            break
        found = row.spots.occurrences
        side = found.shard.source
        words = set(side.key_hash[side.form_key[side.segment(found.pairs[row.number])]].tolist())
        if any(len(words & other) > _TOO_ALIKE * len(words | other) for _, other in chosen):
            put_off.append(row)
        else:
            chosen.append((row, words))
    return [*(row for row, _ in chosen), *put_off, *rows[VARIED:]][:most]


def example(memory: Memory, row: Row) -> Example:
    spots, n = row.spots, row.number
    shard, pair = spots.occurrences.shard, int(spots.occurrences.pairs[n])
    asked = spots.occurrences.asked(n).tolist()
    spotted = spots.positions[spots.bounds[n] : spots.bounds[n + 1]].tolist()
    return _example(memory, shard, pair, asked, spotted)


def marked(memory: Memory, shard: Shard, position: int, length: int) -> Example:
    """The pair with some target tokens marked, and the source words that they are linked to."""
    pair = int(shard.target.pairs_at(np.array([position]))[0])
    links = shard.target.links[position : position + length, 0].tolist()
    places = sorted({link >> WEIGHT_BITS for link in links if link & FULL_WEIGHT > FULL_WEIGHT / 2})
    asked = [int(shard.source.starts[pair]) + place for place in places]
    return _example(memory, shard, pair, asked, range(position, position + length))


def _example(memory: Memory, shard: Shard, pair: int, asked: Sequence[int], spotted: Sequence[int]) -> Example:
    source_spans = _spans(asked, int(shard.source.starts[pair]), *shard.source.offsets(pair))
    target_spans = _spans(spotted, int(shard.target.starts[pair]), *shard.target.offsets(pair))
    texts = shard.source.text(pair), shard.target.text(pair)
    return Example(*texts, source_spans, target_spans, *memory.place(shard, pair))


def _spans(positions: Sequence[int], origin: int, starts: list[int], ends: list[int]) -> tuple[Span, ...]:
    spans: list[Span] = []
    for n, position in enumerate(positions):
        start = spans.pop()[0] if n and positions[n - 1] == position - 1 else starts[position - origin]
        spans.append((start, ends[position - origin]))
    return tuple(spans)
