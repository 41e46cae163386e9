"""The pairs of a large memory from which its words can be learnt. The others repeat what these show."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel
from transpot.index.alignment.views import View

# Each word is seen this often, or as often as it occurs. More costs time.
_USES = 3
# One pair in so many is taken in any case, so that frequent words are seen all through the memory.
_STEP = 20


def telling_pairs(source: View, target: View, pairs: Array) -> tuple[Array, Array, Array]:
    """Those pairs, and by word of each side how often they have it."""
    source_seen = np.zeros(len(source.counts), np.int32)
    target_seen = np.zeros(len(target.counts), np.int32)
    is_telling = _chosen((source.units, source.starts, source_seen), (target.units, target.starts, target_seen), pairs)
    return pairs[is_telling], source_seen, target_seen


@kernel
def _chosen(source: tuple[Array, Array, Array], target: tuple[Array, Array, Array], pairs: Array) -> Array:
    is_chosen = np.zeros(len(pairs), np.bool_)
    for n in range(len(pairs)):
        is_chosen[n] = n % _STEP == 0
        for units, starts, seen in (source, target):
            for at in range(starts[pairs[n]], starts[pairs[n] + 1] - 1):
                is_chosen[n] |= seen[units[at]] < _USES
        if is_chosen[n]:
            for units, starts, seen in (source, target):
                for at in range(starts[pairs[n]], starts[pairs[n] + 1] - 1):
                    seen[units[at]] += 1
    return is_chosen
