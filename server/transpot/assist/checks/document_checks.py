"""Checks a document that is open in an editor."""

from collections.abc import Iterator

from transpot.assist.checks.checker import Checker, NamedFinding, Targets
from transpot.files.documents.document import Document
from transpot.results import DocumentFinding

_ADVISORY = ("habit", "consistency")


def findings_by_step(checker: Checker, document: Document) -> Iterator[list[DocumentFinding]]:
    """A step for reading each entry, since all must be read before any is checked, and a step for checking each."""
    units = []
    targets = Targets()
    for unit in document.units(checker.memory.languages):
        units.append(unit)
        targets.add(str(document.path), [unit])
        yield []
    for unit in units:
        yield [_placed(reported) for reported in checker.check(unit, targets)]


def _placed(reported: NamedFinding) -> DocumentFinding:
    finding = reported.finding
    unit = reported.unit
    written_fix = unit.segment().escape(finding.fix) if finding.fix and unit.segment else ""
    span = unit.stretch(finding.span)
    is_advisory = finding.check in _ADVISORY
    return DocumentFinding(finding.check, reported.name, finding.message, span, is_advisory, finding.fix, written_fix)
