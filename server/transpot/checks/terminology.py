"""Terms that are not translated as the glossary says, or as the memory nearly always has them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from transpot.arrays import evenly
from transpot.checks.findings import Finding
from transpot.completion.terms import terms_of
from transpot.index.glossary import Hit
from transpot.index.memory import Memory
from transpot.index.part import Part
from transpot.results import Span, Translation
from transpot.spotting.counterpart import counterpart, linked
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import unaccented, with_case_of

# Code, addresses and placeholders are not translated.
_CODE = re.compile(
    r"``.+?``|(?::[\w:]+:)`[^`<]*`|:[\w:]+:(?=`)|(?<![`:])`[^`\s]+`(?![`_])|<[^<>]*>|\w+://\S+|\{\w+\}|%\(\w+\)|\*\w+\*",
    re.S,
)
_MOST_TOKENS = 300
# A habit has this many occurrences, and this share of them.
_LEAST_COUNT, _LEAST_SHARE = 8, 0.85
# A wording that the memory has this often for the term is a habit of its own.
_RIVAL_COUNT, _RIVAL_SHARE = 3, 0.03
# A single word is a term if it follows a determiner or a preposition this often.
_NOUN_SHARE = 0.25
_SURE = 0.5
_REQUEST = Request(limit=10, examples=0, examined=120)
_NO_CONTENT = Trait.FUNCTION | Trait.PUNCTUATION


class Sentence:
    def __init__(self, text: str, analyzer: Analyzer) -> None:
        self.text, self.tokens = text, analyzer.tokens(text)
        self.readings = [analyzer.read(token.form) for token in self.tokens]

    def span(self, first: int, last: int) -> Span:
        return self.tokens[first].start, self.tokens[last - 1].end

    def slice(self, first: int, last: int) -> str:
        return self.text[slice(*self.span(first, last))]

    def is_code(self, first: int, last: int) -> bool:
        start, end = self.span(first, last)
        return any(a < end and start < b for a, b in self._code)

    def has(self, term: Sequence[Reading]) -> bool:
        """In any inflection and any order."""
        content = [reading for reading in term if not reading.traits & _NO_CONTENT] or term
        return all(any(_related(reading, own) for own in self.readings) for reading in content)

    def places_of(self, term: Sequence[Reading]) -> list[tuple[int, int]]:
        keys, wanted = [r.key for r in self.readings], [r.key for r in term]
        return [(n, n + len(wanted)) for n in range(len(keys)) if wanted and keys[n : n + len(wanted)] == wanted]

    @cached_property
    def _code(self) -> list[Span]:
        return [found.span() for found in _CODE.finditer(self.text)]


def _related(one: Reading, other: Reading) -> bool:
    """Stemmers miss many inflections, and compounds hide words, so a long shared start or a whole word inside counts."""
    word, longer = unaccented(one.word), unaccented(other.word)
    if one.key == other.key or word == longer or (len(word) >= 5 and word in longer):
        return True
    start = max(4, min(len(word) - 3, 7)) if len(word) > 4 else max(len(word) - 1, 3)
    return word[:start] == longer[:start] and len(longer) <= len(word) + 4


class _Pair:
    def __init__(self, memory: Memory, source: str, target: str) -> None:
        self._memory, self.source, self.target = (
            memory,
            Sentence(source, memory.source),
            Sentence(target, memory.target),
        )

    def counterpart(self, first: int, last: int) -> tuple[Span | None, float]:
        return counterpart(self._linked, 0, first, self.source.readings[first:last])

    @cached_property
    def _linked(self) -> Part:
        return linked(self._memory, [(self.source.text, self.target.text)])


@dataclass(frozen=True)
class _Habit:
    translation: Translation
    count: int
    # The wordings that are no finding, the habit's own first.
    accepted: Sequence[Sequence[Reading]]


class Terminology:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._habit = lru_cache(20_000)(self._find_habit)

    def findings(self, source: str, target: str, habits: bool) -> Iterator[Finding]:
        pair = _Pair(self._memory, source, target)
        hits = list(self._memory.glossary.hits(pair.source.readings[:_MOST_TOKENS]))
        for hit in hits:
            if not pair.source.is_code(hit.first, hit.last):
                yield from self._against_glossary(pair, hit)
        # An untranslated copy, such as a piece of code, breaks no habit.
        if habits and source != target:
            yield from self._against_habits(pair, {n for hit in hits for n in range(hit.first, hit.last)})

    def _against_glossary(self, pair: _Pair, hit: Hit) -> Iterator[Finding]:
        term, read, target = pair.source.slice(hit.first, hit.last), self._memory.target.readings, pair.target
        approved = [entry for entry in hit.entries if not entry.deprecated]
        advice = " or ".join(f"“{entry.target}”" for entry in approved)
        inside = [place for entry in approved for place in target.places_of(read(entry.target))]
        # Only a term that stands as the glossary writes it can be swapped without inflecting anything.
        plain = len(approved) == 1 and approved[0].source.casefold() == term.casefold()
        reported = False
        for entry in (entry for entry in hit.entries if entry.deprecated):
            for first, last in target.places_of(read(entry.target)):
                if not any(a <= first and last <= b for a, b in inside) and not target.is_code(first, last):
                    found, reported = target.slice(first, last), True
                    message = (
                        f"“{found}” is deprecated for “{term}”."
                        + f" Use {advice}." * bool(approved)
                        + f" {entry.note}".rstrip()
                    )
                    certain = len(approved) == 1 and found.casefold() == entry.target.casefold()
                    fix = with_case_of(found, approved[0].target) if certain else None
                    yield Finding("deprecated", message, entry.target, target.span(first, last), fix)
        if approved and not reported and not any(target.has(read(entry.target)) for entry in approved):
            span, confidence = pair.counterpart(hit.first, hit.last)
            found = target.text[slice(*span)] if span else ""
            message = f"The glossary translates “{term}” as {advice}; " + (
                f"this has “{found}”." if span else "this does not have it."
            )
            fix = with_case_of(found, approved[0].target) if plain and span and confidence >= _SURE else None
            yield Finding("glossary", message, term.casefold(), span, fix)

    def _against_habits(self, pair: _Pair, done: set[int]) -> Iterator[Finding]:
        source, target = pair.source, pair.target
        terms = terms_of(self._memory, source.text, _MOST_TOKENS)
        for term in sorted(terms, key=lambda term: term.first - term.last):
            if done.intersection(range(term.first, term.last)) or source.is_code(term.first, term.last):
                continue
            if not (habit := self._habit(term.text.lower())):
                continue
            # The words of a phrase that has a habit follow that one.
            done.update(range(term.first, term.last))
            if any(map(target.has, habit.accepted)):
                continue
            span, _ = pair.counterpart(term.first, term.last)
            if span and self._is_rival(pair, span, term.first, term.last):
                found = target.text[slice(*span)]
                message = f"For “{term.text}”, the memory has “{habit.translation.text}” {habit.count:,} times; this has “{found}”."
                yield Finding("habit", message, term.text.casefold(), span)

    def _is_rival(self, pair: _Pair, span: Span, first: int, last: int) -> bool:
        """Whether the span has a word that is no usual translation of the source's other words."""
        inside = [n for n, token in enumerate(pair.target.tokens) if span[0] <= token.start < span[1]]
        if not inside or pair.target.is_code(inside[0], inside[-1] + 1):
            return False
        return any(not pair.target.readings[n].traits & _NO_CONTENT for n in inside)

    def _find_habit(self, term: str) -> _Habit | None:
        memory, query = self._memory, self._memory.source.readings(term)
        if memory.counts([reading.key for reading in query])[-1] < _LEAST_COUNT or not self._is_term(query):
            return None
        result = lookup(memory, term, _REQUEST)
        attested = [found for found in result.translations if found.count]
        spotted = sum(found.count for found in attested)
        if not attested or attested[0].doubtful:
            return None
        readings = [memory.target.readings(found.text) for found in attested]
        usual = [f for f in attested if Sentence(f.text, memory.target).has(readings[0])]
        count, examined = sum(found.count for found in usual), min(result.occurrences, _REQUEST.examined)
        if count < max(_LEAST_COUNT, _LEAST_SHARE * spotted, 0.7 * examined):
            return None
        least = max(_RIVAL_COUNT, _RIVAL_SHARE * spotted)
        accepted = [
            own
            for own, found in zip(readings, attested, strict=True)
            if found.count >= least
            and (len(own) >= len(readings[0]) or not Sentence(attested[0].text, memory.target).has(own))
        ]
        return _Habit(attested[0], count * result.occurrences // examined, accepted)

    def _is_term(self, query: Sequence[Reading]) -> bool:
        """A phrase, or a noun. Verbs and adverbs are rightly translated in many ways."""
        if (query[0].traits | query[-1].traits) & Trait.FUNCTION and not query[0].traits & Trait.CHARACTER:
            return False
        side = self._memory.main.source
        found = side.search([side.keys.find(reading.key) for reading in query])
        before = side.form_traits[side.tokens[evenly(side.suffixes[found.start : found.stop], 200) - 1]]
        has_articles = side.derived(
            "articles", lambda: np.mean(side.form_traits[side.tokens[:100_000]] & Trait.DETERMINER != 0) > 0.03
        )
        return (
            len(query) > 1
            or not has_articles
            or bool(len(before) and np.mean(before & Trait.DETERMINER != 0) >= _NOUN_SHARE)
        )
