"""Each against brute force."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from transpot.assist.completion.search import Node, choose
from transpot.files.documents.buffer import Buffer
from transpot.index.alignment.counts import Counts, Frozen, counts_of
from transpot.index.alignment.hmm import JUMPS, REACH, forward_backward
from transpot.index.building.encoding import SideEncoder, suffix_array
from transpot.index.side import Side
from transpot.spotting.spans import best_spans, likeliest_spans
from transpot.text.analyzer import Analyzer

PHRASES = st.lists(st.sampled_from(["cat", "cats", "dog", "the", "Dog"]), min_size=1, max_size=6)


@given(st.lists(PHRASES, min_size=1, max_size=8), PHRASES)
def test_search_finds_every_occurrence(segments, phrase):
    analyzer = Analyzer("en")
    encoder = SideEncoder(analyzer)
    encoder.add([" ".join(segment) for segment in segments])
    side = Side(encoder.finish())
    keys, wanted = (
        [[r.key for r in analyzer.readings(" ".join(s))] for s in segments],
        [r.key for r in analyzer.readings(" ".join(phrase[:3]))],
    )
    found = side.search([side.keys.find(key) for key in wanted])
    expected = [n for n, own in enumerate(keys) for at in range(len(own)) if own[at : at + len(wanted)] == wanted]
    assert sorted(side.pairs_at(side.suffixes[found.start : found.stop])) == expected
    assert side.texts(np.arange(len(segments))) == [" ".join(segment) for segment in segments]


def test_suffixes_are_sorted_when_keys_need_several_bytes():
    tokens, keys = np.random.default_rng(0).choice([0, 1, 255, 256, 70_000], 300), np.arange(70_001)
    assert suffix_array(tokens, keys).tolist() == sorted(range(300), key=lambda at: tokens[at:].tolist())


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


def test_list_places_go_to_what_saves_most():
    # Alone, "abcdefghij" saves 0.4 × 9 keys and "abcd" 0.9 × 3. Second, "abcd" adds 0.5 × 2 and "wxyzwxyz" 0.1 × 6.
    short = Node("abcd", (), 0.9, None)
    nodes = [short, Node("abcdefghij", (), 0.4, short), Node("wxyzwxyz", (), 0.1, None)]
    assert [node.text for node in choose(nodes, 0, 3)] == ["abcdefghij", "abcd", "wxyzwxyz"]


TEXT = st.text("aé😀\r\n\u2028\x0c", max_size=12)


@given(TEXT, st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12), TEXT), max_size=5))
def test_edits_keep_the_line_index(text, edits):
    buffer = Buffer.of(text, "utf-16")
    for *ends, new in edits:
        start, end = sorted(min(at, len(text)) for at in ends)
        buffer, text = buffer.edited(start, end, new), text[:start] + new + text[end:]
        assert (buffer.text, buffer.starts.tolist()) == (text, Buffer.of(text, "utf-16").starts.tolist())


def test_a_frozen_table_gives_each_count_and_zero_for_others():
    draw = np.random.default_rng(1)
    counts = (draw.random((60, 50)) * (draw.random((60, 50)) < 0.3)).astype(np.float32)
    targets, sources = np.nonzero(counts)
    table = Frozen.of((sources + 1) << 32 | targets + 1, counts[targets, sources])
    assert (counts_of(table, np.arange(1, 51), np.arange(1, 61)) == counts).all()
