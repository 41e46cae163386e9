"""The target words that may stand for a term in place of its usual translation, and the features that weigh them."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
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

# A term is a noun if it stands as one in this share of its occurrences.
NOUN_SHARE = 0.06
_VERY_MANY = 5_000

# A word accounts for another if it is linked to that in this share of so many occurrences.
_ACCOUNTS = 0.07
_OCCURRENCES = 40
# Keys are read so many at a time.
_BLOCK = 256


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
    suffixes = side.find(term) if has_articles else range(0)
    positions = side.sample(suffixes, 200)
    follows_an_article = side.has(positions - 1, Trait.DETERMINER)
    ends_a_phrase = side.has(positions + len(term), Trait.NO_CONTENT)
    return (np.count_nonzero(follows_an_article & ends_a_phrase) + 0.6) / (len(positions) + 2)


@dataclass(frozen=True)
class _Anchor:
    """The target tokens that translate a term's nearest known neighbour, which lies `gap` tokens from the term."""

    tokens: Array
    gap: int

    def surplus(self, token: int) -> int:
        """How much further from them a target token lies."""
        return max(int(abs(self.tokens - token).min()) - self.gap, 0)


@dataclass(frozen=True)
class _Gap:
    """What a pair has around a term whose translation is missing."""

    # The target's content words that no other word of the source accounts for.
    odd_words: list[int]
    untranslated_nearby: int
    anchors: tuple[_Anchor, _Anchor]
    # The counts of content words, the term's left out.
    other_words: int
    target_words: int


@dataclass(frozen=True)
class _Links:
    """Of one word."""

    # The numbers of the other side's keys that it accounts for.
    partners: frozenset[int] = frozenset()
    # How many occurrences were read, and the share of them that have its commonest partner.
    seen: int = 0
    strongest: float = 0


class _KnownLinks:
    """Which source words of a shard translate which target words, read off its links as they are asked for."""

    def __init__(self, shard: Shard) -> None:
        self._shard = shard
        self._block = lru_cache(200)(self._read_block)

    def of(self, key: int) -> _Links:
        """The key may be -1."""
        return self._block(key // _BLOCK)[key % _BLOCK] if key >= 0 else _Links()

    def _read_block(self, block: int) -> list[_Links]:
        keys = np.arange(block * _BLOCK, min((block + 1) * _BLOCK, len(self._shard.source.keys)))
        known = lexicon.sampled(self._shard, keys, _OCCURRENCES)
        seen = known.seen[known.rows]
        # One link proves nothing: it may be this very pair's.
        kept = (known.shares >= _ACCOUNTS) & ((known.shares * seen > 1.2) | (seen < 3))
        partners: list[set[int]] = [set() for _ in keys]
        for row, partner in zip(known.rows[kept].tolist(), known.keys[kept].tolist(), strict=True):
            partners[row].add(partner)
        strongest = np.zeros(len(keys))
        np.maximum.at(strongest, known.rows, known.shares)
        return list(map(_Links, map(frozenset, partners), known.seen.tolist(), strongest.tolist()))


class Lexicon:
    """What one `Memory` knows of single words."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.forward = _KnownLinks(memory.main)
        self.backward = _KnownLinks(memory.main.reversed())
        self.source_noun_share = lru_cache(50_000)(partial(noun_share, memory.main.source))
        self.target_noun_share = lru_cache(50_000)(partial(noun_share, memory.main.target))

    def times_linked(self, word: Reading, other: Reading) -> float:
        """Of a source word and a target word, among very many occurrences of the first."""
        shard = self.memory.main
        known = lexicon.sampled(shard, np.array([shard.source.keys.find(word.key)]), _VERY_MANY)
        return float(known.shares[known.keys == shard.target.keys.find(other.key)].sum() * known.seen[0])


class PairLinks:
    """Which words of a pair the memory knows to translate each other."""

    def __init__(self, lexicon: Lexicon, source: Sentence, target: Sentence) -> None:
        self._lexicon = lexicon
        self._memory = lexicon.memory
        self._source = source
        self._target = target
        self._source_traits = np.array([reading.traits for reading in source.readings[:MOST_TOKENS]])
        self._target_traits = np.array([reading.traits for reading in target.readings[:MOST_TOKENS]])

    def _gap(self, term: Term) -> _Gap:
        is_other_word = self._source_traits & Trait.NO_CONTENT == 0
        is_other_word[term.first : term.last] = False
        is_content = self._target_traits & Trait.NO_CONTENT == 0
        links = self._known & is_other_word[:, None]
        unlinked = np.flatnonzero(is_content & ~links.any(0)).tolist()
        untranslated = np.flatnonzero(is_other_word & ~links.any(1))
        return _Gap(
            odd_words=[word for word in unlinked if not self._target.is_code(word, word + 1)],
            untranslated_nearby=int(
                np.count_nonzero((untranslated >= term.first - 3) & (untranslated < term.last + 3))
            ),
            anchors=_anchors(links, term),
            other_words=int(is_other_word.sum()),
            target_words=int(is_content.sum()),
        )

    def suspects(self, term: Term, habit: Habit) -> Iterator[Suspect]:
        """One for each target word that nothing else accounts for."""
        source = self._source
        target = self._target
        source_traits = self._source_traits
        target_traits = self._target_traits
        gap = self._gap(term)
        odd_words = gap.odd_words
        usual = Sentence(habit.text, self._memory.target)
        size = sum(not reading.traits & Trait.NO_CONTENT for reading in habit.accepted[0])

        for first in odd_words:
            word = target.readings[first]
            if usual.has([word]):
                continue
            # As many odd words as the usual translation has, if they follow closely.
            words = [n for n in odd_words if first <= n <= first + 3 * (size - 1)][:size]
            last = words[-1] + 1
            near, far = sorted(anchor.surplus(first) for anchor in gap.anchors)
            opens_alike = _is_break(source_traits, term.first - 1) == _is_break(target_traits, first - 1)
            closes_alike = _is_break(source_traits, term.last) == _is_break(target_traits, last)
            features = {
                "bias": 1,
                "near": min(near, 6),
                "far": min(far, 8),
                "noun": math.log(self._lexicon.target_noun_share((word,))),
                "after an article": first == 0
                or target_traits[first - 1] & (Trait.DETERMINER | Trait.PREPOSITION) != 0,
                "another term's": self._faithfulness(word),
                "untranslated neighbours": gap.untranslated_nearby,
                "other odd words": math.log1p(len(odd_words) - len(words)),
                "exceptions": math.log1p(habit.count * (1 - habit.share)),
                "habit": habit.share,
                "alone": first - 1 not in odd_words and last not in odd_words,
                "same setting": opens_alike + closes_alike,
                "used as a noun": term.last >= len(source_traits) or bool(source_traits[term.last] & Trait.NO_CONTENT),
                "lengths": abs(math.log((gap.target_words + 1) / (gap.other_words + size + 1))),
                "phrase": term.last - term.first > 1,
                "term a noun": math.log(
                    self._lexicon.source_noun_share(tuple(source.readings[term.first : term.last]))
                ),
            }
            yield Suspect(term, habit, first, last, {name: float(value) for name, value in features.items()})

    @cached_property
    def _known(self) -> Array:
        """By source token and target token, for content words."""
        shard = self._memory.main
        source = self._source.readings[:MOST_TOKENS]
        target = self._target.readings[:MOST_TOKENS]
        source_keys = shard.source.keys_of(source)
        target_keys = shard.target.keys_of(target)
        backward = [self._lexicon.backward.of(key).partners for key in target_keys]
        known = np.zeros((len(source), len(target)), bool)
        content = [place for place, word in enumerate(target) if not word.traits & Trait.NO_CONTENT]
        for row, (word, key) in enumerate(zip(source, source_keys, strict=True)):
            forward = self._lexicon.forward.of(key).partners
            for place in content if not word.traits & Trait.NO_CONTENT else ():
                if target_keys[place] in forward or key in backward[place] or related(word, target[place]):
                    known[row, place] = True
        return known

    def _faithfulness(self, word: Reading) -> float:
        """How faithfully a target word translates some one source word. A rare word is taken to do so."""
        links = self._lexicon.backward.of(self._memory.main.target.keys.find(word.key))
        return links.strongest if links.seen > 2 and links.strongest else 0.8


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
