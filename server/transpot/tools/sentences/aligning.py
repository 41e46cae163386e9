"""Aligns by length, numbers and spelling, then again with the words that the last pass has paired."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from transpot.base.arrays import Array, offsets, ranges
from transpot.text.analyzer import Analyzer
from transpot.tools.sentences import lattice, word_pairs
from transpot.tools.sentences.lattice import MOST, Band, Text, Weights
from transpot.tools.sentences.word_pairs import Words

# Passes end sooner once no more than this share of the beads has changed.
_PASSES = 5
_SETTLED = 0.005
# A bead with less evidence than this, in log odds, is doubtful.
_SURE = 0.0
# So many beads show whether two documents are related, given this many sentences and this gain for each.
_TRIED = 100
_FEWEST = 12
_LEAST_GAIN = 0.3


@dataclass(frozen=True)
class Document:
    sentences: Sequence[str]
    analyzer: Analyzer
    # The sentences that end a paragraph.
    ends: Sequence[int] = ()
    # An encoder's unit vector for each sentence.
    vectors: Array | None = None


@dataclass(frozen=True)
class Bead:
    """Sentences that translate each other. One side is empty where a sentence was omitted."""

    source: range
    target: range
    evidence: float
    doubtful: bool


def align(source: Document, target: Document, terms: Iterable[tuple[str, str]] = ()) -> list[Bead]:
    documents = (source, target)
    sizes = (len(source.sentences), len(target.sentences))
    words = [Words(document.sentences, document.analyzer) for document in documents]
    pairs = given = word_pairs.given(words[0], words[1], terms)
    lengths = [offsets(np.array([len(text) for text in d.sentences], np.int64)) for d in documents]
    anchors = _anchors(words, given)
    weights = Weights(_first_ratio(lengths, anchors))
    rows = np.zeros((0, 5))
    held = [side.held[:0] for side in words]
    for number in range(_PASSES):
        wide = number <= 1
        band = lattice.around(anchors if wide else rows[:, :2], *sizes, first=wide)
        texts = [
            _text(
                documents[n],
                lengths[n],
                words[n],
                words[1 - n],
                (pairs.T.tocsr() if n else pairs),
                given.sum(axis=1 - n) > 0,
                held[n],
                held[1 - n],
            )
            for n in (0, 1)
        ]
        crosswise = lattice.transposed(band)
        tables = (
            lattice.word_evidence(texts[0], texts[1], band),
            lattice.word_evidence(texts[1], texts[0], crosswise),
            _products(texts, band),
        )
        before = rows
        rows = lattice.best_chain(texts[0], texts[1], band, crosswise, tables, weights)[::-1]
        ends = [set(map(tuple, beads[:, :2].tolist())) for beads in (before, rows)]
        good = rows[(rows[:, 2:4].min(1) > 0) & (rows[:, 2:4].sum(1) <= 4)].astype(np.int64)
        if not len(good) or (number > 1 and len(ends[1] - ends[0]) <= _SETTLED * len(rows)):
            break
        held = [_gathered(side.held, good[:, n], good[:, 2 + n]) for n, side in enumerate(words)]
        pairs = (given + word_pairs.learned(*held)).sign()
        totals = [(side[good[:, n]] - side[good[:, n] - good[:, 2 + n]]).sum() + 1 for n, side in enumerate(lengths)]
        weights = Weights(totals[1] / totals[0])
        anchors = _anchors(words, pairs) if not number else anchors
    omitted = np.pad(rows[:, 2:4].min(1) == 0, 1)
    doubtful = rows[:, 4] < _SURE + 2 * (omitted[:-2] | omitted[2:])
    return [
        Bead(range(int(i - a), int(i)), range(int(j - b), int(j)), evidence, bool(doubt) or not (a and b))
        for (i, j, a, b, evidence), doubt in zip(rows.tolist(), doubtful, strict=True)
    ]


def seem_unrelated(source: Document, target: Document, beads: Sequence[Bead]) -> bool:
    """Whether a stretch of them aligns hardly better than it does with one side backwards."""
    paired = [bead for bead in beads if bead.source and bead.target]
    middle = paired[max(len(paired) - _TRIED, 0) // 2 :][:_TRIED]
    if min(len(source.sentences), len(target.sentences)) < _FEWEST:
        return False
    if len(middle) < _FEWEST / 2:
        return True
    one = Document(source.sentences[middle[0].source.start : middle[-1].source.stop], source.analyzer)
    other = target.sentences[middle[0].target.start : middle[-1].target.stop]
    forwards, backwards = (
        sum(
            bead.evidence - len(bead.source) - len(bead.target) for bead in align(one, Document(texts, target.analyzer))
        )
        for texts in (other, other[::-1])
    )
    return forwards - backwards < _LEAST_GAIN * (len(one.sentences) + len(other))


def _anchors(words: Sequence[Words], pairs: sparse.csr_array) -> Array:
    """Sentences that share a pair of words which are rare, and equally so in both documents."""
    columns = [side.held.tocsc() for side in words]
    one, other = pairs.nonzero()
    counts = np.diff(columns[0].indptr)[one], np.diff(columns[1].indptr)[other]
    kept = (counts[0] == counts[1]) & (counts[0] <= 3)
    sentences = [
        table.indices[ranges(table.indptr[side_words[kept]], counts[0][kept])]
        for table, side_words in zip(columns, (one, other), strict=True)
    ]
    return lattice.chained(np.column_stack(sentences).astype(np.int64))


def _first_ratio(lengths: Sequence[Array], anchors: Array) -> float:
    """Of the lengths. The stretches between anchors tell it better than the whole, of which some may be omitted."""
    if len(anchors) < 10:
        return float((lengths[1][-1] + 1) / (lengths[0][-1] + 1))
    step = max(len(anchors) // 20, 1)
    one, other = (np.diff(side[anchors[::step, n]]) + 1 for n, side in enumerate(lengths))
    return float(np.median(other / one))


def _gathered(held: sparse.csr_array, ends: Array, sizes: Array) -> sparse.csr_array:
    """The words of each run of sentences."""
    runs = sparse.csr_array(
        (np.ones(sizes.sum(), np.float32), ranges(ends - sizes, sizes), offsets(sizes)), (len(ends), held.shape[0])
    )
    return (runs @ held).sign()


def _text(
    document: Document,
    characters: Array,
    words: Words,
    other: Words,
    pairs: sparse.csr_array,
    is_given: Array,
    beads: sparse.csr_array,
    other_beads: sparse.csr_array,
) -> Text:
    matched = (pairs @ other.held.T).tocsr()
    matched.sort_indices()
    reliability = word_pairs.reliability(beads, (other_beads @ pairs.T).sign(), is_given, np.diff(matched.indptr))
    useful = words.held.multiply(reliability > 0.05).tocsr()
    useful.eliminate_zeros()
    breaks = np.zeros(len(characters))
    vectors = np.zeros((0, 0), np.float32)
    breaks[np.array(document.ends, np.int64) + 1] = 1
    norms = np.ones((len(characters), MOST + 1))
    if document.vectors is not None:
        vectors = (document.vectors * np.sqrt(np.diff(characters) + 1)[:, None]).astype(np.float32)
        sums = np.vstack([np.zeros(vectors.shape[1]), np.cumsum(vectors, 0, float)])
        for size in range(1, MOST + 1):
            norms[size:, size] = np.linalg.norm(sums[size:] - sums[:-size], axis=1) + 1e-9
    wide = [
        a.astype(np.int64) for a in (words.held.indptr, useful.indptr, useful.indices, matched.indptr, matched.indices)
    ]
    rate = (np.diff(matched.indptr) + 1) / (other.held.nnz + 100)
    return Text(
        characters, wide[0], wide[1], wide[2], reliability.astype(float), rate, wide[3], wide[4], breaks, vectors, norms
    )


def _products(texts: Sequence[Text], band: Band) -> Array:
    """By cell: the product of the vectors of the sentences that end there."""
    result = np.zeros(band.origins[-1] if len(texts[0].vectors) else 0, np.float32)
    if not len(texts[1].vectors):
        return result
    for i, vector in enumerate(texts[0].vectors, 1):
        low = max(band.low[i], 1)
        high = band.high[i]
        result[band.origins[i + 1] - high + low : band.origins[i + 1]] = texts[1].vectors[low - 1 : high - 1] @ vector
    return result
