"""The best matches for a segment, each ready to be inserted."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from transpot.assist.glossary_rules import GlossaryRules
from transpot.assist.matching import code_placing
from transpot.assist.matching.differences import word_diff
from transpot.assist.matching.own_pairs import own_pairs
from transpot.assist.matching.percentage import NEARLY, score
from transpot.assist.matching.repair import repair
from transpot.assist.matching.retrieval import retrieved
from transpot.assist.matching.stored import Stored, precedence, translations_of
from transpot.assist.matching.stored_sentences import sentences_like
from transpot.files.documents.segment import EditedEntry, Original
from transpot.files.formats.dates import day_of
from transpot.index.memory import Memory
from transpot.index.shard import Standing
from transpot.results import Match, Matches, Span
from transpot.text.codes import Code, CodedText
from transpot.text.paragraph_parts import sentence_spans

# A match below this is quicker to translate anew than to mend. No part of a segment or of a pair counts below it.
USEFUL = 70
_MOST_SENTENCES = 40
_MOST_RIVALS = 5
# Signs that bring their own space.
_WIDE_ENDING = re.compile(r"[\u3000-\u303f\uff01-\uff60]\Z")


@dataclass(frozen=True)
class _Candidate:
    stored: Stored
    score: int
    # Other translations of its source.
    rivals: tuple[str, ...] = ()


class Matcher:
    """Serves one segment, and remembers the matches of its sentences."""

    def __init__(self, memory: Memory, original: Original) -> None:
        self._memory = memory
        self._original = original
        self._source = original.source.stripped()
        self._lead = len(original.source.text) - len(original.source.text.lstrip())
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
        matches = [self._match(candidate) for candidate in self._candidates(limit, least)]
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
            sentence = Original(self._source.part(start, end), form=self._original.form)
            match = next(iter(Matcher(self._memory, sentence).best(1, USEFUL)), None)
            self._parts[number] = match and replace(match, span=(self._lead + start, self._lead + end))
        return self._parts[number]

    def parts(self, least: float) -> Iterator[Match]:
        parts = filter(None, map(self.part, range(len(self.sentences))))
        return (part for part in parts if part.score >= least)

    def _candidates(self, limit: int, least: float) -> list[_Candidate]:
        segment = self._source.text
        candidates = list(self._with_rivals(translations_of(self._memory, segment, self._original), 100))
        if _score_at(candidates, limit) < 100:
            sources = retrieved(self._memory, segment, least, limit)
            for source, percent in sources.scores.items():
                if source != segment and percent >= _score_at(candidates, limit):
                    candidates += self._with_rivals(translations_of(self._memory, source, self._original), percent)
            for shard, pair in sources.paragraphs if _score_at(candidates, 1) < 100 else ():
                for stored in sentences_like(self._memory, shard, pair, segment, max(least, USEFUL)):
                    candidates.append(_Candidate(stored, min(score(segment, stored.source.text), NEARLY)))
        by_text: dict[tuple[str, str], _Candidate] = {}
        for candidate in sorted(candidates, key=self._rank, reverse=True):
            by_text.setdefault((candidate.stored.source.text, candidate.stored.target.text), candidate)
        return [candidate for candidate in by_text.values() if candidate.score >= least][:limit]

    def _with_rivals(self, translations: Sequence[Stored], percent: int) -> Iterator[_Candidate]:
        """Another plural form is no rival."""
        by_count = sorted(translations, key=lambda stored: -stored.count)
        wordings = list(dict.fromkeys((stored.target.text, stored.details.form) for stored in by_count))
        for stored in translations:
            forms = ("", stored.details.form)
            others = (text for text, form in wordings[: 3 * _MOST_RIVALS] if form in forms or not stored.details.form)
            rivals = tuple(dict.fromkeys(text for text in others if text != stored.target.text))[:_MOST_RIVALS]
            has_other_codes = self._original.shows_codes and not code_placing.have_the_same_codes(
                stored.source, self._source
            )
            yield _Candidate(stored, min(percent, NEARLY) if has_other_codes else percent, rivals)

    def _rank(self, candidate: _Candidate) -> tuple[int, ...]:
        agreement = self.rules.agreement(candidate.stored.target.text)
        return candidate.score, *precedence(candidate.stored, self._original, agreement)

    def _match(self, candidate: _Candidate) -> Match:
        stored = candidate.stored
        source = self._source
        mended = repair(self._memory, stored, source.text)
        carried = code_placing.carried(stored.source, mended.target, source)
        insertion = code_placing.completed(self._memory, source, carried).framed_as(self._original.source)
        is_changed = mended.target.text != stored.target.text
        has_its_codes = len(carried.codes) == len(source.tags()) == len(stored.target.codes)
        needs_review = stored.has(Standing.NEEDS_REVIEW)
        is_deprecated = self.rules.agreement(stored.target.text) < 0
        has_doubts = needs_review or is_deprecated or stored.has_another_form(self._original) or not has_its_codes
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
            reference=stored.has(Standing.REFERENCE),
            needs_review=needs_review,
            deprecated=is_deprecated,
            changed=is_changed,
            sure=candidate.score == 100 and not has_doubts,
        )

    def _joined(self) -> Match | None:
        """The matches of all the sentences as one."""
        parts = []
        for number in range(len(self.sentences)):
            part = self.part(number)
            if part is None:
                return None
            parts.append(part)
        if not parts:
            return None
        source = self._source
        gaps = [
            source.text[end:start] for (_, end), (start, _) in zip(self.sentences, self.sentences[1:], strict=False)
        ]
        stored_source = "".join(part.source + gap for part, gap in zip(parts, [*gaps, ""], strict=True))
        target = _put_together([CodedText(part.target) for part in parts], gaps).text
        mended = _put_together([CodedText(part.insertion, part.codes) for part in parts], gaps)
        insertion = code_placing.completed(self._memory, source, mended).framed_as(self._original.source)
        is_changed = any(part.changed for part in parts)
        return Match(
            source=stored_source,
            target=target,
            score=min(score(source.text, stored_source), NEARLY),
            file=parts[0].file,
            line=parts[0].line,
            diff=word_diff(self._memory.source, stored_source, source.text),
            repaired=mended.text if is_changed and all(map(is_mended, parts)) else None,
            insertion=insertion.text,
            codes=insertion.codes,
            origin="joined",
            span=(self._lead, self._lead + len(source.text)),
            parts=tuple(parts),
            reference=any(part.reference for part in parts),
            needs_review=any(part.needs_review for part in parts),
            deprecated=any(part.deprecated for part in parts),
            changed=is_changed,
        )


def matches_for(memory: Memory, asked: Original | EditedEntry, limit: int, least: float) -> Matches:
    if isinstance(asked, EditedEntry):
        return Matches(tuple(Matcher(memory.without(own_pairs(memory, asked)), asked.original).best(limit, least)))
    matcher = Matcher(memory, asked)
    best = matcher.best(limit, least)
    has_parts = limit and not (best and best[0].score == 100)
    return Matches(tuple(best), tuple(matcher.parts(least)) if has_parts else ())


def _score_at(candidates: Sequence[_Candidate], place: int) -> int:
    """That of the match at a place in the list, from 1. 0 if there are fewer."""
    scores = {
        (one.stored.source.text, one.stored.target.text): one.score
        for one in sorted(candidates, key=lambda one: one.score)
    }
    return sorted(scores.values())[-place] if len(scores) >= place else 0


def is_mended(match: Match) -> bool:
    """Whether no difference is left for the translator."""
    return match.repaired is not None or all(change.kind == "same" for change in match.diff)


def space_after(sentence: str, gap: str) -> str:
    """For the source's `gap` between two sentences. A line end stays, and a space is as the target's script has it."""
    if "\n" in gap:
        return gap
    return "" if _WIDE_ENDING.search(sentence) else gap or " "


def _put_together(sentences: Sequence[CodedText], gaps: Sequence[str]) -> CodedText:
    """`gaps` part the source's sentences."""
    text = ""
    codes: list[Code] = []
    for sentence, gap in zip(sentences, ["", *gaps], strict=True):
        if text:
            text += space_after(text, gap)
        # A code between two sentences may have gone into both.
        taken = {code.number for code in codes}
        codes += [code.moved(len(text)) for code in sentence.codes if code.number not in taken]
        text += sentence.text
    return CodedText(text, tuple(codes))
