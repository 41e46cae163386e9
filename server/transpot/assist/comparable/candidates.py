"""The words and phrases of a corpus that could be terms, and how each is written."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from transpot.assist.comparable.corpus import LINK, Corpus
from transpot.base.arrays import Array, top
from transpot.text.analyzer import Trait

MOST_WORDS = 3
# The most frequent candidates of one, two and three content words. More costs time in each look-up.
_MOST = (30_000, 30_000, 10_000)
_LEAST_COUNT = 2
_MOST_LINKS = 2
# A word counts as a noun if this share of its uses follow a determiner.
_NOUN_SHARE = 0.2
_WORDINGS_READ = 60


def settings(corpus: Corpus, first: Array) -> Array:
    """Hints of a word's class, by occurrence: it follows a determiner or preposition, and it has a capital."""
    places = corpus.stream.places[first]
    return np.array([corpus.kinds[places - 1] == LINK, corpus.has(places, Trait.CAPITAL)])


@dataclass(frozen=True)
class Candidates:
    """Single words come first."""

    # By candidate: its content words' names, padded with 0, and where its occurrences start in `first`.
    words: Array
    bounds: Array
    # By occurrence: its first index in the stream.
    first: Array

    @classmethod
    def of(cls, corpus: Corpus) -> "Candidates":
        stream = corpus.stream
        breaks = np.cumsum(corpus.kinds > LINK)[stream.places]
        goes_on = np.append((np.diff(breaks) == 0) & (np.diff(stream.places) <= 1 + _MOST_LINKS), False)
        first = np.arange(len(stream.words))
        codes = stream.words.astype(np.int64)
        tables = []
        counts = []
        firsts = []
        for length, most in enumerate(_MOST, 1):
            _, example, numbers, seen = np.unique(codes, True, True, True)
            kept = np.sort(top(seen, most))
            kept = kept[seen[kept] >= _LEAST_COUNT]
            table = np.zeros((len(kept), MOST_WORDS), np.int32)
            table[:, :length] = stream.words[first[example[kept], None] + np.arange(length)]
            order = np.flatnonzero(np.isin(numbers, kept))
            tables.append(table)
            counts.append(seen[kept])
            firsts.append(first[order[np.argsort(numbers[order], kind="stable")]])
            longer = goes_on[first + length - 1] & (seen[numbers] >= _LEAST_COUNT)
            first = first[longer]
            codes = numbers[longer] << 32 | stream.words[first + length]
        bounds = np.append(0, np.cumsum(np.concatenate(counts)))
        return cls(np.vstack(tables), bounds, np.concatenate(firsts).astype(np.int32))

    def __len__(self) -> int:
        return len(self.words)

    def counts(self) -> Array:
        return np.diff(self.bounds)

    def lengths(self) -> Array:
        result: Array = np.count_nonzero(self.words, axis=1)
        return result

    def owners(self) -> Array:
        """By occurrence: its candidate."""
        return np.repeat(np.arange(len(self)), self.counts())

    def occurrences(self) -> tuple[Array, Array, Array]:
        """By occurrence: its candidate, and its first and last index."""
        owners = self.owners()
        return owners, self.first, self.first + self.lengths()[owners] - 1

    def extents(self, corpus: Corpus, number: int, most: int = _WORDINGS_READ) -> tuple[Array, Array]:
        """The first token and the number of tokens of some of a candidate's occurrences."""
        start, end = self.bounds[number : number + 2]
        first = self.first[start : end : (end - start - 1) // most + 1]
        places = corpus.stream.places
        starts = corpus.tokens[places[first]].astype(np.int64)
        return starts, corpus.tokens[places[first + np.count_nonzero(self.words[number]) - 1] + 1] - starts

    def wording(self, corpus: Corpus, number: int) -> str:
        """A phrase as it is mostly written. A noun too, and any other word in its shortest usual form."""
        side = corpus.side
        starts, lengths = self.extents(corpus, number)
        texts = [text.strip().lstrip("-‐") for text in side.stretches(starts, lengths)]
        spellings = Counter(texts)
        forms = Counter(text.lower() for text in texts)
        if self.words[number, 1]:
            form = forms.most_common(1)[0][0]
        else:
            after = side.has(starts - 1, Trait.DETERMINER).tolist()
            nouns = Counter(text.lower() for text, is_noun in zip(texts, after, strict=True) if is_noun)
            usual = (nouns if nouns.total() >= _NOUN_SHARE * len(texts) else forms).most_common(1)[0][0]
            least = len(usual) - 1 if nouns.total() >= _NOUN_SHARE * len(texts) else 0
            form = min((form for form in forms if usual.startswith(form) and len(form) >= least), key=len)
        # A spelling with capitals must be four times as frequent, since any word has one at a sentence's start.
        votes = {
            text: 4 * count if text.islower() else count for text, count in spellings.items() if text.lower() == form
        }
        return max(votes, key=votes.__getitem__)
