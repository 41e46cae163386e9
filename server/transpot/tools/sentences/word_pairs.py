"""Which words of two documents translate each other: by spelling, by a list, and by the beads of an earlier pass."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from transpot.assist.comparable import sounds
from transpot.assist.comparable.vectors import incidence
from transpot.assist.comparable.word_names import names_of
from transpot.base.arrays import Array, offsets
from transpot.text.analyzer import Analyzer, Trait

# Signs that translators keep.
_SIGNS = {"?": "?", "؟": "?", "!": "!", ":": ":", ";": ";", "(": "(", "%": "%", **dict.fromkeys('"«»‘「」<>', '"')}
# Two words are a pair if they share this many beads, with this log-likelihood ratio and this Dice coefficient.
_LEAST_BEADS = 2
_LEAST_RATIO = 9.0
_LEAST_DICE = 0.2
# A word is weighed as if it had been in so many more beads, this often with its given translation.
_PRIOR_BEADS = 2
_PRIOR_SHARE = 0.55
_SUREST = 0.9
_ALIKE_START = 5


class Words:
    """One document's words. `held[n, word]` is 1 where sentence n has the word."""

    def __init__(self, sentences: Sequence[str], analyzer: Analyzer) -> None:
        self.analyzer = analyzer
        self.numbers: dict[str, int] = {}
        rows = [[self.numbers.setdefault(name, len(self.numbers)) for name in self._names(text)] for text in sentences]
        bounds = offsets(np.array([len(row) for row in rows], np.int64))
        words = [word for row in rows for word in row]
        self.held = sparse.csr_array(
            (np.ones(len(words), np.float32), words, bounds), (len(rows), len(self.numbers) + 1)
        )

    def _names(self, text: str) -> Iterable[str]:
        readings = self.analyzer.readings(text)
        names = [re.sub(r"(?<=\d)[.,]", "", name.partition("+")[0]) or name for name in names_of(readings)]
        # A dictionary may cut a word in another place than the translation does.
        names += [r.word for r in readings if r.traits & Trait.CHARACTER and r.word >= "\u3400"]
        return dict.fromkeys([*names, *(_SIGNS[r.word] for r in readings if r.word in _SIGNS)])

    def of_term(self, term: str) -> list[int]:
        return [self.numbers.get(name.partition("+")[0], -1) for name in names_of(self.analyzer.readings(term))]


def given(source: Words, target: Words, terms: Iterable[tuple[str, str]]) -> sparse.csr_array:
    """Numbers, signs, words that start alike, and the words of short term pairs."""

    def start(name: str) -> str:
        return sounds.spelling(name)[:_ALIKE_START] if name.isalpha() and not "\u2e80" <= name[0] <= "\ud7ff" else name

    starts: dict[str, list[int]] = {}
    for name, number in target.numbers.items():
        starts.setdefault(start(name), []).append(number)
    rows = [(number, other) for name, number in source.numbers.items() for other in starts.get(start(name), ())[:20]]
    for one, other in terms:
        source_words = source.of_term(one)
        if 0 < len(source_words) <= 2 and min(source_words) >= 0:
            theirs = target.of_term(other)
            rows += [(a, b) for a in source_words for b in theirs if len(theirs) <= 2 and min(theirs) >= 0]
    sources, targets = np.array(rows, np.int64).reshape(-1, 2).T
    return incidence(sources, targets, (source.held.shape[1], target.held.shape[1]))


def learned(source: sparse.csr_array, target: sparse.csr_array) -> sparse.csr_array:
    """From the words of each bead's two sides: the pairs that meet far more often than chance would have it."""
    count = source.shape[0]
    one = source.sum(axis=0)
    other = target.sum(axis=0)
    together = (source.multiply(one >= _LEAST_BEADS).T @ target.multiply(other >= _LEAST_BEADS)).tocoo()
    rows = together.row
    columns = together.col
    both = together.data.astype(float)
    dice = 2 * both / (one[rows] + other[columns])
    kept = (both >= _LEAST_BEADS) & (dice >= _LEAST_DICE) & (both * count > one[rows] * other[columns])
    rows = rows[kept]
    columns = columns[kept]
    both = both[kept]
    ratio = log_likelihood_ratio(both, one[rows], other[columns], count)
    # Each word keeps only partners that are nearly as good as its best.
    best = [np.zeros(len(side)) for side in (one, other)]
    np.maximum.at(best[0], rows, ratio)
    np.maximum.at(best[1], columns, ratio)
    kept = (ratio >= _LEAST_RATIO) & (ratio >= 0.7 * np.minimum(best[0][rows], best[1][columns]))
    return incidence(rows[kept], columns[kept], together.shape)


def log_likelihood_ratio(both: Array, one: Array, other: Array, count: int) -> Array:
    """Dunning's G² (1993), halved."""

    def entropy(*counts: Array | int) -> Array:
        return np.asarray(sum(cell * np.log(np.maximum(cell, 1)) for cell in counts))

    cells = entropy(both, one - both, other - both, count - one - other + both, count)
    return np.asarray(cells - entropy(one, count - one, other, count - other))


def reliability(held: sparse.csr_array, matched: sparse.csr_array, is_given: Array, partners: Array) -> Array:
    """By word: in what share of its beads a translation is on the other side, beyond chance.

    A learned pair was chosen for meeting, so its first meeting proves nothing.
    """
    seen = held.sum(axis=0)
    hits = held.multiply(matched).sum(axis=0)
    chance = matched.sum(axis=0) / max(held.shape[0], 1)
    share = (hits - ~is_given + _PRIOR_BEADS * _PRIOR_SHARE * is_given) / (seen + _PRIOR_BEADS)
    return np.asarray(((share - chance) / (1.001 - chance)).clip(0, _SUREST) * (partners > 0))
