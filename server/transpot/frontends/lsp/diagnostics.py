"""Findings as diagnostics. Documents are checked a little at a time, and only while no request is being served."""

import asyncio
import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.files.documents.document import Document
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp.ranges import range_in
from transpot.frontends.lsp.session import Session
from transpot.results import DocumentFinding

# Takes the name of a check or of a finding.
SILENCE = "transpot.silence"
_SECONDS_OF_QUIET = 0.3
_SECONDS_OF_WORK = 0.01
_MOST = 1_000


@dataclass(frozen=True)
class _Checked:
    document: Document
    # See `Engine.checks_version`.
    version: object
    findings: list[DocumentFinding]
    diagnostics: list[types.Diagnostic]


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
            for closed in self._checked.keys() - self._session.documents.keys():
                del self._checked[closed]
                self._publish(closed, [])
            for uri in list(self._session.documents):
                try:
                    await self._check(uri)
                except Exception:
                    logging.getLogger(__name__).debug("Checking failed", exc_info=True)

    def actions(self, uri: str, where: types.Range) -> Iterator[types.CodeAction]:
        checked = self._checked.get(uri)
        if checked is None or checked.document is not self._session.documents.get(uri):
            return
        for finding, diagnostic in zip(checked.findings, checked.diagnostics, strict=True):
            if diagnostic.range.start <= where.end and where.start <= diagnostic.range.end:
                yield from _quick_fixes(uri, finding, diagnostic)

    async def _check(self, uri: str) -> None:
        document = self._session.documents.get(uri)
        if document is None or self._session.engines is None or not document.has_entries():
            return
        route = self._session.engines.route(document)
        if route.engine.is_provisional():
            return
        version = route.engine.checks_version(route.reverse)
        earlier = self._checked.get(uri)
        if earlier and earlier.document is document and earlier.version is version:
            return

        checked = _Checked(document, version, [], [])
        steps = route.engine.check_document(document, route.reverse)
        while self._session.documents.get(uri) is document:
            if time.monotonic() < self._last_busy + _SECONDS_OF_QUIET:
                await asyncio.sleep(_SECONDS_OF_QUIET / 3)
                continue
            has_ended = await asyncio.to_thread(_work_briefly, steps, checked)
            if has_ended:
                self._checked[uri] = checked
                self._publish(uri, checked.diagnostics)
                return

    def _publish(self, uri: str, diagnostics: list[types.Diagnostic]) -> None:
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics))


def _work_briefly(steps: Iterator[list[DocumentFinding]], checked: _Checked) -> bool:
    """Adds to `checked`. Whether the work has ended."""
    deadline = time.monotonic() + _SECONDS_OF_WORK
    for findings in steps:
        for finding in findings:
            checked.findings.append(finding)
            checked.diagnostics.append(_diagnostic(checked.document, finding))
            if len(checked.findings) == _MOST:
                return True
        if time.monotonic() >= deadline:
            return False
    return True


def _diagnostic(document: Document, finding: DocumentFinding) -> types.Diagnostic:
    severity = types.DiagnosticSeverity.Information if finding.is_advisory else types.DiagnosticSeverity.Warning
    where = range_in(document.buffer, *finding.span)
    return types.Diagnostic(where, one_line(finding.message), severity, finding.name, source="transpot")


def _quick_fixes(uri: str, finding: DocumentFinding, diagnostic: types.Diagnostic) -> Iterator[types.CodeAction]:
    kind = types.CodeActionKind.QuickFix
    if finding.fix:
        title = f"Replace with “{one_line(finding.fix)}”"
        edit = types.WorkspaceEdit({uri: [types.TextEdit(diagnostic.range, finding.written_fix)]})
        yield types.CodeAction(title, kind, [diagnostic], is_preferred=True, edit=edit)
    for title, name in (("Silence this finding", finding.name), (f"Turn off the {finding.check} check", finding.check)):
        yield types.CodeAction(title, kind, [diagnostic], command=types.Command(title, SILENCE, arguments=[name]))
