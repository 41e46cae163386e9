"""Chooses the pairs that show a translation best, and turns them into text."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, ranges
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.results import Example, Span
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import Spots

# The source tokens beside the query in an ideal example: enough to show a use, and read at a glance.
_IDEAL_SETTING = 6
# Examples that share more of their source words than this are put off in favour of others.
_TOO_ALIKE = 0.6
# Variety is sought among this many of the best examples.
VARIED = 12


class Row(NamedTuple):
    """One occurrence."""

    spots: Spots
    number: int


def merit(spots: Spots, closeness: Array) -> Array:
    """How good an example each occurrence makes. An exact form beats an inflected one of the same standing."""
    occurrences = spots.occurrences
    setting = occurrences.shard.source.extents(occurrences.pairs)[1] - (occurrences.last - occurrences.first)
    distance = np.minimum(abs(np.log((setting + 2) / (_IDEAL_SETTING + 2))), 4)
    standing = occurrences.shard.standing(occurrences.pairs).astype(np.int64)
    result: Array = 20 * occurrences.exact + 8 * closeness + 2 * spots.confidence - distance - 6 * standing
    return result


def closeness_to(context: Sequence[str], occurrences: Occurrences) -> Array:
    """The share of a sentence's keys, the rare ones counting most, that each source has. The query is left out."""
    side = occurrences.shard.source
    query = side.form_key[side.tokens[occurrences.first[0] : occurrences.last[0]]].tolist()
    wanted = np.array(sorted(set(map(side.keys.find, context)) - {-1, *query}), np.int64)
    if not len(wanted):
        return np.zeros(len(occurrences))
    # Each wanted key has a column. Column 0 takes all other keys.
    key_columns = np.zeros(len(side.keys), np.int16)
    key_columns[wanted] = np.arange(1, len(wanted) + 1)
    starts, lengths = side.extents(occurrences.pairs)
    columns = key_columns.take(side.form_key.take(side.tokens.take(ranges(starts, lengths))))
    has_key = np.zeros((len(occurrences), len(wanted) + 1), np.float32)
    has_key[np.repeat(np.arange(len(occurrences)), lengths), columns] = 1
    weights = np.log(1 + len(occurrences.shard) / side.frequencies(wanted)).astype(np.float32) ** 2
    shares = np.einsum("nk,k->n", has_key[:, 1:], weights / weights.sum())
    # A long source holds many words by chance.
    result: Array = shares * np.sqrt(np.minimum(len(context) / lengths, 1))
    return result


def varied(rows: Sequence[Row], most: int) -> list[Row]:
    """The first rows, once those too like an earlier one are put off. A lower `most` only cuts the result."""
    if len(rows) <= 2 or most == 1:
        return list(rows[:most])
    chosen: list[Row] = []
    chosen_words: list[set[int]] = []
    put_off = []
    for row in rows[:VARIED]:
        if len(chosen) >= most:
            break
        side = row.spots.occurrences.shard.source
        forms = side.segment(row.spots.occurrences.pairs.item(row.number))
        words = set(side.key_hash.take(side.form_key.take(forms)).tolist())
        if any(_are_alike(words, other) for other in chosen_words):
            put_off.append(row)
        else:
            chosen.append(row)
            chosen_words.append(words)
    return [*chosen, *put_off, *rows[VARIED:]][:most]


def _are_alike(words: set[int], others: set[int]) -> bool:
    shared = len(words & others)
    return shared > _TOO_ALIKE * (len(words) + len(others) - shared)


def example(memory: Memory, row: Row) -> Example:
    spots = row.spots
    occurrences = spots.occurrences
    spotted = spots.positions[spots.bounds.item(row.number) : spots.bounds.item(row.number + 1)].tolist()
    pair = occurrences.pairs.item(row.number)
    return _example(memory, occurrences.shard, pair, occurrences.asked(row.number).tolist(), spotted)


def marked(memory: Memory, shard: Shard, position: int, length: int) -> Example:
    """The pair with some target tokens marked, and the source words that they are linked to."""
    pair = int(shard.target.pairs_at(np.array([position]))[0])
    links = shard.target.links[position : position + length, 0].tolist()
    places = sorted({link >> WEIGHT_BITS for link in links if link & FULL_WEIGHT > FULL_WEIGHT / 2})
    asked = [int(shard.source.starts[pair]) + place for place in places]
    return _example(memory, shard, pair, asked, range(position, position + length))


def _example(memory: Memory, shard: Shard, pair: int, asked: Sequence[int], spotted: Sequence[int]) -> Example:
    source, source_spans = _with_spans(shard.source, pair, asked)
    target, target_spans = _with_spans(shard.target, pair, spotted)
    file, line = memory.place(shard, pair)
    return Example(source, target, source_spans, target_spans, file, line)


def _with_spans(side: Side, pair: int, positions: Sequence[int]) -> tuple[str, tuple[Span, ...]]:
    """A segment's text, and a span for each run of neighbouring tokens."""
    origin = side.starts.item(pair)
    written = side.written(pair)
    # The text lacks the first token's lead, which is one space.
    bounds = list(accumulate(map(len, written), initial=-1))
    spans: list[Span] = []
    previous = None
    for position in positions:
        end = bounds[position - origin + 1]
        start = spans.pop()[0] if previous == position - 1 else end - side.form_length.item(side.tokens.item(position))
        spans.append((start, end))
        previous = position
    return "".join(written)[1:], tuple(spans)
