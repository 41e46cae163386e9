"""Fills a document's empty targets from their best matches."""

from collections.abc import Callable

from transpot.assist.checks import literals
from transpot.assist.matching.percentage import USEFUL
from transpot.assist.whole_files.best_matches import BestMatches
from transpot.errors import TranspotError, located
from transpot.files.documents.tasks import Task, Worksheet
from transpot.files.formats.entries import Filling
from transpot.index.memory import Memory
from transpot.reports import Pretranslation
from transpot.results import Match
from transpot.text.codes import CodedText


def pretranslated(
    memory: Memory, sheet: Worksheet, least: float | None, can_hold: Callable[[str], bool] = lambda text: True
) -> Pretranslation:
    """With no `least`, a format that cannot mark drafts gets none. `can_hold` is asked of each translation."""
    if sheet.syntax is None:
        cause = "it has no targets to fill. Name the translation: a catalogue, a locale file or subtitles."
        raise TranspotError(located(sheet.document.path, None, cause))
    takes_drafts = sheet.has_drafts or least is not None
    best = BestMatches(memory, (USEFUL if takes_drafts else 100) if least is None else least)
    empty = sheet.empty_tasks()
    fillings = []
    matches = {}
    for task in empty:
        match = best.of(task, str(sheet.document.path), sheet.document.drift)
        if match and task.entry and (takes_drafts or _is_done(task, match)):
            fillings.append(Filling(task.entry, CodedText(match.insertion, match.codes), not _is_done(task, match)))
            matches[id(task.entry)] = task, match
    edits, written = sheet.filled([filling for filling in fillings if can_hold(filling.text.text)])
    taken = [(filling, *matches[id(filling.entry)]) for filling in written]
    return Pretranslation(
        edits=tuple(edits),
        empty=len(empty),
        filled=len(written),
        drafts=sum(filling.is_draft for filling in written),
        marks_drafts=sheet.has_drafts,
        unwritten=len(fillings) - len(written),
        with_rivals=sum(
            bool(match.rivals) and not (filling.is_draft or match.in_context) for filling, _, match in taken
        ),
    )


def _is_done(task: Task, match: Match) -> bool:
    """A stored target may itself have lost a placeholder."""
    if not match.sure:
        return False
    findings = literals.findings(match.source, match.target, is_plural=bool(task.original.form))
    return not any(finding.check == "placeholders" for finding in findings)
