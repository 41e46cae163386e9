from collections import Counter
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from transpot.index import bonds
from transpot.text.analyzer import Trait

# Each word as its forms. Form 0 is a full stop, and 5 and 6 go on from the form before them.
WORDS = [(0,), (1,), (2,), (3,), (1, 5), (4, 5, 6), (4, 6, 5)]
TRAITS = np.array([Trait.PUNCTUATION, *[Trait.CHARACTER] * 4, *[Trait.CHARACTER | Trait.GLUED] * 2], np.uint32)
HASHES = np.random.default_rng(1).integers(2**63, size=7).astype(np.uint64)


def arrays(words, traits=TRAITS):
    tokens = np.array([form for word in words for form in word])
    return {"tokens": tokens, "form_traits": traits, "form_key": np.arange(7), "key_hash": HASHES}


@given(st.lists(st.sampled_from(WORDS), min_size=2, max_size=60))
def test_bonds_against_counting(words):
    result = bonds.of_text(arrays(words), "vi")
    singles = Counter(words)
    pairs = Counter(pairwise(words))
    expected = [(0, 0)] * len(words[0])
    for before, word in pairwise(words):
        others = 0 if (0,) in (before, word) else pairs[before, word] - 1
        expected += [(others / singles[word], others / singles[before]), *[(0, 0)] * (len(word) - 1)]
    # A share is stored in fifteenths.
    assert np.allclose(np.column_stack([bonds.backward(result), bonds.forward(result)]), expected, atol=1 / 29)


def test_a_text_whose_spaces_part_its_words_has_none():
    assert len(bonds.of_text(arrays(WORDS, np.zeros(7, np.uint32)), "fr")) == 0
    assert len(bonds.of_text(arrays(WORDS), "ja")) == 12
