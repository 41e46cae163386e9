"""Checks a document that is open in an editor. Each job comes in small steps, most of them empty."""

from collections.abc import Iterator
from dataclasses import replace

from transpot.assist.checks import entry_checks
from transpot.assist.checks.checker import Checker
from transpot.assist.checks.consistency import Targets
from transpot.assist.checks.findings import Fix
from transpot.assist.checks.silencing import NamedFinding, Silenced
from transpot.files.documents.document import Document
from transpot.files.documents.units import Contents, Unit
from transpot.files.formats.characters import LINE_END
from transpot.files.formats.escaping import Fault
from transpot.results import DocumentFinding
from transpot.text.codes import Replacement
from transpot.text.languages import Languages


def quick_findings(document: Document, languages: Languages, silenced: Silenced) -> Iterator[list[DocumentFinding]]:
    """Those that need no index."""
    contents = Contents()
    yield from ([] for _ in document.read_into(contents, languages))
    if "syntax" not in silenced:
        yield [of_fault(document.buffer.text, fault) for fault in contents.faults]
    for step in entry_checks.findings_by_step(contents.units, languages, silenced):
        yield []
        yield from ([_placed(named)] for named in step)


def findings_by_step(checker: Checker, document: Document) -> Iterator[list[DocumentFinding]]:
    """Those that need the index. All entries must be read before any is checked."""
    contents = Contents()
    yield from ([] for _ in document.read_into(contents, checker.memory.languages))
    targets = Targets()
    targets.add(str(document.path), contents.units)
    for unit in contents.units:
        yield [_placed(named) for named in checker.check(unit, targets)]


def of_fault(text: str, fault: Fault) -> DocumentFinding:
    """It reaches from its place to the end of its line."""
    line_end = LINE_END.search(text, fault.start)
    span = fault.start, line_end.start() if line_end else len(text)
    finding = DocumentFinding("syntax", "syntax", fault.message[0].upper() + fault.message[1:], span, "error")
    if fault.fix is None:
        return finding
    return replace(finding, fix=f"Write it as {fault.fix}", edits=(((fault.start, fault.end), fault.fix),))


def _placed(named: NamedFinding) -> DocumentFinding:
    finding = named.finding
    span = named.unit.stretch(finding.span)
    edits = _written(named.unit, finding.fix) if finding.fix else ()
    title = finding.fix.title if finding.fix and edits else ""
    return DocumentFinding(finding.check, named.name, finding.message, span, finding.severity(), title, edits)


def _written(unit: Unit, fix: Fix) -> tuple[Replacement, ...]:
    """None if an inline code would be lost."""
    assert unit.segment
    if any(start < code.start < end for (start, end), _ in fix.edits for code in unit.codes[1]):
        return ()
    escape = unit.segment().escape
    return tuple((unit.stretch(span), escape(text)) for span, text in fix.edits)
