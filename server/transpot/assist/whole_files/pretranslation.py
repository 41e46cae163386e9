"""Fills a document's empty targets from their best matches."""

from collections.abc import Callable

from transpot.assist.checks.breaks import interpolation
from transpot.assist.matching.percentage import USEFUL
from transpot.assist.whole_files.best_matches import BestMatches
from transpot.errors import TranspotError, located
from transpot.files.documents.tasks import Task, Worksheet
from transpot.files.documents.units import Unit
from transpot.files.formats.constraints import Constraints, Variant
from transpot.files.formats.entries import Filling
from transpot.index.memory import Memory
from transpot.reports import Pretranslation
from transpot.results import Match
from transpot.text.codes import CodedText
from transpot.text.languages import Languages
from transpot.text.plurals import Reach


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
    # By the identity of the filling.
    matches = {}
    for task in empty:
        match = best.of(task, str(sheet.document.path), sheet.document.drift)
        if match is None or task.entry is None:
            continue
        is_done = _is_done(task, match, memory.languages)
        filling = Filling(task.entry, CodedText(match.insertion, match.codes), is_draft=not is_done)
        if takes_drafts or not filling.is_draft:
            fillings.append(filling)
            matches[id(filling)] = match
    edits, written = sheet.filled([filling for filling in fillings if can_hold(filling.text.text)])
    done = [matches[id(filling)] for filling in written if not filling.is_draft]
    return Pretranslation(
        edits=tuple(edits),
        empty=len(empty),
        filled=len(written),
        drafts=len(written) - len(done),
        marks_drafts=sheet.has_drafts,
        unwritten=len(fillings) - len(written),
        with_rivals=sum(bool(match.rivals) and not match.in_context for match in done),
    )


def _is_done(task: Task, match: Match, languages: Languages) -> bool:
    """A stored target may itself have lost a placeholder. A plural form may leave its number out."""
    if not match.sure:
        return False
    variant = Variant(Reach.ONE_NUMBER, (match.source,)) if task.original.form else None
    unit = Unit(match.source, match.target, constraints=Constraints(variant=variant))
    return not any(finding.check == "placeholders" for finding in interpolation.findings(unit, languages))
