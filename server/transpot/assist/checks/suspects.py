"""The target words that may stand for a term in place of its usual translation, and the features that weigh them."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np

from transpot.assist.checks.sentence import MOST_TOKENS, Sentence, related
from transpot.base.arrays import Array
from transpot.index import lexicon
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.spotting.terms import Term
from transpot.text.analyzer import Reading, Trait

# A source word accounts for a target word if either is linked to the other in this share of so many occurrences.
_ACCOUNTS = 0.07
_OCCURRENCES = 40


@cache
def weights() -> dict[str, float]:
    """By feature. tests/benchmarks/fit_habits.py fits them."""
    return dict(json.loads(files("transpot.assist.checks").joinpath("habit_weights.json").read_text()))


@dataclass(frozen=True)
class Habit:
    text: str
    count: int
    share: float
    # The wordings that are no finding, the habit's own first.
    accepted: Sequence[Sequence[Reading]]


@dataclass(frozen=True)
class Suspect:
    """A term whose usual translation is missing, and some target tokens that may stand for it."""

    term: Term
    habit: Habit
    first: int
    last: int
    features: Mapping[str, float]

    def odds(self) -> float:
        """Above 0 there is a finding."""
        return sum(weights()[name] * value for name, value in self.features.items())


def noun_share(side: Side, term: Sequence[Reading]) -> float:
    """How often it stands between an article and a phrase's end. What is not known may well be a noun."""
    has_articles = side.derived(
        "articles", lambda: np.mean(side.form_traits[side.tokens[:100_000]] & Trait.DETERMINER != 0) > 0.03
    )
    suffixes = side.search([side.keys.find(reading.key) for reading in term]) if has_articles else range(0)
    positions = side.sample(suffixes, 200)
    follows_an_article = side.form_traits[side.tokens[positions - 1]] & Trait.DETERMINER != 0
    ends_a_phrase = side.form_traits[side.tokens[positions + len(term)]] & Trait.NO_CONTENT != 0
    return (np.count_nonzero(follows_an_article & ends_a_phrase) + 0.6) / (len(positions) + 2)


@dataclass(frozen=True)
class _Anchor:
    """The target tokens that translate a term's nearest known neighbour, which lies `gap` tokens from the term."""

    tokens: Array
    gap: int

    def surplus(self, token: int) -> int:
        """How much further from them a target token lies."""
        return max(int(abs(self.tokens - token).min()) - self.gap, 0)


class PairLinks:
    """Which words of a pair the memory knows to translate each other."""

    def __init__(self, memory: Memory, source: Sentence, target: Sentence) -> None:
        self._memory = memory
        self._source = source
        self._target = target

    def suspects(self, term: Term, habit: Habit) -> Iterator[Suspect]:
        """One for each target word that nothing else accounts for."""
        source = self._source
        target = self._target
        shard = self._memory.main
        source_traits = np.array([reading.traits for reading in source.readings[:MOST_TOKENS]])
        target_traits = np.array([reading.traits for reading in target.readings[:MOST_TOKENS]])
        is_other_word = source_traits & Trait.NO_CONTENT == 0
        is_other_word[term.first : term.last] = False
        is_content = target_traits & Trait.NO_CONTENT == 0
        links = self._known & is_other_word[:, None] & is_content

        odd_words = [n for n in np.flatnonzero(is_content & ~links.any(0)).tolist() if not target.is_code(n, n + 1)]
        untranslated = np.flatnonzero(is_other_word & ~links.any(1))
        untranslated_nearby = np.count_nonzero((untranslated >= term.first - 3) & (untranslated < term.last + 3))
        anchors = _anchors(links, term)
        usual = Sentence(habit.text, self._memory.target)
        size = sum(not reading.traits & Trait.NO_CONTENT for reading in habit.accepted[0])

        for first in odd_words:
            word = target.readings[first]
            if usual.has([word]):
                continue
            # As many odd words as the usual translation has, if they follow closely.
            words = [n for n in odd_words if first <= n <= first + 3 * (size - 1)][:size]
            last = words[-1] + 1
            near, far = sorted(anchor.surplus(first) for anchor in anchors)
            opens_alike = _is_break(source_traits, term.first - 1) == _is_break(target_traits, first - 1)
            closes_alike = _is_break(source_traits, term.last) == _is_break(target_traits, last)
            features = {
                "bias": 1,
                "near": min(near, 6),
                "far": min(far, 8),
                "noun": math.log(noun_share(shard.target, [word])),
                "after an article": first == 0
                or target_traits[first - 1] & (Trait.DETERMINER | Trait.PREPOSITION) != 0,
                "another term's": _strongest_source(shard, word),
                "untranslated neighbours": untranslated_nearby,
                "other odd words": math.log1p(len(odd_words) - len(words)),
                "exceptions": math.log1p(habit.count * (1 - habit.share)),
                "habit": habit.share,
                "alone": first - 1 not in odd_words and last not in odd_words,
                "same setting": opens_alike + closes_alike,
                "used as a noun": term.last >= len(source_traits) or bool(source_traits[term.last] & Trait.NO_CONTENT),
                "lengths": abs(math.log((is_content.sum() + 1) / (is_other_word.sum() + size + 1))),
                "phrase": term.last - term.first > 1,
                "term a noun": math.log(noun_share(shard.source, source.readings[term.first : term.last])),
            }
            yield Suspect(term, habit, first, last, {name: float(value) for name, value in features.items()})

    @cached_property
    def _known(self) -> Array:
        """By source token and target token."""
        shard = self._memory.main
        source = self._source.readings[:MOST_TOKENS]
        target = self._target.readings[:MOST_TOKENS]
        source_keys = np.array([shard.source.keys.find(reading.key) for reading in source])
        target_keys = np.array([shard.target.keys.find(reading.key) for reading in target])
        is_related = np.array([[related(one, other) for other in target] for one in source])
        forward = _linked(shard, source_keys, target_keys)
        backward = _linked(shard.reversed(), target_keys, source_keys)
        result: Array = is_related | forward | backward.T
        return result


def _linked(shard: Shard, source_keys: Array, target_keys: Array) -> Array:
    """By source key and target key: whether the memory links the one to the other."""
    known = lexicon.sampled(shard, source_keys, _OCCURRENCES)
    seen = known.seen[known.rows]
    # One link proves nothing: it may be this very pair's.
    kept = (known.shares >= _ACCOUNTS) & ((known.shares * seen > 1.2) | (seen < 3))
    entries, places = np.nonzero(known.keys[kept, None] == target_keys)
    result = np.zeros((len(source_keys), len(target_keys)), bool)
    result[known.rows[kept][entries], places] = True
    return result


def _anchors(links: Array, term: Term) -> tuple[_Anchor, _Anchor]:
    """Before the term and after it. Where it has no known neighbour, the sentences' edges serve."""
    source_length, target_length = links.shape
    linked = np.flatnonzero(links.any(1))
    before = max(linked[linked < term.first], default=-1)
    after = min(linked[linked >= term.last], default=source_length)
    tokens_before = np.flatnonzero(links[before]) if before >= 0 else np.array([-1])
    tokens_after = np.flatnonzero(links[after]) if after < source_length else np.array([target_length])
    return _Anchor(tokens_before, term.first - before), _Anchor(tokens_after, after - term.last + 1)


def _is_break(traits: Array, token: int) -> bool:
    """Whether it is punctuation, or lies beyond the sentence's edge."""
    return not 0 <= token < len(traits) or bool(traits[token] & Trait.PUNCTUATION)


def _strongest_source(shard: Shard, word: Reading) -> float:
    """How faithfully a target word translates some one source word. A rare word is taken to do so."""
    known = lexicon.sampled(shard.reversed(), np.array([shard.target.keys.find(word.key)]), _OCCURRENCES)
    return float(known.shares.max()) if known.seen[0] > 2 and len(known.shares) else 0.8
