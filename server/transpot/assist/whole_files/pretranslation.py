"""Fills a document's empty targets from their best matches.

A target is done only if its match is `sure`, and the checks find nothing in it as the file then has it. Any other is a
draft, and is left out of a format that cannot mark one.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from transpot.assist.checks.checker import Checker
from transpot.assist.matching.percentage import USEFUL
from transpot.assist.whole_files.best_matches import BestMatches
from transpot.documents.document import Document, NewTarget
from transpot.documents.outline import Row
from transpot.documents.sources import segments_of
from transpot.documents.writing import Writer, Written
from transpot.errors import TranspotError, located
from transpot.files.keyed.messages import whole_key
from transpot.reports import FileShare, Pretranslation
from transpot.results import Match
from transpot.segment import Segment, State
from transpot.text.codes import CodedText
from transpot.text.placeholders import has_words


@dataclass
class _Proposal:
    target: NewTarget
    # None for a copy of the source.
    match: Match | None


def pretranslated(
    checker: Checker,
    document: Document,
    least: float | None,
    warn: Callable[[str], None] = lambda message: None,
    encoded: Callable[[str], str] = str,
) -> Pretranslation:
    """Uses the checker's memory. `encoded` gives a text as the file's encoding will hold it."""
    rows = [(segment, row) for segment, row in segments_of(document, warn) if row]
    if document.parse is None or not document.is_a_translation():
        cause = "it has no targets to fill. Name the translation: a catalogue, a locale file or subtitles."
        raise TranspotError(located(document.path, None, cause))
    has_drafts = document.has_drafts()
    if not has_drafts:
        least = 100
    proposals = list(_proposals(checker, rows, USEFUL if least is None else least))
    written = _checked(proposals, Writer(document, encoded), checker, has_drafts)
    taken = {id(target) for target in (*written.drafts, *(target for target, _ in written.done))}
    matches = [proposal.match for proposal in proposals if id(proposal.target) in taken]
    withheld = 0 if has_drafts else sum(proposal.target.state is State.DRAFT for proposal in proposals)
    # A joined match may draw on several files.
    shares = Counter(
        file for match in matches if match for file in {(one.file, one.reference) for one in match.parts or [match]}
    )
    return Pretranslation(
        edits=tuple(written.edits),
        empty=sum(segment.coded_target.is_empty() for segment, _ in rows),
        filled=len(matches),
        drafts=len(written.drafts),
        withheld=withheld,
        unwritten=len(proposals) - len(matches) - withheld,
        copied=matches.count(None),
        shares=tuple(FileShare(*file, count) for file, count in sorted(shares.items(), key=lambda one: (-one[1], one))),
    )


def _proposals(checker: Checker, rows: Sequence[tuple[Segment, Row]], least: float) -> Iterator[_Proposal]:
    best = BestMatches(checker.memory, least)
    plurals = {_message(segment) for segment, _ in rows if segment.form not in ("", "one")}
    for segment, row in ((segment, row) for segment, row in rows if segment.coded_target.is_empty()):
        match = best.of(segment)
        if match and (match.score == 100 or has_words(segment.source)):
            # Where all forms have one source, as in Qt, a pair that is no plural does not show the singular.
            is_ambiguous = segment.form == "one" and not match.form and _message(segment) in plurals
            state = State.DONE if match.sure and not is_ambiguous else State.DRAFT
            yield _Proposal(NewTarget(row, CodedText(match.insertion, match.codes), state), match)
        elif least < 100 and not has_words(segment.source):
            yield _Proposal(NewTarget(row, segment.coded_source, State.DRAFT), None)


def _message(segment: Segment) -> tuple[str, str]:
    return whole_key(segment.key), segment.source


def _checked(proposals: list[_Proposal], writer: Writer, checker: Checker, has_drafts: bool) -> Written:
    """Writes the proposals, and makes drafts of those with a finding, until all that are done pass."""
    while True:
        written = writer.written([one.target for one in proposals if has_drafts or one.target.state is State.DONE])
        faulty = checker.faulty([unit for _, unit in written.done], written.others)
        demoted = {id(target) for target, unit in written.done if id(unit) in faulty and target.state is State.DONE}
        if not has_drafts:
            demoted.update(map(id, written.drafts))
        if not demoted:
            return written
        for proposal in proposals:
            if id(proposal.target) in demoted:
                proposal.target = proposal.target._replace(state=State.DRAFT)
