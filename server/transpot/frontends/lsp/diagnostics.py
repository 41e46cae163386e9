"""Syntax errors and findings as diagnostics.

Documents are checked a little at a time, and only while no request is being served. What needs no index comes first.
"""

import asyncio
import logging
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.errors import TranspotError
from transpot.files.documents.document import Document
from transpot.files.documents.versions import difference
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp.ranges import offsets_in, range_in
from transpot.frontends.lsp.session import Session
from transpot.results import DocumentFinding
from transpot.settings import CHECKS

# Takes the name of a check or of a finding.
SILENCE = "transpot.silence"
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_SECONDS_OF_QUIET = 0.3
_SECONDS_OF_WORK = 0.01
_MOST = 1_000


@dataclass(frozen=True)
class _Checked:
    document: Document
    findings: list[DocumentFinding]
    # All else that the findings rest on. None while those that need an index are of an earlier version.
    version: object = None


class Diagnostics:
    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._server = server
        self._session = session
        self._checked: dict[str, _Checked] = {}
        self._last_busy = 0.0

    def hold(self) -> None:
        """Tells that the user is at work."""
        self._last_busy = time.monotonic()

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_SECONDS_OF_QUIET)
            for uri in self._session.latest_first():
                try:
                    await self._check(uri)
                except Exception:
                    logging.getLogger(__name__).debug("Checking failed", exc_info=True)
                    self.withdraw(uri)

    def withdraw(self, uri: str) -> None:
        if self._checked.pop(uri, None):
            self._send(uri, [])

    def actions(self, uri: str, where: types.Range) -> Iterator[types.CodeAction]:
        checked = self._checked.get(uri)
        if checked is None or checked.document is not self._session.documents.get(uri):
            return
        start, end = offsets_in(checked.document.buffer, where)
        for finding in checked.findings:
            if finding.span[0] <= end and start <= finding.span[1]:
                yield from _quick_fixes(uri, checked.document, finding)

    async def _check(self, uri: str) -> None:
        document = self._session.documents.get(uri)
        route = self._session.route(uri)
        if document is None or route is None or not document.has_entries():
            return self.withdraw(uri)
        engine = route.engine
        is_indexed = engine.is_searchable()
        twin = document.source_twin(route.languages)
        twin_version = self._session.version_of(twin) if twin else None
        version = engine.checks_version(route.reverse, is_indexed), route.languages, twin_version
        earlier = self._checked.get(uri)
        if earlier and earlier.document is document and earlier.version == version:
            return

        quick = await self._gathered(uri, document, engine.check_without_index(document, route.languages), None)
        if quick is None:
            return
        if not is_indexed:
            return self._publish(uri, _Checked(document, quick, version))
        interim = _Checked(document, quick + (_carried_over(earlier, document) if earlier else []))
        try:
            findings = await self._gathered(uri, document, engine.check_document(document, route.reverse), interim)
        except TranspotError:
            # The index is gone, and the next one gives another version.
            findings = []
        if findings is not None and self._session.documents.get(uri) is document:
            self._publish(uri, _Checked(document, quick + findings, version))

    async def _gathered(
        self, uri: str, document: Document, steps: Iterator[list[DocumentFinding]], interim: _Checked | None
    ) -> list[DocumentFinding] | None:
        """None if the user has changed a document meanwhile. If it takes a while, `interim` is shown first."""
        findings: list[DocumentFinding] = []
        deadline = time.monotonic() + _SECONDS_OF_QUIET
        edits = self._session.edits
        while self._session.documents.get(uri) is document and self._session.edits == edits:
            if interim and time.monotonic() > deadline:
                self._publish(uri, interim)
                interim = None
            if time.monotonic() < self._last_busy + _SECONDS_OF_QUIET:
                await asyncio.sleep(_SECONDS_OF_QUIET / 3)
            elif await asyncio.to_thread(_work_briefly, steps, findings):
                return findings if self._session.documents.get(uri) is document else None
        return None

    def _publish(self, uri: str, checked: _Checked) -> None:
        """The same are not sent again, since VS Code would drop the quick fixes that it is about to show."""
        earlier = self._checked.get(uri)
        self._checked[uri] = checked
        if earlier and earlier.document is checked.document and earlier.findings == checked.findings:
            return
        self._send(uri, _gravest(checked))

    def _send(self, uri: str, diagnostics: list[types.Diagnostic]) -> None:
        """They are for the document as it is now."""
        version = self._session.versions.get(uri)
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, version))


def _gravest(checked: _Checked) -> list[types.Diagnostic]:
    """Where there are too many, one more at the top of the document says so."""
    findings = sorted(checked.findings, key=lambda finding: _SEVERITIES[finding.severity])
    if len(findings) <= _MOST:
        return [_diagnostic(checked.document, finding) for finding in findings]
    shown = [_diagnostic(checked.document, finding) for finding in findings[: _MOST - 1]]
    message = f"Of {len(findings):,} findings, only the {len(shown):,} gravest are shown. `transpot check` lists all."
    top = range_in(checked.document.buffer, 0, 0)
    return [types.Diagnostic(top, message, types.DiagnosticSeverity.Warning, source="transpot"), *shown]


def _carried_over(earlier: _Checked, document: Document) -> list[DocumentFinding]:
    """The findings that need an index, but for those in the text that has changed."""
    change = difference(earlier.document.buffer.text, document.buffer.text)
    growth = len(change.text) - (change.end - change.start)
    slow = [finding for finding in earlier.findings if CHECKS[finding.check].needs_index]
    before = [finding for finding in slow if finding.span[1] < change.start]
    after = (finding for finding in slow if finding.span[0] > change.end)
    return before + [_moved(finding, growth) for finding in after]


def _moved(finding: DocumentFinding, by: int) -> DocumentFinding:
    edits = tuple(((start + by, end + by), text) for (start, end), text in finding.edits)
    return replace(finding, span=(finding.span[0] + by, finding.span[1] + by), edits=edits)


def _work_briefly(steps: Iterator[Sequence[DocumentFinding]], findings: list[DocumentFinding]) -> bool:
    """Adds to `findings`. Whether the work has ended."""
    deadline = time.monotonic() + _SECONDS_OF_WORK
    for step in steps:
        findings += step
        if time.monotonic() >= deadline:
            return False
    return True


def _diagnostic(document: Document, finding: DocumentFinding) -> types.Diagnostic:
    severity = _SEVERITIES[finding.severity]
    where = range_in(document.buffer, *finding.span)
    return types.Diagnostic(where, one_line(finding.message), severity, finding.name, source="transpot")


def _quick_fixes(uri: str, document: Document, finding: DocumentFinding) -> Iterator[types.CodeAction]:
    kind = types.CodeActionKind.QuickFix
    diagnostic = _diagnostic(document, finding)
    if finding.fix:
        edits = [types.TextEdit(range_in(document.buffer, *span), text) for span, text in finding.edits]
        edit = types.WorkspaceEdit({uri: edits})
        yield types.CodeAction(one_line(finding.fix), kind, [diagnostic], is_preferred=True, edit=edit)
    if finding.check == "syntax":
        return
    for title, name in (("Silence this finding", finding.name), (f"Turn off the {finding.check} check", finding.check)):
        yield types.CodeAction(title, kind, [diagnostic], command=types.Command(title, SILENCE, arguments=[name]))
