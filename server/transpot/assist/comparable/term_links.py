"""Which words translate which inside known terms: "line" and "Zeile", from "line break" and "Zeilenumbruch"."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, offsets, ranges
from transpot.index.strings import Strings

_PASSES = 6
# The weight of having no partner. It also makes a pair that was seen once less sure than a frequent one.
_UNLINKED = 0.02
_PRIOR = 0.3
_LEAST_COUNT = 0.05


@dataclass(frozen=True)
class LinkCounts:
    """By link: its two words, how often they were linked, and that count's share of each word's terms."""

    sources: Sequence[str]
    targets: Sequence[str]
    counts: Array
    source_shares: Array
    target_shares: Array


def link_counts(sources: Sequence[Sequence[str]], targets: Sequence[Sequence[str]]) -> LinkCounts:
    """IBM Model 1 over each term's words, in which the two directions must agree (Liang, Taskar and Klein 2006)."""
    source_names, source_words, source_lengths = _numbered(sources)
    target_names, target_words, target_lengths = _numbered(targets)
    # By cell, which is one source word and one target word of a term: their places.
    partners = np.repeat(target_lengths, source_lengths)
    rows = np.repeat(np.arange(len(source_words)), partners)
    columns = ranges(np.repeat(offsets(target_lengths)[:-1], source_lengths), partners)
    codes, cells = np.unique(source_words[rows] << 32 | target_words[columns], return_inverse=True)
    link_source = codes >> 32
    link_target = codes & 0xFFFFFFFF
    source_terms = np.bincount(source_words)[link_source] + _PRIOR
    target_terms = np.bincount(target_words)[link_target] + _PRIOR
    counts: Array = np.bincount(cells)
    for _ in range(_PASSES):
        forward = _posterior((counts / source_terms)[cells], columns)
        backward = _posterior((counts / target_terms)[cells], rows)
        counts = np.bincount(cells, np.sqrt(forward * backward))
    kept = counts >= _LEAST_COUNT
    return LinkCounts(
        [source_names[word] for word in link_source[kept].tolist()],
        [target_names[word] for word in link_target[kept].tolist()],
        counts[kept],
        (counts / source_terms)[kept],
        (counts / target_terms)[kept],
    )


def _numbered(terms: Sequence[Sequence[str]]) -> tuple[list[str], Array, Array]:
    """The distinct words, the numbers of the terms' words end to end, and each term's length."""
    numbers: dict[str, int] = {}
    words = [numbers.setdefault(word, len(numbers)) for term in terms for word in term]
    return list(numbers), np.array(words, np.int64), np.array([len(term) for term in terms], np.int64)


def _posterior(weights: Array, places: Array) -> Array:
    """Each cell's share among those of its place."""
    result: Array = weights / (np.bincount(places, weights)[places] + _UNLINKED)
    return result


class TermLinks:
    """The stored links from the words of one language to the names of the other's corpus."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._heads = Strings.named(arrays, "heads")
        self._bounds = arrays["bounds"]
        self._names = arrays["names"]
        self._shares = arrays["shares"]

    @staticmethod
    def arrays(links: LinkCounts, numbers: Mapping[str, int]) -> dict[str, Array]:
        """`numbers` has the names of the target corpus."""
        kept = [n for n, target in enumerate(links.targets) if target in numbers]
        kept.sort(key=links.sources.__getitem__)
        heads, lengths = np.unique(np.array([links.sources[n] for n in kept], object), return_counts=True)
        return {
            **Strings.of(heads.tolist()).arrays("heads"),
            "bounds": offsets(lengths),
            "names": np.array([numbers[links.targets[n]] for n in kept], np.int32),
            "shares": np.column_stack([links.source_shares, links.target_shares])[kept].astype(np.float32),
        }

    def shares(self, word: str, size: int) -> Array:
        """By name, of which there are `size`: the share of the word's terms, and below it that of the name's."""
        result = np.zeros((2, size), np.float32)
        head = self._heads.find(word)
        if head >= 0:
            links = slice(self._bounds[head], self._bounds[head + 1])
            result[:, self._names[links]] = self._shares[links].T
        return result
