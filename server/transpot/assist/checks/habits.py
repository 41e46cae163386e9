"""Terms that are translated against the memory's strong habit.

A target that merely lacks the usual translation is mostly a free one, and right. So a finding also needs a rival: a
noun that stands where the term's translation would, and that no other word of the source accounts for.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from transpot.assist.checks.findings import Finding
from transpot.assist.checks.sentence import MOST_TOKENS, NO_CONTENT, Sentence, related
from transpot.base.arrays import Array, evenly
from transpot.index import lexicon
from transpot.index.memory import Memory
from transpot.index.side import Side
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import Term, terms_of
from transpot.text.analyzer import Reading, Trait

# A habit has this many occurrences, and this share of those that were spotted.
_LEAST_COUNT, _LEAST_SHARE = 5, 0.85
# A wording that the memory has this often for the term is a habit of its own.
_RIVAL_COUNT, _RIVAL_SHARE = 3, 0.04
_REQUEST = Request(limit=10, examples=0, examined=120)
# A source word accounts for a target word if either is linked to the other in this share of so many occurrences.
_ACCOUNTS, _OCCURRENCES = 0.07, 40
# A term is a noun if it stands as one in this share of its occurrences.
_NOUN_SHARE = 0.06
# How each measure of a rival counts. Above 0 there is a finding. They come from a logistic regression of planted errors
# against the suspects in unchanged pairs, with the bias then set by reading findings.
WEIGHTS = {
    "bias": -18.7,
    "near": -0.28,
    "far": -0.17,
    "noun": 0.18,
    "after an article": 1.59,
    "another term's": 2.42,
    "untranslated neighbours": -0.62,
    "other odd words": -1.19,
    "exceptions": -0.22,
    "habit": 19.6,
    "alone": -1.05,
    "same setting": 0.39,
    "used as a noun": -0.29,
    "lengths": -0.26,
    "phrase": 1.94,
    "term a noun": 0.69,
}
# What a thorough check adds to the bias. It catches far more errors, and most of its findings are false alarms.
_THOROUGH = 2.7


@dataclass(frozen=True)
class _Habit:
    text: str
    count: int
    share: float
    # The wordings that are no finding, the habit's own first.
    accepted: Sequence[Sequence[Reading]]


@dataclass(frozen=True)
class Suspect:
    """A term whose usual translation is missing, and some target tokens that may stand for it."""

    term: Term
    habit: _Habit
    first: int
    last: int
    measures: Mapping[str, float]

    def odds(self) -> float:
        return sum(WEIGHTS[name] * value for name, value in self.measures.items())


def noun_share(side: Side, term: Sequence[Reading]) -> float:
    """How often it stands between an article and a phrase's end. What is not known may well be a noun."""
    has_articles = side.derived(
        "articles", lambda: np.mean(side.form_traits[side.tokens[:100_000]] & Trait.DETERMINER != 0) > 0.03
    )
    found = side.search([side.keys.find(reading.key) for reading in term]) if has_articles else range(0)
    positions = evenly(side.suffixes[found.start : found.stop], 200).astype(np.int64)
    before, after = (side.form_traits[side.tokens[positions + step]] for step in (-1, len(term)))
    return (np.count_nonzero((before & Trait.DETERMINER != 0) & (after & NO_CONTENT != 0)) + 0.6) / (len(positions) + 2)


def _is_like(source: Array, one: int, target: Array, other: int) -> bool:
    """Whether two tokens, given as places among traits, are both punctuation or an edge, or both not."""
    first, second = (
        not 0 <= at < len(traits) or traits[at] & Trait.PUNCTUATION != 0
        for traits, at in ((source, one), (target, other))
    )
    return bool(first == second)


class _Links:
    """Which words of a pair the memory knows to translate each other."""

    def __init__(self, memory: Memory, source: Sentence, target: Sentence) -> None:
        self._memory, self.source, self.target = memory, source, target

    @cached_property
    def known(self) -> Array:
        """By source token and target token."""
        shard, texts = self._memory.main, (self.source.readings[:MOST_TOKENS], self.target.readings[:MOST_TOKENS])
        keys = [
            np.array([side.keys.find(r.key) for r in text])
            for side, text in zip((shard.source, shard.target), texts, strict=True)
        ]
        known = np.array([[related(one, other) for other in texts[1]] for one in texts[0]])
        for direction, view, own, others in zip(
            (shard, shard.reversed()), (known, known.T), keys, keys[::-1], strict=True
        ):
            found = lexicon.sampled(direction, own, _OCCURRENCES)
            # One link proves nothing: it may be this very pair's.
            kept = (found.shares >= _ACCOUNTS) & (
                (found.shares * found.seen[found.rows] > 1.2) | (found.seen[found.rows] < 3)
            )
            entries, places = np.nonzero(found.keys[kept, None] == others)
            view[found.rows[kept][entries], places] = True
        return known

    def suspects(self, term: Term, habit: _Habit) -> Iterator[Suspect]:
        """One for each target word that nothing else accounts for."""
        source, target, shard = self.source, self.target, self._memory.main
        traits = [np.array([r.traits for r in text.readings[:MOST_TOKENS]]) for text in (source, target)]
        others, content = (own & NO_CONTENT == 0 for own in traits)
        others[term.first : term.last] = False
        links = self.known & others[:, None] & content
        odd = [j for j in np.flatnonzero(content & ~links.any(0)).tolist() if not target.is_code(j, j + 1)]
        lost, linked = np.flatnonzero(others & ~links.any(1)), np.flatnonzero(links.any(1))
        # The translations of the term's neighbours, or the sentence's edges, show where to look.
        sides = linked[linked < term.first][-1:], linked[linked >= term.last][:1]
        anchors = [
            np.flatnonzero(links[some[0]]) if len(some) else np.array([edge])
            for some, edge in zip(sides, (-1, len(content)), strict=True)
        ]
        gaps = (
            term.first - (sides[0][0] if len(sides[0]) else -1),
            (sides[1][0] if len(sides[1]) else len(others)) - term.last + 1,
        )
        size, usual = (
            sum(not r.traits & NO_CONTENT for r in habit.accepted[0]),
            Sentence(habit.text, self._memory.target),
        )
        for j in (j for j in odd if not usual.has(target.readings[j : j + 1])):
            near, far = sorted(max(int(abs(some - j).min()) - gap, 0) for some, gap in zip(anchors, gaps, strict=True))
            words = [k for k in odd if j <= k <= j + 3 * (size - 1)][:size]
            own = lexicon.sampled(
                shard.reversed(), np.array([shard.target.keys.find(target.readings[j].key)]), _OCCURRENCES
            )
            measures = {
                "bias": 1,
                "near": min(near, 6),
                "far": min(far, 8),
                "noun": math.log(noun_share(shard.target, target.readings[j : j + 1])),
                "after an article": j == 0 or traits[1][j - 1] & (Trait.DETERMINER | Trait.PREPOSITION) != 0,
                "another term's": own.shares.max() if own.seen[0] > 2 and len(own.shares) else 0.8,
                "untranslated neighbours": np.count_nonzero((lost >= term.first - 3) & (lost < term.last + 3)),
                "other odd words": math.log1p(len(odd) - len(words)),
                "exceptions": math.log1p(habit.count * (1 - habit.share)),
                "habit": habit.share,
                "alone": not {j - 1, words[-1] + 1} & set(odd),
                "same setting": sum(
                    _is_like(traits[0], a, traits[1], b)
                    for a, b in ((term.first - 1, j - 1), (term.last, words[-1] + 1))
                ),
                "used as a noun": term.last >= len(others) or bool(traits[0][term.last] & NO_CONTENT),
                "lengths": abs(math.log((content.sum() + 1) / (others.sum() + size + 1))),
                "phrase": term.last - term.first > 1,
                "term a noun": math.log(noun_share(shard.source, source.readings[term.first : term.last])),
            }
            yield Suspect(term, habit, j, words[-1] + 1, {name: float(value) for name, value in measures.items()})


class Habits:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, thorough: bool = False) -> None:
        self._memory, self._least = memory, -_THOROUGH * thorough
        self._habit = lru_cache(20_000)(self._find_habit)

    def findings(self, source: Sentence, target: Sentence, done: set[int]) -> Iterator[Finding]:
        """`done` holds the source tokens that are no concern of this check."""
        for some in self.suspects(source, target, done):
            if (best := max(some, key=Suspect.odds)).odds() > self._least:
                term, habit, found = best.term.text, best.habit, target.slice(best.first, best.last)
                message = f"For “{term}”, the memory has “{habit.text}” {habit.count:,} times; this has “{found}”."
                yield Finding("habit", message, term.casefold(), target.span(best.first, best.last))

    def suspects(self, source: Sentence, target: Sentence, done: set[int]) -> Iterator[list[Suspect]]:
        """Those of each term whose usual translation is missing."""
        links = _Links(self._memory, source, target)
        for term in sorted(terms_of(self._memory, source.text, MOST_TOKENS), key=lambda term: term.first - term.last):
            if done.intersection(range(term.first, term.last)) or source.is_code(term.first, term.last):
                continue
            if not (habit := self._habit(term.text.lower())):
                continue
            # The words of a phrase that has a habit follow that one.
            done.update(range(term.first, term.last))
            if not any(map(target.has, habit.accepted)) and (some := list(links.suspects(term, habit))):
                yield some

    def _find_habit(self, term: str) -> _Habit | None:
        """Only nouns have one. Verbs and adjectives are rightly translated in many ways."""
        memory, query = self._memory, self._memory.source.readings(term)
        if not query or memory.counts([reading.key for reading in query])[-1] < _LEAST_COUNT:
            return None
        if (query[0].traits | query[-1].traits) & Trait.FUNCTION and not query[0].traits & Trait.CHARACTER:
            return None
        if noun_share(memory.main.source, query) < _NOUN_SHARE:
            return None
        result = lookup(memory, term, _REQUEST)
        if not (attested := [found for found in result.translations if found.count]) or attested[0].doubtful:
            return None
        wordings, spotted = (
            [Sentence(found.text, memory.target) for found in attested],
            sum(found.count for found in attested),
        )
        usual, examined = wordings[0], min(result.occurrences, _REQUEST.examined)
        # A term that is copied, as in code, is not translated in another way.
        copies = sum(
            f.count for f, own in zip(attested, wordings, strict=True) if own.has(query) and not own.has(usual.readings)
        )
        count = sum(found.count for found, own in zip(attested, wordings, strict=True) if own.has(usual.readings))
        if count < max(_LEAST_COUNT, _LEAST_SHARE * (spotted - copies), 0.7 * (examined - copies)):
            return None
        least = max(_RIVAL_COUNT, _RIVAL_SHARE * spotted)
        rivals = [
            own.readings
            for found, own in zip(attested, wordings, strict=True)
            if found.count >= least and not usual.has(own.readings)
        ]
        return _Habit(
            usual.text,
            count * result.occurrences // examined,
            count / (examined - copies + 1),
            [usual.readings, *rivals],
        )
