"""Each against brute force."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from transpot.index.building.encoding import SideEncoder, suffix_array
from transpot.index.side import Side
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
    whole = side.whole_segments([side.keys.find(key) for key in wanted])
    assert side.pairs_at(whole).tolist() == [n for n, segment in enumerate(keys) if segment == wanted]
    assert side.texts(np.arange(len(segments))) == [" ".join(segment) for segment in segments]


def test_suffixes_are_sorted_when_keys_need_several_bytes():
    tokens, keys = np.random.default_rng(0).choice([0, 1, 255, 256, 70_000], 300), np.arange(70_001)
    assert suffix_array(tokens, keys).tolist() == sorted(range(300), key=lambda at: tokens[at:].tolist())
