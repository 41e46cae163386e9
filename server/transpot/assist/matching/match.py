"""Fuzzy matches, scored by the edit distance of their sources."""

import math
from collections.abc import Iterator

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from transpot.assist.matching.repair import compare, repaired
from transpot.assist.matching.shortlist import sharing_words
from transpot.files.documents.segment import EditedEntry
from transpot.index import signatures
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Match

# Pairs compared in full, from each way of finding them. More is surer, and slower.
_COMPARED, _POSTINGS = 200, 30_000
# Those of a long segment are fewer, since comparing costs the square of its length.
_COMPARED_CELLS = 2 * 10**9


def score(segment: str, source: str) -> int:
    """100 × (1 - edit distance / the longer length), in characters, rounded down. 100 only if they are identical."""
    longer = max(len(segment), len(source))
    return 100 * (longer - Levenshtein.distance(segment, source)) // longer


def matches(memory: Memory, segment: str, limit: int, least: float, editing: EditedEntry | None = None) -> list[Match]:
    """The best matches that differ in source or target. Among equals, later pairs come first."""
    segment = segment.strip()
    if not segment:
        return []
    found = [
        (similarity, number, pair, source)
        for number, shard in enumerate(memory.shards)
        for similarity, pair, source in _similar(memory, shard, segment, max(least, 1) / 100, limit)
    ]
    if editing:
        places = [(memory.shards[item[1]].place(item[2]), item) for item in found if item[3] == segment]
        own = [(abs(line - editing.line), item) for (file, line), item in places if file == editing.file]
        nearest = min([editing.drift, *(distance for distance, _ in own)])
        found = [item for item in found if (nearest, item) not in own]
    result: dict[tuple[str, str], Match] = {}
    for _, number, pair, source in sorted(found, reverse=True):
        shard, percent = memory.shards[number], score(segment, source)
        if len(result) >= limit or percent < least:
            break
        if (source, target := shard.target.text(pair)) not in result:
            diff, changes = compare(memory.source, source, segment)
            mended = repaired(memory, shard, pair, segment, changes)
            result[source, target] = Match(source, target, percent, *memory.place(shard, pair), diff, mended)
    return list(result.values())


def _similar(memory: Memory, shard: Shard, segment: str, least: float, limit: int) -> Iterator[tuple[float, int, str]]:
    side, readings = shard.source, memory.source.readings(segment)
    # The large shards of a memory share the effort.
    share = max(len(shard) / (len(memory) + 1), 0.2) if len(shard) > _COMPARED else 1
    most = max(1, min(max(int(_COMPARED * share), 2 * limit), _COMPARED_CELLS // len(segment) ** 2))
    keys = [side.keys.find(reading.key) for reading in readings]
    lengths = range(math.floor(len(segment) * least), math.ceil(len(segment) / least) + 1)
    whole = side.search([0, *keys, 0])
    found = [
        side.pairs_at(shard.living_at(side, np.sort(side.suffixes[whole.start : whole.stop]) + 1)[-most:]),
        sharing_words(side, keys, len(segment), most, int(_POSTINGS * share)),
        signatures.nearest(side, [reading.word for reading in readings], lengths, most),
    ]
    pairs = shard.living(np.unique(np.concatenate(found)))
    pairs = pairs[(side.characters[pairs] >= lengths.start) & (side.characters[pairs] < lengths.stop)]
    scorer = Levenshtein.normalized_similarity
    for source, similarity, n in process.extract_iter(
        segment, side.texts(pairs), scorer=scorer, score_cutoff=least - 1e-6
    ):
        yield similarity, int(pairs[n]), source
