"""Pairs two sequences in order, and tells which pairs are sure."""

import numpy as np

from transpot.base.arrays import Array

# Added, in log odds, for a pair that follows a pair with nothing left out between.
UNBROKEN = 1.5
_NEVER = -1e6
_ROUNDING = 0.1


def _best_chains(scores: Array) -> Array:
    """By cell: the score of the best chain of pairs that ends with this one."""
    rows, columns = scores.shape
    ending = np.empty(scores.shape, np.float32)
    # By number of columns used: the best chain in the rows so far, and the best that ends in the last row.
    best = np.zeros(columns + 1, np.float32)
    last = np.full(columns + 1, _NEVER, np.float32)
    last[0] = 0
    for row in range(rows):
        ending[row] = scores[row] + np.maximum(best, last + UNBROKEN)[:-1]
        last[0] = _NEVER
        last[1:] = ending[row]
        best = np.maximum.accumulate(np.maximum(best, last))
    return ending


def totals(scores: Array) -> Array:
    """By cell: the score of the best chain through this pair. `scores` are log odds against leaving both out."""
    scores = np.maximum(scores, _NEVER)
    result: Array = _best_chains(scores) + _best_chains(scores[::-1, ::-1])[::-1, ::-1] - scores
    return result


def sure_pairs(scores: Array, margin: float) -> list[tuple[int, int]]:
    """Those that are likely, and whose best chain beats by `margin` any that gives either member another partner."""
    if not scores.size:
        return []
    through = totals(scores)
    best = through.max()
    pairs = []
    for row, column in enumerate(through.argmax(axis=1).tolist()):
        rivals = np.concatenate([np.delete(through[row], column), np.delete(through[:, column], row), [_NEVER]])
        if scores[row, column] > 0 and through[row, column] >= max(rivals.max() + margin, best - _ROUNDING):
            pairs.append((row, column))
    return pairs
