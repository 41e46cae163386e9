"""Syntax errors and findings as diagnostics.

Documents are checked a little at a time, and only while no request is being served. What needs no index comes first.
"""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lsprotocol import types

from transpot.documents.document import Document
from transpot.errors import TranspotError
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp.protocol import Protocol
from transpot.frontends.lsp.ranges import offsets_in, range_in
from transpot.frontends.lsp.session import Session
from transpot.results import DocumentFinding

# Takes the name of a check or of a finding.
SILENCE = "transpot.silence"
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
# Shorter than a pause between words, and longer than one between keys.
_SECONDS_OF_QUIET = 0.15
# So often it is seen whether an index or a twin has changed. What takes longer than this is shown in two stages.
_SECONDS_BETWEEN_LOOKS = 0.3
_SECONDS_OF_WORK = 0.01
_MOST = 1_000


@dataclass(frozen=True)
class _Checked:
    document: Document
    findings: list[DocumentFinding]
    # All else that the findings rest on. None while those that need an index are of an earlier version.
    version: object = None


class Diagnostics:
    def __init__(self, protocol: Protocol, session: Session) -> None:
        self._protocol = protocol
        self._session = session
        self._checked: dict[str, _Checked] = {}
        self._last_busy = 0.0
        self._changed = asyncio.Event()

    def hold(self) -> None:
        """Tells that the user is at work."""
        self._last_busy = time.monotonic()

    def wake(self) -> None:
        """Tells that a document was opened or changed."""
        self._changed.set()

    async def run(self) -> None:
        while True:
            with suppress(TimeoutError):
                # `wait_for` would lose the cancellation at exit, if that comes together with a change.
                async with asyncio.timeout(_SECONDS_BETWEEN_LOOKS):
                    await self._changed.wait()
            self._changed.clear()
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
                diagnostic = self._protocol.structured(_diagnostics(checked.document, [finding])[0], types.Diagnostic)
                yield from _quick_fixes(uri, checked.document, finding, diagnostic)

    async def _check(self, uri: str) -> None:
        document = self._session.documents.get(uri)
        route = self._session.route(uri)
        if document is None or route is None or not document.has_entries():
            return self.withdraw(uri)
        documents = route.engine.documents
        is_indexed = route.engine.project.is_searchable()
        twin = route.document.source_twin()
        twin_version = self._session.version_of(twin) if twin else None
        version = documents.checks_version(route.reverse, is_indexed), route.document.languages, twin_version
        earlier = self._checked.get(uri)
        if earlier and earlier.document is document and earlier.version == version:
            return
        checks = documents.checks(route.document)
        if not await self._worked_through(uri, document, checks.quick_steps(route.document), None):
            return
        if is_indexed:
            steps = documents.indexed_steps(checks, route.reverse)
            # If the index goes meanwhile, the next one gives another version.
            with suppress(TranspotError):
                if not await self._worked_through(uri, document, steps, checks.findings):
                    return
        self._publish(uri, _Checked(document, await asyncio.to_thread(checks.findings), version))

    async def _worked_through(
        self, uri: str, document: Document, steps: Iterator[None], so_far: Callable[[], list[DocumentFinding]] | None
    ) -> bool:
        """False if the user has changed a document meanwhile. If it takes a while, what is known `so_far` is shown."""
        deadline = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        edits = self._session.edits
        while self._session.documents.get(uri) is document and self._session.edits == edits:
            if so_far and time.monotonic() > deadline:
                self._publish(uri, _Checked(document, so_far()))
                so_far = None
            if (rest := self._last_busy + _SECONDS_OF_QUIET - time.monotonic()) > 0:
                await asyncio.sleep(rest)
            elif await asyncio.to_thread(_work_briefly, steps):
                return True
        return False

    def _publish(self, uri: str, checked: _Checked) -> None:
        """The same are not sent again, since VS Code would drop the quick fixes that it is about to show."""
        if self._session.documents.get(uri) is not checked.document:
            return
        earlier = self._checked.get(uri)
        self._checked[uri] = checked
        if earlier and earlier.document is checked.document and earlier.findings == checked.findings:
            return
        self._send(uri, _gravest(checked))

    def _send(self, uri: str, diagnostics: list[dict[str, object]]) -> None:
        """They are for the document as it is now."""
        version = {"version": self._session.versions[uri]} if uri in self._session.versions else {}
        params = {"uri": uri, "diagnostics": diagnostics, **version}
        self._protocol.notify_plainly(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)


def _gravest(checked: _Checked) -> list[dict[str, object]]:
    """Where there are too many, one more at the top of the document says so."""
    findings = sorted(checked.findings, key=lambda finding: _SEVERITIES[finding.severity])
    if len(findings) <= _MOST:
        return _diagnostics(checked.document, findings)
    message = f"Of {len(findings):,} findings, only the {_MOST - 1:,} gravest are shown. `transpot check` lists all."
    return _diagnostics(checked.document, [DocumentFinding("", "", message, (0, 0), "warning"), *findings[: _MOST - 1]])


def _work_briefly(steps: Iterator[None]) -> bool:
    """Says whether the work has ended."""
    deadline = time.monotonic() + _SECONDS_OF_WORK
    return all(time.monotonic() < deadline for _ in steps)


def _diagnostics(document: Document, findings: Sequence[DocumentFinding]) -> list[dict[str, object]]:
    positions = document.buffer.positions([offset for finding in findings for offset in finding.span])
    ends = ({"line": line, "character": column} for line, column in positions)
    return [
        {
            "range": {"start": start, "end": end},
            "message": one_line(finding.message),
            "severity": _SEVERITIES[finding.severity],
            "source": "transpot",
            **({"code": finding.name} if finding.name else {}),
        }
        for finding, start, end in zip(findings, ends, ends, strict=True)
    ]


def _quick_fixes(
    uri: str, document: Document, finding: DocumentFinding, diagnostic: types.Diagnostic
) -> Iterator[types.CodeAction]:
    kind = types.CodeActionKind.QuickFix
    if finding.fix:
        edits = [types.TextEdit(range_in(document.buffer, *span), text) for span, text in finding.edits]
        edit = types.WorkspaceEdit({uri: edits})
        yield types.CodeAction(one_line(finding.fix), kind, [diagnostic], is_preferred=True, edit=edit)
    if finding.check == "syntax":
        return
    for title, name in (("Silence this finding", finding.name), (f"Turn off the {finding.check} check", finding.check)):
        yield types.CodeAction(title, kind, [diagnostic], command=types.Command(title, SILENCE, arguments=[name]))
