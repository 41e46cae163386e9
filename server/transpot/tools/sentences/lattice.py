"""The best chain of beads, sought in a band of the table of both documents' sentence boundaries.

With a band, time and memory grow with the documents' length. Its row i covers the target boundaries from `low[i]` up to
`high[i]`, and starts at cell `origins[i]`.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.alignment.counts import kernel

MOST = 5
# Sentences in a bead's source and target, and the log of how usual that is.
_SHAPES = np.array(
    [(a, b) for a in range(1, MOST + 1) for b in range(1, MOST + 1) if min(a, b) == 1 or a + b <= 6], np.int64
)
# An omission costs so much to open, and so much for each further sentence.
_OPENING = 4.5
_GOING_ON = 1.2
_NEVER = -1e30
_HOPELESS = -5.0
_OUTSIDE = -3.0

# The first search has about this many cells at least. Later ones stay this near to the last result.
_FIRST_CELLS = 1_500_000
_FIRST_REACH = 100
_REACH = 30
# Between two anchors, all cells are searched up to this many for each sentence there.
_WIDEST = 600


class Text(NamedTuple):
    # Characters and words before each boundary.
    characters: Array
    tokens: Array
    # Each sentence's words that have a known translation: those of sentence n start at `bounds[n]`.
    bounds: Array
    words: Array
    # By word: how surely its translation is in the same bead, and how many of the other text's words are one.
    reliability: Array
    rate: Array
    # For each word: the sentences of the other text that hold a translation of it.
    matched_bounds: Array
    matched: Array
    # By boundary: whether a paragraph ends there.
    breaks: Array
    # By sentence, with an encoder: its vector. By boundary and size: the length of the sum of the vectors before it.
    vectors: Array
    norms: Array


class Band(NamedTuple):
    low: Array
    high: Array
    origins: Array


class Weights(NamedTuple):
    """Of each kind of evidence in a bead's log odds."""

    ratio: float
    merging: float = 1.6
    crossing: float = 0.8
    length: float = 1.0
    words: float = 0.5
    paragraphs: float = 1.5
    meaning: float = 14.0
    usual_cosine: float = 0.55


def chained(anchors: Array) -> Array:
    """The longest run of rows (i, j) that rises in both."""
    anchors = anchors[np.lexsort((-anchors[:, 1], anchors[:, 0]))]
    ends: list[int] = []
    lasts: list[int] = []
    before = []
    for number, j in enumerate(anchors[:, 1].tolist()):
        at = bisect_left(ends, j)
        ends[at : at + 1] = [j]
        lasts[at : at + 1] = [number]
        before.append(lasts[at - 1] if at else -1)
    chain = lasts[-1:]
    while chain and before[chain[-1]] >= 0:
        chain.append(before[chain[-1]])
    return anchors[chain[::-1]]


def around(points: Array, count: int, other: int, first: bool) -> Band:
    """Along a rising line of points, in a table of `count` by `other` sentences."""
    points = np.vstack([(0, 0), points, (count, other)]).astype(np.int64)
    rows = np.arange(count + 1)
    reach = max(_FIRST_REACH, _FIRST_CELLS // (2 * count + 2)) if first else _REACH
    before = points[points[:, 0].searchsorted(rows).clip(1) - 1]
    after = points[points[:, 0].searchsorted(rows, "right").clip(0, len(points) - 1)]
    line = np.interp(rows, points[:, 0], points[:, 1])
    # Where one text has far more between two anchors, the omitted passage may be anywhere there.
    slack = abs((after - before) @ (other / max(count, 1), -1)) + reach
    slack = np.where(after[:, 0] - before[:, 0] <= _WIDEST, slack, np.minimum(slack, _WIDEST + reach))
    low = np.maximum(line - slack, before[:, 1] - reach)
    high = np.minimum(line + slack, after[:, 1] + reach) + 1
    low = low[(rows - reach // 4).clip(0)]
    high = high[(rows + reach // 4).clip(0, count)]
    low = np.minimum.accumulate(low[::-1])[::-1].clip(0).astype(np.int64)
    high = np.maximum.accumulate(high).clip(1, other + 1).astype(np.int64)
    low[0] = 0
    high[-1] = other + 1
    high[:-1] = np.maximum(high[:-1], low[1:] + 1)
    return Band(low, high, offsets(high - low))


def transposed(band: Band) -> Band:
    columns = np.arange(band.high[-1])
    low = band.high.searchsorted(columns, "right")
    high = band.low.searchsorted(columns, "right")
    return Band(low, high, offsets(high - low))


@kernel
def word_evidence(text: Text, other: Text, band: Band) -> Array:
    """By cell (n + 1, j) and size: the log odds that sentence n's words give for the other's sentences before j."""
    result = np.zeros((band.origins[-1], MOST), np.float32)
    for n in range(len(text.bounds) - 1):
        low = band.low[n + 1]
        high = band.high[n + 1]
        origin = band.origins[n + 1]
        for word in text.words[text.bounds[n] : text.bounds[n + 1]]:
            sure = text.reliability[word]
            missing = np.log(1 - sure)
            sentences = text.matched[text.matched_bounds[word] : text.matched_bounds[word + 1]]
            at = np.searchsorted(sentences, low)
            for j in range(low, high):
                while at < len(sentences) and sentences[at] < j:
                    at += 1
                for size in range(1, min(MOST, j) + 1):
                    if at and sentences[at - 1] >= j - size:
                        expected = text.rate[word] * (other.tokens[j] - other.tokens[j - size] + 1)
                        result[origin + j - low, size - 1] += np.log(1 + sure / expected)
                    else:
                        result[origin + j - low, size - 1] += missing
    return result


@kernel
def length_evidence(source: float, target: float) -> float:
    """The log odds of two lengths in like units: a heavy-tailed ratio, against the wide one of strangers."""
    distance = np.log((source + 6) / (target + 6)) ** 2
    variance = 0.012 + 3 / (source + target + 12)
    return float(0.5 * np.log(0.7 / variance) - 3.5 * np.log(1 + distance / variance / 6) + min(distance, 1) / 1.4)


@kernel
def best_chain(
    source: Text, target: Text, band: Band, crosswise: Band, tables: tuple[Array, Array, Array], w: Weights
) -> Array:
    """A row for each bead, last first: its two end boundaries, its two sizes, and its evidence.

    `tables` holds `word_evidence` of each text, and by cell the product of the two sentences' vectors.
    """
    low, high, origins = band
    cross_low, cross_high, cross_origins = crosswise
    by_source, by_target, products = tables
    count = len(low)
    # The best score of a chain that ends in a cell, and of one that ends there by omitting a source or a target.
    scores = np.full((origins[-1], 3), _NEVER)
    steps = np.zeros((origins[-1], 3), np.int8)
    odds = np.zeros(origins[-1], np.float32)
    scores[0, 0] = 0
    for i in range(count):
        for j in range(low[i], high[i]):
            cell = origins[i] + j - low[i]
            for shape in range(-2, len(_SHAPES)):
                a, b = (_SHAPES[shape, 0], _SHAPES[shape, 1]) if shape >= 0 else (shape + 2, -1 - shape)
                if i < a or not low[i - a] <= j - b < high[i - a]:
                    continue
                before = origins[i - a] + j - b - low[i - a]
                evidence = 0.0
                if shape < 0:
                    opened = scores[before, 0] - _OPENING
                    gone_on = scores[before, -shape] - _GOING_ON
                    score = scores[cell, -shape] = max(opened, gone_on)
                    steps[cell, -shape] = gone_on > opened
                else:
                    lengths = (
                        source.characters[i] - source.characters[i - a],
                        target.characters[j] - target.characters[j - b],
                    )
                    evidence = w.length * length_evidence(lengths[0] * w.ratio, lengths[1])
                    # Lengths this unlike make no bead, whatever the words.
                    if evidence < _HOPELESS and a + b > 2:
                        continue
                    product = 0.0
                    for row in range(i - a + 1, i + 1):
                        at = origins[row] + j - low[row]
                        evidence += w.words * (by_source[at, b - 1] if low[row] <= j < high[row] else _OUTSIDE)
                        for back in range(b if len(products) else 0):
                            product += products[at - back] if low[row] <= j - back < high[row] else 0
                    for row in range(j - b + 1, j + 1):
                        inside = cross_low[row] <= i < cross_high[row]
                        evidence += w.words * (
                            by_target[cross_origins[row] + i - cross_low[row], a - 1] if inside else _OUTSIDE
                        )
                    if len(products):
                        evidence += w.meaning * (product / (source.norms[i, a] * target.norms[j, b]) - w.usual_cosine)
                    score = scores[before, 0] + evidence - w.merging * (a + b - 2) - w.crossing * (min(a, b) - 1)
                    score += w.paragraphs * source.breaks[i] * target.breaks[j]
                if score > scores[cell, 0]:
                    scores[cell, 0] = score
                    steps[cell, 0] = shape
                    odds[cell] = evidence
    beads = np.zeros((count + high[-1], 5))
    written = 0
    i = count - 1
    j = high[-1] - 1
    omitting = 0
    while i > 0 or j > 0:
        cell = origins[i] + j - low[i]
        shape = omitting if omitting else steps[cell, 0]
        a, b = (_SHAPES[shape, 0], _SHAPES[shape, 1]) if shape >= 0 else (shape + 2, -1 - shape)
        omitting = shape if shape < 0 and steps[cell, -shape] else 0
        beads[written, 0] = i
        beads[written, 1] = j
        beads[written, 2] = a
        beads[written, 3] = b
        beads[written, 4] = odds[cell]
        i -= a
        j -= b
        written += 1
    return beads[:written]
