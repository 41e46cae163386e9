"""Finds the stored sources that resemble a segment, and the longer ones that may hold it."""

import math
from dataclasses import dataclass

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from transpot.assist.matching.percentage import plain, score
from transpot.assist.matching.shortlist import of_like_length, shared_weights
from transpot.assist.matching.stored import readings_of
from transpot.base.arrays import Array, top
from transpot.index import signatures
from transpot.index.memory import Memory
from transpot.index.shard import Shard

# Pairs compared in full, from each way of finding them. More is surer, and slower.
_COMPARED = 200
_POSTINGS = 30_000
# A close match shares rare words, so a search for those alone reads fewer.
_CLOSE = 0.7
_POSTINGS_OF_CLOSE = 10_000
# Those of a long segment are fewer, since comparing costs the square of its length.
_COMPARED_CELLS = 2 * 10**9
# Beside those asked for, so many sources are kept, since one of equal score may rank higher.
_SPARE = 8
# So many pairs of a shard are cut into sentences, if they are this much longer and share this much of the most shared.
_PARAGRAPHS = 6
_LONGER = 1.15
_SHARED = 0.7
# Texts in small letters may be less alike than their score says, by about so much.
_SLACK = 0.08


@dataclass(frozen=True)
class Retrieved:
    # By source, best first.
    scores: dict[str, int]
    paragraphs: list[tuple[Shard, int]]


def retrieved(memory: Memory, segment: str, least: float, limit: int) -> Retrieved:
    """At least the `limit` best sources that score `least` or more."""
    share = max(least, 1) / 100
    sources: set[str] = set()
    with_same_keys: set[str] = set()
    paragraphs = []
    for shard in memory.shards:
        same, alike, longer = _shortlists(memory, shard, segment, share, limit)
        with_same_keys.update(shard.source.texts(same))
        sources.update(shard.source.texts(alike))
        paragraphs += [(shard, pair) for pair in longer.tolist()]
    nearest = process.extract(
        segment,
        sorted(sources),
        scorer=Levenshtein.normalized_similarity,
        processor=str.lower,
        score_cutoff=max(share - _SLACK, 0),
        limit=min(limit, len(sources)) + _SPARE,
    )
    compared = [*sorted(with_same_keys), *(source for source, _, _ in nearest)]
    scores = {source: score(segment, source) for source in compared}
    ranked = sorted(scores.items(), key=lambda item: -item[1])
    return Retrieved({source: percent for source, percent in ranked if percent >= max(least, 1)}, paragraphs)


def _shortlists(memory: Memory, shard: Shard, segment: str, least: float, limit: int) -> tuple[Array, Array, Array]:
    """Pairs with the same keys, those with shared words or a like spelling, and longer ones that share the most."""
    side = shard.source
    readings = readings_of(memory.source, segment)
    keys = [side.keys.find(reading.key) for reading in readings]
    # White space and an accelerator hardly count.
    lengths = range(math.floor(len(plain(segment)) * least), math.ceil((len(segment) + 1) / least) + 2)
    # The large shards of a memory share the effort.
    share = max(len(shard) / (len(memory) + 1), 0.2) if len(shard) > _COMPARED else 1
    wanted = max(int(_COMPARED * share), 2 * limit)
    most = max(1, min(wanted, _COMPARED_CELLS // len(segment) ** 2))

    same = side.pairs_at(shard.living_at(side, side.whole_segments(keys)))
    with_same_keys = same[np.argsort(side.characters[same] == len(segment), kind="stable")[-most:]]
    postings = _POSTINGS_OF_CLOSE if least >= _CLOSE else _POSTINGS
    sharing, weights = shared_weights(side, keys, int(postings * share))
    with_shared_words = of_like_length(side, sharing, weights, len(segment), most)
    with_like_spelling = signatures.nearest(side, [reading.word for reading in readings], lengths, most)
    others = np.concatenate([with_shared_words, with_like_spelling])
    others = others[(side.characters[others] >= lengths.start) & (side.characters[others] < lengths.stop)]

    is_longer = (side.characters[sharing] > _LONGER * len(segment)) & (weights >= _SHARED * weights.max(initial=0))
    longer = sharing[is_longer][top(weights[is_longer], _PARAGRAPHS)]
    return with_same_keys, shard.living(np.unique(others)), shard.living(np.sort(longer))
