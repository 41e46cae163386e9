"""How firmly neighbouring words hold together, where neither spaces nor a dictionary show where terms end.

A *bond* is one byte at a word's first token. Its high half is the share of that word's uses that follow the word
before it, and its low half the share of that one's uses that go on so. The use at hand is left out of both.
"""

from collections.abc import Mapping

import numpy as np

from transpot.base.arrays import Array
from transpot.text.analyzer import Trait

# These put a space after each syllable.
_SYLLABIC = frozenset({"vi"})
# A text is written without spaces if this share of its tokens are characters.
_UNSPACED_SHARE = 0.2
_FULL = 15
# Any odd number will do. It makes a hash depend on the order of its parts.
_MIXER = np.uint64(0x9E3779B97F4A7C15)
# Words are counted in stretches of this many tokens, which bounds the memory that counting takes.
_STRETCH = 2**21


def of_text(arrays: Mapping[str, Array], language: str) -> Array:
    """By position. Empty for a text whose spaces part its words."""
    tokens = arrays["tokens"]
    traits = arrays["form_traits"]
    is_unspaced = np.mean((traits & Trait.CHARACTER != 0)[tokens]) >= _UNSPACED_SHARE
    if not is_unspaced and language not in _SYLLABIC:
        return np.zeros(0, np.uint8)
    hashes = arrays["key_hash"][arrays["form_key"]]
    stretches = np.array_split(tokens, len(tokens) // _STRETCH + 1)
    return np.concatenate([_of_stretch(hashes[forms], traits[forms]) for forms in stretches])


def backward(bonds: Array) -> Array:
    return (bonds >> 4) / np.float32(_FULL)


def forward(bonds: Array) -> Array:
    return (bonds & _FULL) / np.float32(_FULL)


def _of_stretch(hashes: Array, traits: Array) -> Array:
    opens_a_word = traits & Trait.GLUED == 0
    opens_a_word[0] = True
    starts = np.flatnonzero(opens_a_word)
    depths = np.arange(len(hashes)) - starts[np.cumsum(opens_a_word) - 1]
    words = np.add.reduceat(hashes * (2 * depths + 1).astype(np.uint64), starts)
    word_counts = _counts(words)
    other_uses = _counts(words[:-1] * _MIXER + words[1:]) - 1
    is_word = traits[starts] & (Trait.PUNCTUATION | Trait.MARKUP) == 0
    other_uses[~(is_word[:-1] & is_word[1:])] = 0
    high = np.rint(_FULL * other_uses / word_counts[1:]).astype(np.uint8)
    low = np.rint(_FULL * other_uses / word_counts[:-1]).astype(np.uint8)
    bonds = np.zeros(len(hashes), np.uint8)
    bonds[starts[1:]] = high << 4 | low
    return bonds


def _counts(values: Array) -> Array:
    """How often each value occurs."""
    _, numbers, counts = np.unique(values, return_inverse=True, return_counts=True)
    return counts[numbers]
