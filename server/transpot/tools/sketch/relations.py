"""Counts of who stands in which relation to whom, and the measures over them.

An *item* is a lemma with its tag. A *triple* is an item, a relation and a collocate.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from transpot.base.arrays import Array, top
from transpot.tools.sketch.grammar import Grammar
from transpot.tools.sketch.tagged_text import TaggedText
from transpot.tools.sketch.tagged_words import NO_TAG
from transpot.tools.sketch.taggers import TAGS

_TAGS = NO_TAG + 1
_LEAST_SHARED = 2


def mutual_information(together: Array, word: Array, collocate: Array, total: Array) -> Array:
    """The paper's equation 3, log P(x|y) / P(x), with all counts taken within one relation."""
    return np.asarray(np.log2(together * total / (word * collocate)))


def log_dice(together: Array, word: Array, collocate: Array) -> Array:
    """Rychlý 2008."""
    return np.asarray(14 + np.log2(2 * together / (word + collocate)))


def lin(information: sparse.csr_array, row: int) -> Array:
    """Lin 1998: the information in the features that each row shares with one, over that in all their features."""
    of_row = information[[row]]
    shared = information[:, of_row.indices]
    totals = information.sum(axis=1)
    return np.asarray((shared.sum(axis=1) + shared.sign() @ of_row.data) / np.maximum(totals + totals[row], 1e-9))


class Relations:
    def __init__(self, tagged_text: TaggedText, grammar: Grammar, chosen: Sequence[Array]) -> None:
        self._lemmas: dict[str, int] = {}
        names: dict[str, int] = {}
        # By shard and place.
        self.items: list[Array] = []
        rows = [np.zeros((6, 0), np.int32)]
        counted = []
        for number, (shard, counts) in enumerate(zip(tagged_text.shards, chosen, strict=True)):
            tagged = shard.tagged
            lemma_names = shard.tagged.names["lemma"]
            lemmas = np.array([self._lemmas.setdefault(lemma, len(self._lemmas)) for lemma in lemma_names], np.int32)
            items = lemmas[tagged.lemmas] * _TAGS + tagged.tags
            self.items.append(items)
            kept = np.append(counts, False)[np.cumsum(tagged.tags == NO_TAG) - 1]
            counted.append(items[kept])
            for both, places in tagged.side.derived(grammar, lambda tagged=tagged: grammar.matches(tagged)).items():  # type: ignore[misc]
                places = places[kept[places[:, 0]]]
                thirds, which = np.unique(tagged.lemmas[places[:, 2]], return_inverse=True)
                for name, one, other in zip(both, places.T[:2], places.T[1::-1], strict=True):
                    relations = np.array(
                        [names.setdefault(name.replace("%s", lemma_names[n]), len(names)) for n in thirds.tolist()],
                        np.int32,
                    )
                    rows.append(
                        np.array(
                            [items[one], relations[which], items[other], np.full(len(one), number), one, other],
                            np.int32,
                        )
                    )
        self.names = list(names)
        self._lemma_names = list(self._lemmas)
        self.frequencies = np.bincount(np.concatenate(counted), minlength=len(self._lemmas) * _TAGS)
        table = np.hstack(rows)
        codes = (table[0].astype(np.int64) * len(names) + table[1]) * len(self.frequencies) + table[2]
        order = np.argsort(codes, kind="stable")
        starts = np.flatnonzero(np.diff(codes[order], prepend=-1))
        # By triple, in order. Its instances, each a shard and two places, are the columns from its bound on.
        self.word, self.relation, self.collocate = table[:3, order[starts]].astype(np.int64)
        self.bounds = np.append(starts, len(order))
        self.instances = table[3:, order]
        self.counts = np.diff(self.bounds)

    def item(self, lemma: str, tag: str) -> int | None:
        """With no tag, the lemma's most frequent item."""
        number = self._lemmas.get(lemma)
        if number is None:
            return None
        item = number * _TAGS + (TAGS.index(tag) if tag else int(self.frequencies[number * _TAGS :][:NO_TAG].argmax()))
        return item if self.frequencies[item] else None

    def described(self, item: int) -> tuple[str, str]:
        return self._lemma_names[item // _TAGS], TAGS[item % _TAGS]

    def triples(self, item: int) -> range:
        return range(*self.word.searchsorted([item, item + 1]))

    @cached_property
    def saliences(self) -> dict[str, Array]:
        """By measure and triple."""

        def summed(groups: Array) -> Array:
            numbers = np.unique(groups, return_inverse=True)[1]
            return np.asarray(np.bincount(numbers, self.counts)[numbers])

        word = summed(self.word << 20 | self.relation)
        collocate = summed(self.collocate << 20 | self.relation)
        return {
            "mi": mutual_information(self.counts, word, collocate, summed(self.relation)),
            "logdice": log_dice(self.counts, word, summed(self.collocate)),
        }

    def similar(self, item: int, most: int) -> list[tuple[int, float]]:
        """Items of the same tag, by Lin's measure."""
        scores = lin(self._information, item)
        features = self._information[[item]].indices
        scores *= (np.arange(len(scores)) % _TAGS == item % _TAGS) & (
            self._information[:, features].sign().sum(axis=1) >= _LEAST_SHARED
        )
        scores[item] = 0
        best = sorted(top(scores, most).tolist() if most else (), key=lambda n: (-scores[n], n))
        return [(n, float(scores[n])) for n in best if scores[n] > 0]

    @cached_property
    def _information(self) -> sparse.csr_array:
        kept = self.saliences["mi"] > 0
        features = np.unique(self.collocate[kept] << 20 | self.relation[kept], return_inverse=True)[1]
        shape = len(self.frequencies), features.max(initial=0) + 1
        return sparse.csr_array((self.saliences["mi"][kept], (self.word[kept], features)), shape)
