"""The stored pairs and sentences that match a segment best, in order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from transpot.assist.glossary_rules import GlossaryRules
from transpot.assist.matching.code_placing import have_the_same_codes
from transpot.assist.matching.percentage import NEARLY, USEFUL, score
from transpot.assist.matching.retrieval import retrieved
from transpot.assist.matching.stored import Stored, translations_of
from transpot.assist.matching.stored_sentences import sentences_like
from transpot.index.memory import Memory
from transpot.segment import Provenance, Segment

_MOST_RIVALS = 5


@dataclass(frozen=True)
class Candidate:
    stored: Stored
    score: int
    # Other translations of its source.
    rivals: tuple[str, ...] = ()
    # Whether one of those is trusted, and fits the segment's place as well.
    is_contested: bool = False

    def texts(self) -> tuple[str, str]:
        return self.stored.source.text, self.stored.target.text


def best_candidates(
    memory: Memory, original: Segment, rules: GlossaryRules, limit: int, least: float
) -> list[Candidate]:
    """Those that differ in source or target."""
    candidates = _gathered(memory, original, limit, least)
    candidates.sort(key=lambda candidate: _precedence(candidate, original, rules), reverse=True)
    by_texts: dict[tuple[str, str], Candidate] = {}
    for candidate in candidates:
        by_texts.setdefault(candidate.texts(), candidate)
    return [candidate for candidate in by_texts.values() if candidate.score >= least][:limit]


def _precedence(candidate: Candidate, original: Segment, rules: GlossaryRules) -> tuple[int, ...]:
    """The greatest comes first."""
    stored = candidate.stored
    return (
        candidate.score,
        *stored.fit(original),
        rules.agreement(stored.target.text),
        Provenance.UNCONFIRMED not in stored.provenance,
        Provenance.REFERENCE not in stored.provenance,
        stored.is_trusted(),
        not stored.is_a_sentence,
        stored.date,
        stored.count,
        # A translation for one context is the worse guess for another.
        not stored.details.key,
    )


def _gathered(memory: Memory, original: Segment, limit: int, least: float) -> list[Candidate]:
    """The search ends once nothing can enter the list."""
    segment = original.source.strip()
    candidates = list(_of_source(memory, original, segment, 100))
    if _score_at(candidates, limit) == 100:
        return candidates
    sources = retrieved(memory, segment, least, limit)
    for source, percent in sources.scores.items():
        if source != segment and percent >= _score_at(candidates, limit):
            candidates += _of_source(memory, original, source, percent)
    if _score_at(candidates, 1) == 100:
        return candidates
    for shard, pair in sources.paragraphs:
        for stored in sentences_like(memory, shard, pair, segment, max(least, USEFUL)):
            percent = min(score(segment, stored.source.text), NEARLY)
            candidates.append(Candidate(stored.offered_for(memory, original), percent))
    return candidates


def _of_source(memory: Memory, original: Segment, source: str, percent: int) -> Iterator[Candidate]:
    translations = translations_of(memory, source, original)
    segment = original.coded_source.stripped()
    by_count = sorted(translations, key=lambda stored: -stored.count)
    wordings = list(dict.fromkeys((stored.target.text, stored.details.form) for stored in by_count))
    # By target: the best claim of its trusted pairs.
    claims: dict[str, tuple[bool, ...]] = {}
    for stored in filter(Stored.is_trusted, translations):
        claims[stored.target.text] = max(stored.claim(original), claims.get(stored.target.text, ()))
    trusted = {(stored.target.text, stored.details.form) for stored in translations if stored.is_trusted()}
    leaders = sorted(claims, key=claims.__getitem__)[-2:]
    for stored in translations:
        target = stored.target.text
        if not stored.is_trusted() and (target, stored.details.form) in trusted:
            # The project's own pair speaks for this wording.
            continue
        has_other_codes = original.shows_codes and not have_the_same_codes(stored.source, segment)
        is_contested = any(claims[other] >= stored.claim(original) for other in leaders if other != target)
        yield Candidate(
            stored, min(percent, NEARLY) if has_other_codes else percent, _rivals(stored, wordings), is_contested
        )


def _rivals(stored: Stored, wordings: Sequence[tuple[str, str]]) -> tuple[str, ...]:
    """Of targets and their plural forms. Another form is no rival."""
    rivals: list[str] = []
    for text, form in wordings:
        is_comparable = not (form and stored.details.form) or form == stored.details.form
        if is_comparable and text != stored.target.text and text not in rivals:
            rivals.append(text)
        if len(rivals) == _MOST_RIVALS:
            break
    return tuple(rivals)


def _score_at(candidates: Sequence[Candidate], place: int) -> int:
    """That of the match at a place in the list, from 1. 0 if there are fewer."""
    ascending = sorted(candidates, key=lambda candidate: candidate.score)
    scores = sorted({candidate.texts(): candidate.score for candidate in ascending}.values())
    return scores[-place] if len(scores) >= place else 0
