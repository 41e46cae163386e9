"""Word classes without a tagger.

A term's *profile* is how often it has each of the commonest neighbours and endings. The seeds show which profiles of
the two languages go together, by canonical correlation: what follows "the" is translated by what を follows.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from transpot.assist.comparable.corpus import CONTENT, PUNCTUATION, Corpus
from transpot.base.arrays import Array, top
from transpot.text.analyzer import Trait

_KINDS = PUNCTUATION + 1
# So many neighbours and endings are told apart.
_COMMONEST = 24
_MARKS = _KINDS + _COMMONEST
# The word before, the word after, the ending, and whether there is a capital.
_WIDTH = 3 * _MARKS + 2
_ENDING_LETTERS = 2
# A profile starts with this many made-up uses of the average kind.
_PRIOR_USES = 1.0
_AXES = 6
# More trusts the seeds less. The second is a number of seeds.
_RIDGE = 0.002
_HALF_TRUSTED = 150


def mark_arrays(corpus: Corpus) -> dict[str, Array]:
    """Which neighbours and endings a corpus's profiles tell apart, and the average profile."""
    grammar_counts = np.bincount(corpus.words[corpus.kinds != CONTENT], minlength=len(corpus.names))
    endings = [word[-_ENDING_LETTERS:] for word in corpus.side.words.all()]
    _, word_ending = np.unique(np.array(endings, object), return_inverse=True)
    arrays = {
        "name_marks": _marks(grammar_counts),
        "word_marks": _marks(np.bincount(word_ending, np.sqrt(corpus.side.word_count)))[word_ending],
    }
    every = np.arange(len(corpus.stream.words))
    counts = _counts(corpus, arrays, 0 * every, every, every, 1)[0]
    return arrays | {"average": (counts / max(len(every), 1)).astype(np.float32)}


def profiles(corpus: Corpus, marks: Mapping[str, Array], rows: Array, first: Array, last: Array, count: int) -> Array:
    """By row. Each occurrence has a row, and a first and last index in the stream."""
    uses = np.bincount(rows, minlength=count)[:, None].astype(np.float32)
    counts = _counts(corpus, marks, rows, first, last, count)
    return np.sqrt((counts + _PRIOR_USES * marks["average"]) / (uses + _PRIOR_USES))


def axis_arrays(seed_profiles: Sequence[Array]) -> list[dict[str, Array]]:
    """For each side, from the profiles of the same seeds: how a profile is placed on axes that both sides share."""
    count = len(seed_profiles[0])
    means = [of_side.sum(0) / max(count, 1) for of_side in seed_profiles]
    centred = [(of_side - mean) / max(count, 1) ** 0.5 for of_side, mean in zip(seed_profiles, means, strict=True)]
    whitening = []
    for of_side in centred:
        variances, directions = np.linalg.eigh(of_side.T @ of_side + _RIDGE * np.eye(_WIDTH))
        whitening.append(directions / np.sqrt(variances))
    left, correlations, right = np.linalg.svd(whitening[0].T @ centred[0].T @ centred[1] @ whitening[1])
    trusted = correlations[:_AXES] * count / (count + _HALF_TRUSTED)
    return [
        {"mean": mean, "axes": (matrix @ turn[:, :_AXES]).astype(np.float32), "correlations": trusted}
        for mean, matrix, turn in zip(means, whitening, (left, right.T), strict=True)
    ]


def placed(of_terms: Array, axes: Mapping[str, Array]) -> Array:
    result: Array = (of_terms - axes["mean"]) @ axes["axes"]
    return result


def agreement(query: Array, candidates: Array, correlations: Array) -> Array:
    """How much likelier each candidate's place is given the query's, as the log ratio of two normal densities."""
    surprise = (candidates - (correlations * query).astype(np.float32)) ** 2 @ (1 / (1 - correlations**2))
    result: Array = (np.einsum("ij,ij->i", candidates, candidates) - surprise) / 2
    return result


def _marks(counts: Array) -> Array:
    """A number of its own for each of the commonest, and 0 for the rest."""
    commonest = np.sort(top(counts, _COMMONEST))
    commonest = commonest[counts[commonest] > 0]
    marks = np.zeros(len(counts), np.uint8)
    marks[commonest] = _KINDS + np.arange(len(commonest))
    return marks


def _counts(corpus: Corpus, marks: Mapping[str, Array], rows: Array, first: Array, last: Array, count: int) -> Array:
    side = corpus.side
    start = corpus.stream.places[first]
    end = corpus.stream.places[last] + 1
    columns = []
    for block, places in enumerate((start - 1, end)):
        own = marks["name_marks"][corpus.words[places]]
        columns.append(block * _MARKS + np.where(own > 0, own, corpus.kinds[places]))
    columns.append(2 * _MARKS + marks["word_marks"][side.form_word[side.tokens[corpus.tokens[end] - 1]]])
    columns.append(3 * _MARKS + corpus.has(start, Trait.CAPITAL))
    counts = np.zeros(count * _WIDTH, np.float32)
    for column in columns:
        counts += np.bincount(rows * _WIDTH + column, minlength=len(counts))
    return counts.reshape(count, _WIDTH)
