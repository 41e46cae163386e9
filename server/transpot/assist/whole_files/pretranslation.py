"""Fills a document's empty targets from their best matches.

A target is done only if its match is `sure`, and the checks find nothing in it as the file then has it. Any other is a
draft, and is left out of a format that cannot mark one.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from transpot.assist.checks.checker import Checker
from transpot.assist.matching.percentage import USEFUL
from transpot.assist.whole_files.best_matches import BestMatches
from transpot.errors import TranspotError, located
from transpot.files.documents.tasks import Task, Worksheet
from transpot.files.documents.writing import Writer, Written
from transpot.files.formats.entries import Filling
from transpot.files.keyed.messages import whole_key
from transpot.reports import FileShare, Pretranslation
from transpot.results import Match
from transpot.text.codes import CodedText
from transpot.text.placeholders import has_words


@dataclass
class _Proposal:
    filling: Filling
    # None for a copy of the source.
    match: Match | None


def pretranslated(
    checker: Checker, sheet: Worksheet, least: float | None, encoded: Callable[[str], str] = str
) -> Pretranslation:
    """Uses the checker's memory. `encoded` gives a text as the file's encoding will hold it."""
    if sheet.syntax is None:
        cause = "it has no targets to fill. Name the translation: a catalogue, a locale file or subtitles."
        raise TranspotError(located(sheet.document.path, None, cause))
    if not sheet.has_drafts:
        least = 100
    proposals = list(_proposals(checker, sheet, USEFUL if least is None else least))
    written = _checked(proposals, Writer(sheet.document, sheet.syntax, encoded), checker, sheet.has_drafts)
    taken = {id(filling) for filling in (*written.drafts, *(filling for filling, _ in written.done))}
    matches = [proposal.match for proposal in proposals if id(proposal.filling) in taken]
    withheld = 0 if sheet.has_drafts else sum(proposal.filling.is_draft for proposal in proposals)
    # A joined match may draw on several files.
    shares = Counter(
        file for match in matches if match for file in {(one.file, one.reference) for one in match.parts or [match]}
    )
    return Pretranslation(
        edits=tuple(written.edits),
        empty=len(sheet.empty_tasks()),
        filled=len(matches),
        drafts=len(written.drafts),
        withheld=withheld,
        unwritten=len(proposals) - len(matches) - withheld,
        copied=matches.count(None),
        shares=tuple(FileShare(*file, count) for file, count in sorted(shares.items(), key=lambda one: (-one[1], one))),
    )


def _proposals(checker: Checker, sheet: Worksheet, least: float) -> Iterator[_Proposal]:
    best = BestMatches(checker.memory, least)
    plurals = {_message(task) for task in sheet.tasks if task.original.form not in ("", "one")}
    for task in sheet.empty_tasks():
        assert task.entry
        source = task.original.source
        match = best.of(task, str(sheet.document.path), sheet.document.drift)
        if match and (match.score == 100 or has_words(source.text)):
            # Where all forms have one source, as in Qt, a pair that is no plural does not show the singular.
            is_ambiguous = task.original.form == "one" and not match.form and _message(task) in plurals
            text = CodedText(match.insertion, match.codes)
            yield _Proposal(Filling(task.entry, text, is_draft=is_ambiguous or not match.sure), match)
        elif least < 100 and not has_words(source.text):
            yield _Proposal(Filling(task.entry, source, is_draft=True), None)


def _message(task: Task) -> tuple[str, str]:
    return whole_key(task.original.key), task.original.source.text


def _checked(proposals: list[_Proposal], writer: Writer, checker: Checker, has_drafts: bool) -> Written:
    """Writes the proposals, and makes drafts of those with a finding, until all that are done pass."""
    while True:
        written = writer.written([one.filling for one in proposals if has_drafts or not one.filling.is_draft])
        faulty = checker.faulty([unit for _, unit in written.done], written.others)
        demoted = {id(filling) for filling, unit in written.done if id(unit) in faulty and not filling.is_draft}
        if not has_drafts:
            demoted.update(map(id, written.drafts))
        if not demoted:
            return written
        for proposal in proposals:
            if id(proposal.filling) in demoted:
                proposal.filling = replace(proposal.filling, is_draft=True)
