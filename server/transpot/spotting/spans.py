"""The best span in each of many rows of tokens.

A span scores the `gains` of its tokens, plus `opening` of its first token and `closing` of its last.
"""

import itertools

import numpy as np

from transpot.base.arrays import Array

# Listing all spans of a row costs the square of its length.
_LONGEST_ROW = 200


def best_spans(gains: Array, opening: Array, closing: Array, bounds: Array) -> tuple[Array, Array, Array]:
    """For each row, none empty: the first token, the token after the last, and the span's soft-max probability."""
    starts = bounds[:-1]
    lengths = np.diff(bounds)
    # A span's score is `left` of its first token plus `right` of its last.
    sums = np.cumsum(gains, dtype=np.float64)
    sums -= np.repeat(sums[starts] - gains[starts], lengths)
    left = opening - (sums - gains)
    right = closing + sums
    # Lifting each row far above the one before makes a running maximum or sum start afresh there.
    lift = np.repeat(np.arange(len(starts)) * (np.ptp(left) + 50), lengths)
    lifted = left + lift
    best_left = np.maximum.accumulate(lifted)
    best_ending_here = best_left - lift + right
    best_of_row = np.repeat(np.maximum.reduceat(best_ending_here, starts), lengths)
    places = np.arange(len(gains))
    last = np.minimum.reduceat(np.where(best_ending_here == best_of_row, places, len(gains)), starts)
    first = np.maximum.accumulate(np.where(lifted == best_left, places, 0))[last]
    odds_ending_here = np.exp(np.logaddexp.accumulate(lifted) - lift + right - best_of_row)
    return first, last + 1, 1 / np.add.reduceat(odds_ending_here, starts)


def likeliest_spans(gains: Array, opening: Array, closing: Array, bounds: Array, most: int) -> list[Array]:
    """Up to `most` spans of each of a few rows, best first: the row, then as `best_spans` gives them."""
    by_row = []
    for row, (start, end) in enumerate(itertools.pairwise(bounds.tolist())):
        end = min(end, start + _LONGEST_ROW)
        sums = np.cumsum(gains[start:end], dtype=np.float64)
        first, last = np.triu_indices(end - start)
        scores = (opening[start:end] - sums + gains[start:end])[first] + (closing[start:end] + sums)[last]
        odds = np.exp(scores - scores.max())
        best = np.argsort(-odds, kind="stable")[:most]
        by_row.append((np.full(len(best), row), start + first[best], start + last[best] + 1, odds[best] / odds.sum()))
    return [np.concatenate(column) for column in zip(*by_row, strict=True)]
