"""Each against brute force."""

from itertools import product

import numpy as np
import pytest

from transpot.index.alignment.counts import Counts, FrozenCounts, counts_of
from transpot.index.alignment.hmm import JUMPS, REACH, forward_backward


@pytest.mark.parametrize(("words", "places"), [(1, 1), (3, 2), (4, 3), (2, 11)])
def test_hmm_posteriors(words, places):
    random = np.random.default_rng(words)
    emission, unlinked, jumps = (random.random(s, np.float32) for s in ((words, places), words, (1, JUMPS + 1)))

    def jump(distance):
        return jumps[0, JUMPS] + (jumps[0, distance + REACH] if abs(distance) <= REACH else 0)

    expected, total = np.zeros((words, places)), 0
    for path in product([None, *range(places)], repeat=words):
        weight, last = 1.0, 0
        for j, i in enumerate(path):
            if i is None:
                weight *= unlinked[j]
            else:
                weight *= emission[j, i] * jump(i - last + (j == 0)) / sum(jump(k - last) for k in range(places))
                last = i
        total += weight
        for j, i in enumerate(path):
            if i is not None:
                expected[j, i] += weight
    found = forward_backward(emission, unlinked, jumps, np.zeros(words, np.uint8))
    assert found == pytest.approx(expected / total, abs=1e-4)


def test_counts_sum_by_code_while_the_table_grows():
    codes, counts = np.random.default_rng(0).integers(1, 5000, 20_000), Counts()
    for some in np.split(codes, 20):
        counts.add(some, np.ones(len(some), np.float32))
    assert dict(zip(*counts.entries(), strict=True)) == dict(zip(*np.unique(codes, return_counts=True), strict=True))


def test_a_frozen_table_gives_each_count_and_zero_for_others():
    draw = np.random.default_rng(1)
    counts = (draw.random((60, 50)) * (draw.random((60, 50)) < 0.3)).astype(np.float32)
    targets, sources = np.nonzero(counts)
    table = FrozenCounts.of((sources + 1) << 32 | targets + 1, counts[targets, sources], 51)
    assert (counts_of(table, np.arange(1, 51), np.arange(1, 61)) == counts.T).all()
