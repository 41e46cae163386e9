"""The part of the table in which beads are sought, so that time and memory grow with the documents' length."""

from bisect import bisect_left

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.tools.sentences.lattice import Band

# The first search has about this many cells at least. Later ones stay this near to the last result.
_FIRST_CELLS = 1_500_000
_FIRST_REACH = 100
_REACH = 30
# Between two anchors, all cells are searched up to this many for each sentence there.
_WIDEST = 600


def chained(anchors: Array) -> Array:
    """The longest run of rows (i, j) that rises in both."""
    anchors = anchors[np.lexsort((-anchors[:, 1], anchors[:, 0]))]
    ends: list[int] = []
    lasts: list[int] = []
    before = []
    for number, j in enumerate(anchors[:, 1].tolist()):
        at = bisect_left(ends, j)
        ends[at : at + 1] = [j]
        lasts[at : at + 1] = [number]
        before.append(lasts[at - 1] if at else -1)
    chain = lasts[-1:]
    while chain and before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return anchors[chain[::-1]]


def around(points: Array, count: int, other: int, first: bool) -> Band:
    """Along a rising line of points, in a table of `count` by `other` sentences."""
    points = np.vstack([(0, 0), points, (count, other)]).astype(np.int64)
    rows = np.arange(count + 1)
    reach = max(_FIRST_REACH, _FIRST_CELLS // (2 * count + 2)) if first else _REACH
    before = points[points[:, 0].searchsorted(rows).clip(1) - 1]
    after = points[points[:, 0].searchsorted(rows, "right").clip(0, len(points) - 1)]
    line = np.interp(rows, points[:, 0], points[:, 1])
    # Where one text has far more between two anchors, the omitted passage may be anywhere there.
    slack = abs((after - before) @ (other / max(count, 1), -1)) + reach
    slack = np.where(after[:, 0] - before[:, 0] <= _WIDEST, slack, np.minimum(slack, _WIDEST + reach))
    low = np.maximum(line - slack, before[:, 1] - reach)
    high = np.minimum(line + slack, after[:, 1] + reach) + 1
    low = low[(rows - reach // 4).clip(0)]
    high = high[(rows + reach // 4).clip(0, count)]
    low = np.minimum.accumulate(low[::-1])[::-1].clip(0).astype(np.int64)
    high = np.maximum.accumulate(high).clip(1, other + 1).astype(np.int64)
    low[0] = 0
    high[-1] = other + 1
    high[:-1] = np.maximum(high[:-1], low[1:] + 1)
    return Band(low, high, offsets(high - low))


def transposed(band: Band) -> Band:
    columns = np.arange(band.high[-1])
    low = band.high.searchsorted(columns, "right")
    high = band.low.searchsorted(columns, "right")
    return Band(low, high, offsets(high - low))
