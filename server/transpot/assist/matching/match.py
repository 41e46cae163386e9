"""Fuzzy matches, scored by the edit distance of their sources."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from transpot.assist.matching.repair import compare, repaired
from transpot.assist.matching.shortlist import sharing_words
from transpot.files.documents.segment import EditedEntry
from transpot.index import signatures
from transpot.index.memory import Memory
from transpot.results import Match

# Pairs compared in full, from each way of finding them. More is surer, and slower.
_COMPARED = 200
_POSTINGS = 30_000
# Those of a long segment are fewer, since comparing costs the square of its length.
_COMPARED_CELLS = 2 * 10**9


def score(segment: str, source: str) -> int:
    """100 × (1 - edit distance / the longer length), in characters, rounded down. 100 only if they are identical."""
    longer = max(len(segment), len(source))
    return 100 * (longer - Levenshtein.distance(segment, source)) // longer


class _Similar(NamedTuple):
    """Sorts by similarity, and among equals by standing and by place in the memory."""

    similarity: float
    # Its standing, negated.
    rank: int
    shard: int
    pair: int
    source: str


def matches(memory: Memory, segment: str, limit: int, least: float, editing: EditedEntry | None = None) -> list[Match]:
    """The best matches that differ in source or target. Among equals of one standing, later pairs come first."""
    segment = segment.strip()
    if not segment:
        return []
    candidates: list[_Similar] = []
    for number in range(len(memory.shards)):
        candidates += _similar(memory, number, segment, max(least, 1) / 100, limit)
    if editing:
        edited = _edited_pairs(memory, candidates, segment, editing)
        candidates = [candidate for candidate in candidates if candidate not in edited]

    result: dict[tuple[str, str], Match] = {}
    for _, _, number, pair, source in sorted(candidates, reverse=True):
        percent = score(segment, source)
        if len(result) >= limit or percent < least:
            break
        shard = memory.shards[number]
        target = shard.target.text(pair)
        if (source, target) not in result:
            diff, differences = compare(memory.source, source, segment)
            mended = repaired(memory, shard, pair, segment, differences)
            result[source, target] = Match(source, target, percent, *memory.place(shard, pair), diff, mended)
    return list(result.values())


def _edited_pairs(memory: Memory, candidates: list[_Similar], segment: str, editing: EditedEntry) -> set[_Similar]:
    """The stored pairs of the entry being edited: those of its source and file that lie nearest to its line."""
    distances = {}
    for candidate in candidates:
        if candidate.source == segment:
            file, line = memory.shards[candidate.shard].place(candidate.pair)
            if file == editing.file:
                distances[candidate] = abs(line - editing.line)
    nearest = min([editing.drift, *distances.values()])
    return {candidate for candidate, distance in distances.items() if distance == nearest}


def _similar(memory: Memory, number: int, segment: str, least: float, limit: int) -> Iterator[_Similar]:
    """The pairs of one shard that reach `least`, of those with the same keys, shared words or a like spelling."""
    shard = memory.shards[number]
    side = shard.source
    readings = memory.source.readings(segment)
    keys = [side.keys.find(reading.key) for reading in readings]
    lengths = range(math.floor(len(segment) * least), math.ceil(len(segment) / least) + 1)
    # The large shards of a memory share the effort.
    share = max(len(shard) / (len(memory) + 1), 0.2) if len(shard) > _COMPARED else 1
    wanted = max(int(_COMPARED * share), 2 * limit)
    most = max(1, min(wanted, _COMPARED_CELLS // len(segment) ** 2))

    same_starts = shard.living_at(side, side.whole_segments(keys))
    same = side.pairs_at(same_starts)
    with_same_keys = same[np.argsort(-shard.pair_standing[same].astype(np.int8), kind="stable")[-most:]]
    with_shared_words = sharing_words(side, keys, len(segment), most, int(_POSTINGS * share))
    with_like_spelling = signatures.nearest(side, [reading.word for reading in readings], lengths, most)
    pairs = shard.living(np.unique(np.concatenate([with_same_keys, with_shared_words, with_like_spelling])))
    pairs = pairs[(side.characters[pairs] >= lengths.start) & (side.characters[pairs] < lengths.stop)]
    scorer = Levenshtein.normalized_similarity
    scored = process.extract_iter(segment, side.texts(pairs), scorer=scorer, score_cutoff=least - 1e-6)
    for source, similarity, n in scored:
        yield _Similar(similarity, -int(shard.pair_standing[pairs[n]]), number, int(pairs[n]), source)
