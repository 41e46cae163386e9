"""The best matches for a segment, each ready to be inserted."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from transpot.assist.glossary_rules import GlossaryRules
from transpot.assist.matching import code_placing
from transpot.assist.matching.differences import word_diff
from transpot.assist.matching.joined_matches import is_mended, joined_match
from transpot.assist.matching.ordering import Candidate, best_candidates
from transpot.assist.matching.percentage import USEFUL
from transpot.assist.matching.repair import repair
from transpot.index.memory import Memory
from transpot.results import Match, Matches, Span
from transpot.segment import Provenance, Segment
from transpot.text.dates import day_of
from transpot.text.paragraph_parts import sentence_spans

_MOST_SENTENCES = 40


class Matcher:
    """Serves one segment, and remembers the matches of its sentences."""

    def __init__(self, memory: Memory, original: Segment) -> None:
        self._memory = memory
        self._original = original
        self._source = original.coded_source.stripped()
        self._lead = len(original.source) - len(original.source.lstrip())
        self._parts: dict[int, Match | None] = {}

    @cached_property
    def rules(self) -> GlossaryRules:
        return GlossaryRules(self._memory, self._source.text)

    @cached_property
    def sentences(self) -> list[Span]:
        """Those of the source, without the white space around it. None if it is but one, or has too many."""
        spans = sentence_spans(self._source.text, self._memory.languages.source)
        return spans if 1 < len(spans) <= _MOST_SENTENCES else []

    def best(self, limit: int, least: float) -> list[Match]:
        """Those that differ in source or target."""
        if not (self._source.text and limit):
            return []
        matches = [
            self._match(candidate)
            for candidate in best_candidates(self._memory, self._original, self.rules, limit, least)
        ]
        joined = None if matches and matches[0].score == 100 else self._joined()
        if joined and joined.score >= least and all(match.insertion != joined.insertion for match in matches):
            # Among equals, a whole pair comes first unless it needs more mending.
            ahead = sum((match.score, is_mended(match)) >= (joined.score, is_mended(joined)) for match in matches)
            matches.insert(ahead, joined)
        return matches[:limit]

    def part(self, number: int) -> Match | None:
        """The best match for one of `sentences`."""
        if number not in self._parts:
            start, end = self.sentences[number]
            part = self._source.part(start, end)
            sentence = Segment(part.text, form=self._original.form, codes=(part.codes, ()))
            match = next(iter(Matcher(self._memory, sentence).best(1, USEFUL)), None)
            self._parts[number] = match and replace(match, span=(self._lead + start, self._lead + end))
        return self._parts[number]

    def parts(self, least: float) -> Iterator[Match]:
        parts = filter(None, map(self.part, range(len(self.sentences))))
        return (part for part in parts if part.score >= least)

    def _match(self, candidate: Candidate) -> Match:
        stored = candidate.stored
        source = self._source
        mended = repair(self._memory, stored, source.text)
        carried = code_placing.carried(stored.source, mended.target, source)
        insertion = code_placing.completed(self._memory, source, carried).framed_as(self._original.coded_source)
        is_changed = mended.target.text != stored.target.text
        has_its_codes = len(carried.codes) == len(source.tags()) == len(stored.target.codes)
        is_deprecated = self.rules.agreement(stored.target.text) < 0
        has_another_form = stored.has_another_form(self._original)
        is_trusted = stored.is_trusted() and not candidate.is_contested
        file, line = self._memory.place(stored.shard, stored.pair)
        return Match(
            source=stored.source.text,
            target=stored.target.text,
            score=candidate.score,
            file=file,
            line=line,
            diff=word_diff(self._memory.source, stored.source.text, source.text),
            repaired=mended.target.text if is_changed and mended.is_whole else None,
            insertion=insertion.text,
            codes=insertion.codes,
            origin="sentence" if stored.is_a_sentence else "pair",
            span=(self._lead, self._lead + len(source.text)),
            key=stored.details.key or None,
            form=stored.details.form or None,
            date=day_of(stored.date),
            author=stored.details.author or None,
            count=stored.count,
            rivals=candidate.rivals,
            in_context=stored.has_the_key_of(self._original) or stored.follows_the_same,
            reference=Provenance.REFERENCE in stored.provenance,
            needs_review=Provenance.UNCONFIRMED in stored.provenance,
            machine=Provenance.MACHINE in stored.provenance,
            aligned=Provenance.ALIGNED in stored.provenance,
            other_locale=stored.other_locale or None,
            deprecated=is_deprecated,
            other_form=has_another_form,
            changed=is_changed,
            sure=candidate.score == 100 and is_trusted and has_its_codes and not (is_deprecated or has_another_form),
        )

    def _joined(self) -> Match | None:
        """None unless each sentence has a match."""
        if not (self.sentences and all(map(self.part, range(len(self.sentences))))):
            return None
        return joined_match(self._memory, self._original.coded_source, list(self.parts(0)))


def matches_for(memory: Memory, segment: Segment, limit: int, least: float) -> Matches:
    """Gives the best, and unless one is exact, also those of each sentence."""
    matcher = Matcher(memory, segment)
    best = matcher.best(limit, least)
    has_parts = limit and not (best and best[0].score == 100)
    return Matches(tuple(best), tuple(matcher.parts(least)) if has_parts else ())
