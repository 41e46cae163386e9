"""The stored translations of one source."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array
from transpot.files.documents.segment import Original
from transpot.index.details import Details, key_hash
from transpot.index.memory import Memory
from transpot.index.shard import Shard, Standing
from transpot.text.analyzer import Analyzer, Reading
from transpot.text.codes import CodedText
from transpot.text.plurals import CATEGORIES

# Of one source in one shard, so many pairs are read and counted, the likeliest first.
_MOST_READ = 500
# Of the pairs that also share their target, so many are compared.
_MOST_COMPARED = 6


@dataclass(frozen=True)
class Stored:
    """A pair, or one sentence of it."""

    shard: Shard
    pair: int
    source: CodedText
    target: CodedText
    details: Details
    # How many pairs have this source and this target.
    count: int = 1
    # Whether it follows the same source as the new segment does.
    follows_the_same: bool = False
    is_a_sentence: bool = False

    @classmethod
    def of(cls, shard: Shard, pair: int, source: str, target: str) -> "Stored":
        details = shard.details(pair)
        return cls(
            shard, pair, CodedText(source, details.source_codes), CodedText(target, details.target_codes), details
        )

    @property
    def date(self) -> int:
        return int(self.shard.pair_date[self.pair])

    def has(self, standing: Standing) -> bool:
        return bool(self.shard.pair_standing[self.pair] & standing.value)

    def has_the_key_of(self, original: Original) -> bool:
        return bool(original.key) and self.details.key == original.key

    def has_another_form(self, original: Original) -> bool:
        """A pair that is no plural may stand for "one" and for "other"."""
        if original.form not in CATEGORIES or original.form == self.details.form:
            return False
        return self.details.form in CATEGORIES or original.form not in ("one", "other")


def translations_of(memory: Memory, source: str, original: Original) -> list[Stored]:
    """For each target, the pairs that may come first. Later pairs of the memory precede earlier ones."""
    counts: Counter[str] = Counter()
    compared = []
    for shard, pairs in reversed(list(_pairs_of(memory, source, original))):
        followers = _followers(shard, pairs, original.previous)
        seen: Counter[str] = Counter()
        for pair, target in zip(pairs.tolist(), shard.target.texts(pairs), strict=True):
            seen[target] += 1
            if seen[target] <= _MOST_COMPARED or pair in followers:
                compared.append((Stored.of(shard, pair, source, target), pair in followers))
        counts += seen
    return [replace(one, count=counts[one.target.text], follows_the_same=follows) for one, follows in compared]


def _pairs_of(memory: Memory, source: str, original: Original) -> Iterator[tuple[Shard, Array]]:
    for shard, pairs in with_keys_of(memory, source):
        has_the_key = (shard.pair_details.keys[pairs] == key_hash(original.key)) & bool(original.key)
        order = np.lexsort((pairs, shard.pair_date[pairs], -shard.pair_standing[pairs].astype(np.int8), has_the_key))
        pairs = pairs[order[::-1][:_MOST_READ]]
        yield shard, pairs[[text == source for text in shard.source.texts(pairs)]]


@lru_cache(16)
def readings_of(analyzer: Analyzer, source: str) -> tuple[Reading, ...]:
    """One search asks for those of its segment several times."""
    return tuple(analyzer.readings(source))


def with_keys_of(memory: Memory, source: str) -> Iterator[tuple[Shard, Array]]:
    """Pairs whose source has the same keys and the same length."""
    readings = readings_of(memory.source, source)
    for shard in memory.shards:
        side = shard.source
        starts = side.whole_segments([side.keys.find(reading.key) for reading in readings])
        pairs = shard.living(side.pairs_at(starts))
        pairs = pairs[side.characters[pairs] == len(source)]
        if len(pairs):
            yield shard, pairs


def _followers(shard: Shard, pairs: Array, previous: str) -> set[int]:
    """Those that follow a pair with this source in their file."""
    if not previous:
        return set()
    pairs = pairs[(pairs > 0) & (shard.pair_file[pairs - 1] == shard.pair_file[pairs])]
    pairs = pairs[shard.source.characters[pairs - 1] == len(previous)]
    return {pair for pair, text in zip(pairs.tolist(), shard.source.texts(pairs - 1), strict=True) if text == previous}
