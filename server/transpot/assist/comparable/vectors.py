"""Context vectors: positive pointwise mutual information with the seeds, in a window of content words."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from scipy import sparse

from transpot.assist.comparable.corpus import Corpus
from transpot.base.arrays import Array, top

Vectors: TypeAlias = sparse.csr_array

WINDOW = 4
# Rare context words would otherwise stand out by chance (Levy, Goldberg and Dagan 2015).
_SMOOTHING = 0.75
_KEPT = 400
# Hubness is a candidate's mean cosine with its nearest few among the other side's most frequent ones.
_NEAREST = 10
_QUERIES = 3_000
_BLOCK = 2_000


def incidence(rows: Array, columns: Array, shape: tuple[int, int]) -> Vectors:
    """Makes a matrix with 1 in each of the given cells."""
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape).sign()


def contexts(corpus: Corpus, rows: Array, first: Array, last: Array, count: int) -> Vectors:
    """By row and name: how often that word is near the row's occurrences. `last` is an occurrence's last index."""
    stream = corpus.stream
    result = sparse.csr_array((count, len(corpus.names)), dtype=np.float32)
    for distance in range(1, WINDOW + 1):
        for edge, near in ((first, first - distance), (last, last + distance)):
            kept = (near >= 0) & (near < len(stream.words))
            kept[kept] = stream.paragraphs[near[kept]] == stream.paragraphs[edge[kept]]
            weights = np.full(kept.sum(), distance**-0.5, np.float32)
            result += sparse.csr_array((weights, (rows[kept], stream.words[near[kept]])), result.shape)
    return result


def ppmi(together: Vectors, counts: Array) -> Vectors:
    """Shrunk where two words met seldom. `counts` gives each name's frequency."""
    shares = counts**_SMOOTHING / max((counts**_SMOOTHING).sum(), 1)
    expected = np.repeat(together.sum(axis=1), np.diff(together.indptr)) * shares[together.indices]
    result = together.copy()
    result.data = (np.log(together.data / expected).clip(0) * together.data / (together.data + 1)).astype(np.float32)
    return result


class Space:
    """Leads from the names of one corpus to the seeds, which both corpora share."""

    def __init__(self, corpus: Corpus, parts: Array, names: Array, partners: Array) -> None:
        """`parts` goes by name. `names` and `partners` go by seed: its word here, and in the other corpus."""
        size = len(corpus.names)
        compounds, places = np.nonzero(parts)
        as_parts = sparse.csr_array((np.ones(len(places)), (compounds, parts[compounds, places])), (size, size))
        # A compound stands for its parts too.
        self.expansion = (sparse.eye_array(size, format="csr") + as_parts).astype(np.float32)
        # The seeds of a word with several translations share its weight.
        weights = (np.bincount(names)[names] * np.bincount(partners)[partners]) ** -0.25
        shape = size, len(names)
        self.projection = sparse.csr_array((weights.astype(np.float32), (names, np.arange(len(names)))), shape)
        self._counts = corpus.counts @ self.expansion

    def vectors(self, together: Vectors) -> Vectors:
        """From `contexts`."""
        return unit(ppmi(together @ self.expansion, self._counts) @ self.projection)


def packed(vectors: Vectors) -> dict[str, Array]:
    return {"data": vectors.data, "indices": vectors.indices, "indptr": vectors.indptr}


def unpacked(arrays: Mapping[str, Array], columns: int) -> Vectors:
    tables = arrays["data"], arrays["indices"], arrays["indptr"]
    return sparse.csr_array(tables, (len(arrays["indptr"]) - 1, columns))


def unit(vectors: Vectors) -> Vectors:
    """Each row's strongest entries, at length 1."""
    for row in np.flatnonzero(np.diff(vectors.indptr) > _KEPT).tolist():
        values = vectors.data[vectors.indptr[row] : vectors.indptr[row + 1]]
        values[top(-values, len(values) - _KEPT)] = 0
    vectors.eliminate_zeros()
    vectors.data /= np.repeat(np.sqrt((vectors * vectors).sum(axis=1)), np.diff(vectors.indptr))
    return vectors


def hubness(vectors: Vectors, others: Vectors, counts: Array) -> Array:
    """How close each row is to everything: the r of CSLS (Conneau and others 2018). `counts` go with `others`."""
    queries = others[np.sort(top(counts, _QUERIES))].T.tocsr()
    result = np.zeros(vectors.shape[0], np.float32)
    for start in range(0, len(result) if queries.shape[1] > _NEAREST else 0, _BLOCK):
        cosines = (vectors[start : start + _BLOCK] @ queries).toarray()
        result[start : start + _BLOCK] = np.partition(cosines, -_NEAREST)[:, -_NEAREST:].mean(1)
    return result
