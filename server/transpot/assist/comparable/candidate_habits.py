"""What a corpus shows of each candidate, whatever the query."""

import numpy as np

from transpot.assist.comparable.candidates import Candidates, settings
from transpot.assist.comparable.corpus import CONTENT, Corpus
from transpot.base.arrays import Array

# So many words on each side show which language a word stands in.
_NEIGHBOURS = 3


def of_candidates(corpus: Corpus, candidates: Candidates, other: Corpus) -> dict[str, Array]:
    """Shares by candidate. `other` is the other language's corpus."""
    owners, first, last = candidates.occurrences()
    counts = candidates.counts()
    starts = corpus.stream.places[first]
    ends = corpus.stream.places[last] + 1

    def mean(values: Array) -> Array:
        prior = values.sum() / max(len(values), 1)
        return np.asarray((np.bincount(owners, values, len(counts)) + prior) / (counts + 1), np.float32)

    after_a_link, capitals = settings(corpus, first)
    foreign = np.append(0, np.cumsum(_foreignness(corpus, other)))
    inside = foreign[ends] - foreign[starts]
    around = foreign.take(ends + _NEIGHBOURS, mode="clip") - foreign.take(starts - _NEIGHBOURS, mode="clip") - inside
    word_counts = np.where(candidates.words > 0, corpus.counts[candidates.words], np.nan)
    return {
        "after a link": mean(after_a_link),
        "capitals": mean(capitals),
        "foreign": mean(inside / (ends - starts)),
        "among foreign words": mean(around / (2 * _NEIGHBOURS)),
        "bound": np.maximum(*(_bound(corpus, owners, places, len(counts)) for places in (starts - 1, ends))),
        "unbroken": mean(ends - starts == last + 1 - first),
        "cohesion": ((counts - 1) / np.nanmin(word_counts, axis=1)).astype(np.float32),
    }


def _bound(corpus: Corpus, rows: Array, places: Array, count: int) -> Array:
    """By row: the share of its uses that have one and the same content word beside them, at `places`.

    A fragment has nearly all of them so.
    """
    is_content = corpus.kinds[places] == CONTENT
    codes, seen = np.unique(rows[is_content] << 32 | corpus.words[places[is_content]], return_counts=True)
    most = np.ones(count)
    np.maximum.at(most, codes >> 32, seen)
    return ((most - 1) / np.maximum(np.bincount(rows, minlength=count), 1)).astype(np.float32)


def _foreignness(corpus: Corpus, other: Corpus) -> Array:
    """By place: how much of that very word's use is in the other corpus."""
    side = corpus.side
    elsewhere = dict(zip(other.side.words.all(), other.side.word_count.tolist(), strict=True))
    there = np.array([elsewhere.get(word, 0) * word.isalpha() for word in side.words.all()]) / len(other.side.tokens)
    shares = there / (there + side.word_count / len(side.tokens))
    result: Array = shares[side.form_word[side.tokens[corpus.tokens[:-1]]]]
    return result
