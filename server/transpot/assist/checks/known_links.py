"""Which words the memory knows to translate which, read off its links as they are asked for."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from transpot.index import lexicon
from transpot.index.shard import Shard

# A word accounts for another if it is linked to that in this share of so many occurrences.
_ACCOUNTS = 0.07
_OCCURRENCES = 40
# Keys are read so many at a time.
_BLOCK = 256


@dataclass(frozen=True)
class Links:
    """Of one word."""

    # The numbers of the other side's keys that it accounts for.
    partners: frozenset[int] = frozenset()
    # How many occurrences were read, and the share of them that have its commonest partner.
    seen: int = 0
    strongest: float = 0


class KnownLinks:
    """From a shard's source to its target."""

    def __init__(self, shard: Shard) -> None:
        self._shard = shard
        self._block = lru_cache(200)(self._read_block)

    def of(self, key: int) -> Links:
        """The key may be -1."""
        return self._block(key // _BLOCK)[key % _BLOCK] if key >= 0 else Links()

    def _read_block(self, block: int) -> list[Links]:
        keys = np.arange(block * _BLOCK, min((block + 1) * _BLOCK, len(self._shard.source.keys)))
        known = lexicon.sampled(self._shard, keys, _OCCURRENCES)
        seen = known.seen[known.rows]
        # One link proves nothing: it may be this very pair's.
        kept = (known.shares >= _ACCOUNTS) & ((known.shares * seen > 1.2) | (seen < 3))
        partners: list[set[int]] = [set() for _ in keys]
        for row, partner in zip(known.rows[kept].tolist(), known.keys[kept].tolist(), strict=True):
            partners[row].add(partner)
        strongest = np.zeros(len(keys))
        np.maximum.at(strongest, known.rows, known.shares)
        return list(map(Links, map(frozenset, partners), known.seen.tolist(), strongest.tolist()))
