"""Inflection that is learned from a vocabulary: by analogy with the words of a dictionary, or from the words alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from transpot.text.morphology.patterns import shared_length

_LONGEST_ENDING = 7
_SHORTEST_STEM = 3
# A rule is followed if this many words with the same ending follow it, and this share of them.
_LEAST_MODELS = 3
_LEAST_SHARE = 0.2
# One that this share follow is trusted even where its result is no known word.
_SURE_SHARE = 0.75
# With no dictionary, an ending is one that this many words take, and this share of the words that take any.
_LEAST_TAKERS = 4
_TAKERS_SHARE = 0.01


class Analogy:
    """Guesses a word's base from those of known words that end alike."""

    def __init__(self, bases: Iterable[tuple[str, str]]) -> None:
        # By ending: how many words lose so many letters, and gain these.
        self._rules: dict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
        for word, base in bases:
            shared = shared_length(word, base)
            lost = len(word) - shared
            for length in range(max(lost, 1), min(len(word), _LONGEST_ENDING + 1)):
                self._rules[word[-length:]][lost, base[shared:]] += 1

    def guesses(self, word: str) -> Iterator[tuple[str, bool]]:
        """Likeliest first, each with whether it is sure."""
        for length in range(min(len(word) - _SHORTEST_STEM + 1, _LONGEST_ENDING), 0, -1):
            rules = self._rules.get(word[-length:], Counter())
            total = rules.total()
            for (lost, gained), count in rules.most_common():
                if count >= max(_LEAST_MODELS, _LEAST_SHARE * total):
                    yield word[: len(word) - lost] + gained, count >= _SURE_SHARE * total


def learned_bases(counts: Mapping[str, int]) -> dict[str, str]:
    """For each word that is another word with an ending that many words take: that other word."""
    splits = {word: list(_splits(word, counts)) for word in counts}
    takers = Counter(ending for of_word in splits.values() for _, ending in of_word)
    stems = {stem for of_word in splits.values() for stem, _ in of_word}
    least = max(_LEAST_TAKERS, _TAKERS_SHARE * len(stems))
    bases: dict[str, str] = {}
    for word in sorted(counts, key=len):
        inflected = [(takers[ending], stem) for stem, ending in splits[word] if takers[ending] >= least]
        if inflected:
            _, stem = max(inflected)
            bases[word] = bases.get(stem, stem)
    return bases


def _splits(word: str, counts: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    for cut in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word)):
        if word[:cut] in counts:
            yield word[:cut], word[cut:]
