"""Translation tables: IBM Model 1's (Brown et al. 1993), and one counted from word links."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from transpot.base.arrays import Array, offsets
from transpot.index.alignment.counts import kernel
from transpot.index.links import LONGEST_ALIGNED

# What a table gives for two words that it does not hold.
FLOOR = 1e-7
# Smaller probabilities are dropped after each pass. Lower costs memory.
_PRUNED = 1e-4
_PASSES = 5


class Table(NamedTuple):
    """p(word | given word), in sparse rows by given word. Word 0 is NULL."""

    bounds: Array
    words: Array
    probabilities: Array

    @classmethod
    def of(cls, counts: sparse.csr_array) -> "Table":
        counts.sum_duplicates()
        totals = np.repeat(counts.sum(axis=1), np.diff(counts.indptr))
        probabilities = counts.data / np.maximum(totals, FLOOR)
        return cls(counts.indptr.astype(np.int64), counts.indices.astype(np.int32), probabilities.astype(np.float32))


@kernel
def dense(table: Table, given: Array, words: Array) -> Array:
    """p(words[j] | given[i]) as a matrix [j, i], with a last column for NULL."""
    result = np.full((len(words), len(given) + 1), FLOOR)
    for i in range(len(given) + 1):
        row = given[i] if i < len(given) else 0
        start = table.bounds[row]
        end = table.bounds[row + 1]
        for j in range(len(words)):
            at = start + np.searchsorted(table.words[start:end], words[j])
            if at < end and table.words[at] == words[j]:
                result[j, i] = max(table.probabilities[at], FLOOR)
    return result


def model1(given: Array, given_starts: Array, words: Array, starts: Array) -> Table:
    """By EM. Both sides are streams of word numbers with 0 around each segment, which serves as its NULL."""
    lengths = np.diff(given_starts)
    pairs = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    usable = (np.maximum(lengths, np.diff(starts)) <= LONGEST_ALIGNED + 1)[pairs]
    tokens = given[1:][usable]
    postings = pairs[usable][np.argsort(tokens, kind="stable")]
    bounds = offsets(np.bincount(tokens, minlength=given.max() + 1))
    table = Table(np.zeros(len(bounds), np.int64), np.zeros(0, np.int32), np.zeros(0, np.float32))
    for number in range(_PASSES):
        table = Table(*_em_pass(table, float(not number), bounds, postings, words, starts))
    return table


@kernel
def _em_pass(
    table: Table, uniform: float, bounds: Array, postings: Array, words: Array, starts: Array
) -> tuple[Array, Array, Array]:
    """Goes by given word, through the pairs that hold it, so that one dense row serves for a hash table."""
    size = words.max() + 1
    row = np.full(size, uniform + FLOOR)
    counts = np.zeros(size)
    totals = np.zeros(len(words), np.float32)
    touched = np.empty(size, np.int32)
    new_bounds = np.zeros(len(bounds), np.int64)
    new_words = np.empty(size, np.int32)
    new_probabilities = np.empty(size, np.float32)
    for counting in range(2):
        for given in range(len(bounds) - 1):
            seen = 0
            total = 0.0
            written = new_bounds[given]
            for at in range(table.bounds[given], table.bounds[given + 1]):
                row[table.words[at]] = table.probabilities[at]
            for pair in postings[bounds[given] : bounds[given + 1]]:
                for at in range(starts[pair], starts[pair + 1] - 1):
                    word = words[at]
                    if not counting:
                        totals[at] += row[word]
                        continue
                    if counts[word] == 0:
                        touched[seen] = word
                        seen += 1
                    counts[word] += row[word] / totals[at]
                    total += row[word] / totals[at]
            for at in range(table.bounds[given], table.bounds[given + 1]):
                row[table.words[at]] = uniform + FLOOR
            if written + seen > len(new_words):
                new_words = np.concatenate((new_words, new_words))
                new_probabilities = np.concatenate((new_probabilities, new_probabilities))
            for word in np.sort(touched[:seen]):
                # A frequent word, NULL above all, keeps whatever it explains once.
                if counts[word] > min(_PRUNED * total, 0.05):
                    new_words[written] = word
                    new_probabilities[written] = counts[word] / total
                    written += 1
                counts[word] = 0
            new_bounds[given + 1] = written
    return new_bounds, new_words[: new_bounds[-1]].copy(), new_probabilities[: new_bounds[-1]].copy()
