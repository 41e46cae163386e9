"""Finds queries that are not literal: phrases with gaps, and regular expressions."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np
import regex

from transpot.base import patterns
from transpot.base.arrays import Array, evenly, offsets, ranges
from transpot.errors import TranspotError
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.spotting.method import Search
from transpot.spotting.occurrences import MOST_EXAMINED, Occurrences
from transpot.text.analyzer import Reading

LONGEST_GAP = 8
# A pattern has its time limit anew for each batch of pairs, so that a large memory can be searched.
_BATCH = 200_000


def gapped(memory: Memory, text: str) -> Search:
    """`take ... into account`. A gap holds up to `LONGEST_GAP` tokens, or none."""
    every_piece = map(memory.source.readings, re.split(r"\.{3,}|…", text))
    pieces = [piece for piece in every_piece if piece]
    if not pieces:
        raise TranspotError("query: it has only gaps. Write words around them, as in 'take ... into account'.")
    lengths = np.array([len(piece) for piece in pieces])
    chains, total = _sampled([_chains(shard, pieces) for shard in memory.shards])
    result = []
    for shard, starts in zip(memory.shards, chains, strict=True):
        ends = starts + lengths
        gaps = np.sort(ranges(ends[:, :-1].ravel(), (starts[:, 1:] - ends[:, :-1]).ravel()))
        result.append(_occurrences(shard, starts[:, 0], ends[:, -1], gaps))
    return Search(memory, [reading for piece in pieces for reading in piece], [r for r in result if len(r)], total)


def _chains(shard: Shard, pieces: Sequence[Sequence[Reading]]) -> Array:
    """A row for each occurrence: where each of its pieces starts."""
    side = shard.source
    chains = np.zeros((0, 0), np.int64)
    for number, piece in enumerate(pieces):
        starts = np.sort(side.positions(side.find(piece))).astype(np.int64)
        if not number:
            chains = shard.living_at(side, starts)[:, None]
            continue
        ends = chains[:, -1] + len(pieces[number - 1])
        following = np.append(starts, 2**40)[starts.searchsorted(ends)]
        fits = following <= np.minimum(ends + LONGEST_GAP, side.starts[side.pairs_at(ends - 1) + 1].astype(int) - 2)
        chains = np.column_stack([chains, following])[fits]
        # Of chains that meet, the tightest stays.
        chains = chains[np.diff(chains[:, -1], append=-1) != 0]
    return chains


def matching(memory: Memory, text: str) -> Search:
    """A regular expression over each source's text, in any letter case. A match is widened to whole tokens."""
    pattern = patterns.compiled(text, regex.IGNORECASE)
    matches, total = _sampled([_matches(shard, pattern) for shard in memory.shards])
    stretches = []
    for shard, rows in zip(memory.shards, matches, strict=True):
        tokens = set()
        for pair, start, end in rows.tolist():
            starts, ends = shard.source.offsets(pair)
            origin = int(shard.source.starts[pair])
            tokens.add((origin + bisect_right(ends, start), origin + bisect_left(starts, end)))
        stretches.append(np.array(sorted(both for both in tokens if both[0] < both[1]), np.int64).reshape(-1, 2))
    return of_stretches(memory, stretches, total if total > MOST_EXAMINED else 0)


def _matches(shard: Shard, pattern: regex.Pattern[str]) -> Array:
    """A row for each match: its pair, start and end."""
    rows = []
    for first in range(0, len(shard), _BATCH):
        pairs = shard.living(np.arange(first, min(first + _BATCH, len(shard))))
        texts = [text for batch in np.array_split(pairs, 20) for text in shard.source.texts(batch)]
        deadline = patterns.Deadline()
        try:
            in_batch = [
                (pair, *match.span())
                for pair, text in zip(pairs.tolist(), texts, strict=True)
                for match in pattern.finditer(text, timeout=deadline.left())
                if match[0].strip()
            ]
        except (TimeoutError, MemoryError):
            raise patterns.too_slow() from None
        rows.append(np.array(in_batch, np.int64).reshape(-1, 3))
    return np.concatenate([np.zeros((0, 3), np.int64), *rows])


def of_stretches(memory: Memory, stretches: Sequence[Array], total: int = 0) -> Search:
    """From each shard's rows of a first position and the one after the last. They may stand for a larger `total`."""
    stretches, given = _sampled(stretches)
    by_shard = [
        _occurrences(shard, rows[:, 0], rows[:, 1], np.zeros(0, np.int64))
        for shard, rows in zip(memory.shards, stretches, strict=True)
        if len(rows)
    ]
    # The first match stands in for the query, wherever its word classes matter.
    query = [
        memory.source.read(first_shard.shard.source.forms[form])
        for first_shard in by_shard[:1]
        for form in first_shard.shard.source.tokens[first_shard.first[0] : first_shard.last[0]].tolist()
    ]
    return Search(memory, query, by_shard, max(total, given))


def _sampled(rows: Sequence[Array]) -> tuple[list[Array], int]:
    bounds = offsets(np.array([len(in_shard) for in_shard in rows]))
    kept = evenly(np.arange(bounds[-1]), MOST_EXAMINED)
    chosen = np.split(kept, kept.searchsorted(bounds[1:-1]))
    return [in_shard[numbers - start] for in_shard, numbers, start in zip(rows, chosen, bounds, strict=False)], int(
        bounds[-1]
    )


def _occurrences(shard: Shard, first: Array, last: Array, gaps: Array) -> Occurrences:
    return Occurrences(shard, shard.source.pairs_at(first), first, last, np.ones(len(first), bool), gaps)
