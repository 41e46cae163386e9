"""Each against brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from transpot.spotting.best import best_spans, likeliest_spans


@given(st.lists(st.integers(1, 7), min_size=1, max_size=5), st.integers(0, 99))
def test_best_spans(lengths, seed):
    bounds = np.cumsum([0, *lengths])
    gains, opening, closing = np.random.default_rng(seed).normal(size=(3, bounds[-1])) * 3
    for row, (first, last, probability) in enumerate(zip(*best_spans(gains, opening, closing, bounds), strict=True)):
        places = range(bounds[row], bounds[row + 1])
        odds = {
            (a, b + 1): np.exp(opening[a] + gains[a : b + 1].sum() + closing[b])
            for a in places
            for b in places
            if a <= b
        }
        assert (first, last) == max(odds, key=odds.get)
        assert probability == pytest.approx(odds[first, last] / sum(odds.values()))
        rows, firsts, lasts, _ = likeliest_spans(gains, opening, closing, bounds, 3)
        assert list(zip(firsts[rows == row], lasts[rows == row], strict=True)) == sorted(odds, key=odds.get)[::-1][:3]
