"""Texts of one field often say much the same. The sentences most like the query's may hold its translation."""

import numpy as np

from transpot.assist.comparable import vectors
from transpot.assist.comparable.corpus import Corpus
from transpot.base.arrays import Array, evenly, top

# So many of the query's sentences each find so many.
_ASKED = 40
_FOUND = 3
# Higher leaves the vote to the closest sentences.
_SHARPNESS = 3
# A sentence counts as having this much more that is unknown, so that one shared word is no match.
_UNKNOWN = 40.0
# A vote for no candidate, so that a few distant sentences decide nothing.
_ABSTAINING = 0.3


def sentence_vectors(corpus: Corpus, space: vectors.Space) -> vectors.Vectors:
    """By seed and sentence: the seed's inverse document frequency, over the sentence's length."""
    words = corpus.stream.words
    rows = corpus.sentences(np.arange(len(words)))
    count = len(corpus.side.characters)
    held = vectors.incidence(rows, words, (count, len(corpus.names)))
    held = (held @ space.expansion).sign()
    held.data *= np.log(count / held.sum(axis=0)[held.indices])
    result = held @ space.projection
    lengths = np.sqrt((result * result).sum(axis=1) + _UNKNOWN)
    result.data /= np.repeat(lengths, np.diff(result.indptr))
    return result.T.tocsr()


def votes(asked: Array, source: vectors.Vectors, target: vectors.Vectors, holding: vectors.Vectors) -> Array:
    """By candidate: its share of the votes of the query's sentences, which are `asked`.

    `source` goes by sentence and seed, `target` by seed and sentence, and `holding` by sentence and candidate.
    """
    similarities = source[evenly(np.unique(asked), _ASKED)] @ target
    ballots = np.zeros(target.shape[1], np.float32)
    for start, end in zip(similarities.indptr[:-1].tolist(), similarities.indptr[1:].tolist(), strict=True):
        closest = start + top(similarities.data[start:end], _FOUND)
        ballots[similarities.indices[closest]] += similarities.data[closest] ** _SHARPNESS
    voters = np.flatnonzero(ballots)
    result: Array = ballots[voters] @ holding[voters] / (ballots.sum() + _ABSTAINING)
    return result
