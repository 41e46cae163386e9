"""Inflection that is learned from a vocabulary: by analogy with the words of a dictionary, or from the words alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.morphology.word_ends import shared_length

_LONGEST_ENDING = 7
_SHORTEST_STEM = 3
# A rule is followed if this many words with the same ending follow it, and this share of them.
_LEAST_MODELS = 3
_LEAST_SHARE = 0.2
# One that this share follow is trusted even where its result is no known word.
_SURE_SHARE = 0.6
# An ending is one that this many words take, and this share of the words that take any.
_LEAST_TAKERS = 3
_TAKERS_SHARE = 0.002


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

    def base_share(self, word: str) -> float:
        """The share of the words that end as this one does which are bases."""
        rules = self._rules.get(word[-2:], Counter())
        return (rules[0, ""] + 0.1) / (rules.total() + 1)

    def guesses(self, word: str) -> Iterator[tuple[str, bool]]:
        """Likeliest first, each with whether it is sure."""
        for length in range(min(len(word) - _SHORTEST_STEM + 1, _LONGEST_ENDING), 0, -1):
            rules = self._rules.get(word[-length:], Counter())
            total = rules.total()
            for (lost, gained), count in rules.most_common():
                if count >= max(_LEAST_MODELS, _LEAST_SHARE * total):
                    yield word[: len(word) - lost] + gained, count >= _SURE_SHARE * total


class Endings:
    """The endings that make one word of the memory of another."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        """Each pair is a word and its base."""
        takers = Counter(word.removeprefix(base) for word, base in pairs if word.startswith(base) and word != base)
        least = max(_LEAST_TAKERS, _TAKERS_SHARE * takers.total())
        self._endings = {ending for ending, count in takers.items() if count >= least}

    @classmethod
    def learned(cls, uses: WordUses) -> "Endings":
        """With no dictionary: those that leave many words' translations as they are."""
        return cls((word, stem) for word in uses.counts for stem in _openings(word) if uses.agree(word, stem))

    def stems(self, word: str) -> list[str]:
        """Shortest first."""
        return [stem for stem in _openings(word) if word[len(stem) :] in self._endings]


def _openings(word: str) -> list[str]:
    return [word[:cut] for cut in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word))]
