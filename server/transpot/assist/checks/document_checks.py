"""Checks a document that is open in an editor."""

from collections.abc import Collection, Iterator

from transpot.assist.checks.checker import Checker, NamedFinding, Targets, check_without_index
from transpot.files.documents.document import Document
from transpot.results import DocumentFinding
from transpot.text.languages import Languages

_ADVISORY = ("habit", "consistency")
_WITH_INDEX = ("glossary", "deprecated", *_ADVISORY)


def quick_findings(
    document: Document, languages: Languages, ignored: Collection[str]
) -> Iterator[list[DocumentFinding]]:
    """Those that need no index, with a step for each entry."""
    for unit in document.units(languages):
        yield [_placed(reported) for reported in check_without_index(unit, ignored)]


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
    needs_index = finding.check in _WITH_INDEX
    return DocumentFinding(
        finding.check, reported.name, finding.message, span, is_advisory, finding.fix, written_fix, needs_index
    )
