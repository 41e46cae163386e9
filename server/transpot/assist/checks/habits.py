"""Terms that are translated against the memory's strong habit.

A target that merely lacks the usual translation is mostly a free one, and right. So a finding also needs a suspect: a
noun that stands where the term's translation would, and that no other word of the source accounts for.

Unless the check is thorough, the memory must also never have put that noun for the term. Even then many findings are
fair rewordings, so the check is off unless it is asked for.
"""

from collections.abc import Iterator
from functools import lru_cache

from transpot.assist.checks.findings import Finding
from transpot.assist.checks.sentence import MOST_TOKENS, Sentence
from transpot.assist.checks.suspects import NOUN_SHARE, Habit, Lexicon, PairLinks, Suspect
from transpot.index.memory import Memory
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import terms_of
from transpot.text.analyzer import Trait
from transpot.text.morphology.word_ends import shared_length

# A habit has this many occurrences, this share of those that were spotted, and this share of all.
_LEAST_COUNT = 5
_LEAST_SHARE = 0.85
_LEAST_SHARE_OF_ALL = 0.7
# A wording that the memory has this often for the term is a habit of its own.
_RIVAL_COUNT = 3
_RIVAL_SHARE = 0.04
_REQUEST = Request(limit=10, examples=0, examined=120, as_written=True)
# Words that start with so many letters alike are of one family.
_RELATIVES = 4
# The weight of one link, which may be this very pair's.
_ONCE = 1.2
# The log odds that a thorough check asks of a suspect. It catches far more errors, and most of its findings are false.
THOROUGH_ODDS = -2.7


class Habits:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, thorough: bool = False) -> None:
        self._memory = memory
        self._is_thorough = thorough
        self._lexicon = Lexicon(memory)
        self._habit = lru_cache(20_000)(self._find_habit)
        self.findings = lru_cache(100_000)(self._find)

    def _find(self, source: str, target: str, done: frozenset[int]) -> tuple[Finding, ...]:
        one = Sentence(source, self._memory.source)
        other = Sentence(target, self._memory.target)
        bests = (max(suspects, key=Suspect.odds) for suspects in self.suspects(one, other, set(done)))
        if self._is_thorough:
            return tuple(_finding(best, other) for best in bests if best.odds() > THOROUGH_ODDS)
        likely = (best for best in bests if best.odds() > 0)
        return tuple(_finding(best, other) for best in likely if not self._is_a_rewording(best, one, other))

    def _is_a_rewording(self, suspect: Suspect, source: Sentence, target: Sentence) -> bool:
        """The memory has done the same, or the usual translation shows, or it is a name."""
        if self._lexicon.times_linked(source.readings[suspect.term.last - 1], target.readings[suspect.first]) > _ONCE:
            return True
        usual = [reading for reading in suspect.habit.accepted[0] if not reading.traits & Trait.NO_CONTENT]
        word = target.readings[suspect.first]
        if any(target.has([reading]) or shared_length(reading.word, word.word) >= _RELATIVES for reading in usual):
            return True
        beside = (*target.readings[max(suspect.first - 1, 0) : suspect.first], *target.readings[suspect.last :][:1])
        is_copied = any(reading.word == word.word for reading in source.readings)
        return is_copied and any(reading.traits & word.traits & Trait.CAPITAL for reading in beside)

    def suspects(self, source: Sentence, target: Sentence, done: set[int]) -> Iterator[list[Suspect]]:
        """Those of each term whose usual translation is missing. `done` holds the source tokens that are left out."""
        terms = terms_of(self._memory, source.text, MOST_TOKENS)
        links = PairLinks(self._lexicon, source, target)
        for term in sorted(terms, key=lambda term: term.first - term.last):
            tokens = range(term.first, term.last)
            if done.intersection(tokens) or source.is_code(term.first, term.last):
                continue
            habit = self._habit(term.text.lower())
            if habit is None:
                continue
            # The words of a phrase that has a habit follow that one.
            done.update(tokens)
            if any(target.has(wording) for wording in habit.accepted):
                continue
            suspects = list(links.suspects(term, habit))
            if suspects:
                yield suspects

    def _find_habit(self, term: str) -> Habit | None:
        """Only nouns have one. Verbs and adjectives are rightly translated in many ways."""
        memory = self._memory
        query = memory.source.readings(term)
        if memory.count(query) < _LEAST_COUNT:
            return None
        if (query[0].traits | query[-1].traits) & Trait.FUNCTION and not query[0].traits & Trait.CHARACTER:
            return None
        if self._lexicon.source_noun_share(tuple(query)) < NOUN_SHARE:
            return None
        result = lookup(memory, term, _REQUEST)
        attested = [translation for translation in result.translations if translation.count]
        if not attested or attested[0].doubtful:
            return None

        wordings = [(Sentence(translation.text, memory.target), translation.count) for translation in attested]
        usual, _ = wordings[0]
        spotted = sum(count for _, count in wordings)
        examined = min(result.occurrences, _REQUEST.examined)
        usual_count = sum(count for wording, count in wordings if wording.has(usual.readings))
        # A term that is copied, as in code, is not translated in another way.
        copies = sum(count for wording, count in wordings if wording.has(query) and not wording.has(usual.readings))
        if usual_count < max(
            _LEAST_COUNT, _LEAST_SHARE * (spotted - copies), _LEAST_SHARE_OF_ALL * (examined - copies)
        ):
            return None
        least = max(_RIVAL_COUNT, _RIVAL_SHARE * spotted)
        rivals = [wording.readings for wording, count in wordings if count >= least and not usual.has(wording.readings)]
        return Habit(
            text=usual.text,
            count=usual_count * result.occurrences // examined,
            share=usual_count / (examined - copies + 1),
            accepted=[usual.readings, *rivals],
        )


def _finding(suspect: Suspect, target: Sentence) -> Finding:
    term = suspect.term.text
    usual = f"“{suspect.habit.text}” {suspect.habit.count:,} times"
    message = f"For “{term}”, the memory has {usual}; this has “{target.slice(suspect.first, suspect.last)}”."
    return Finding("habit", message, term.casefold(), target.span(suspect.first, suspect.last))
