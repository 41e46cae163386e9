"""Findings as diagnostics. Documents are checked a little at a time, and only while no request is being served."""

import asyncio
import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from transpot.assist.checks import silencing
from transpot.assist.checks.checker import Checker, Reported, Targets
from transpot.files.documents.document import Document
from transpot.frontends.excerpts import one_line
from transpot.frontends.lsp.session import Session

# Takes the name of a check or of a finding.
SILENCE = "transpot.silence"
_SECONDS_OF_QUIET, _SECONDS_OF_WORK = 0.3, 0.01
_MOST = 1_000


@dataclass(frozen=True)
class _Checked:
    document: Document
    checker: Checker
    found: list[tuple[Reported, types.Diagnostic]]


class Diagnostics:
    def __init__(self, server: LanguageServer, session: Session) -> None:
        self._server, self._session = server, session
        self._checked: dict[str, _Checked] = {}
        self._checkers: list[Checker] = []
        self._busy = 0.0

    def hold(self) -> None:
        """Tells that the user is at work."""
        self._busy = time.monotonic()

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_SECONDS_OF_QUIET)
            for uri in self._checked.keys() - self._session.documents.keys():
                self._publish(uri, self._checked.pop(uri).found[:0])
            for uri in list(self._session.documents):
                try:
                    await self._check(uri)
                except Exception:
                    logging.getLogger(__name__).debug("Checking failed", exc_info=True)

    def actions(self, uri: str, where: types.Range) -> Iterator[types.CodeAction]:
        checked = self._checked.get(uri)
        for reported, diagnostic in (
            checked.found if checked and checked.document is self._session.documents.get(uri) else ()
        ):
            if diagnostic.range.start <= where.end and where.start <= diagnostic.range.end:
                kind, fix, unit = types.CodeActionKind.QuickFix, reported.finding.fix, reported.unit
                if fix and unit.segment:
                    edit = types.WorkspaceEdit({uri: [types.TextEdit(diagnostic.range, unit.segment().escape(fix))]})
                    yield types.CodeAction(f"Replace with “{one_line(fix)}”", kind, [diagnostic], True, edit=edit)
                for title, name in (
                    ("Silence this finding", reported.name),
                    (f"Turn off the {reported.finding.check} check", reported.finding.check),
                ):
                    yield types.CodeAction(
                        title, kind, [diagnostic], command=types.Command(title, SILENCE, arguments=[name])
                    )

    async def _check(self, uri: str) -> None:
        document, engines = self._session.documents.get(uri), self._session.engines
        if (
            not (document and engines and document.is_bilingual())
            or (route := engines.route(document)).engine.is_provisional()
        ):
            return
        memory, ignored = route.engine.memory(route.reverse), silencing.ignored(engines.settings)
        checker = next((own for own in self._checkers if own.memory is memory and own.ignored == ignored), None)
        if checker is None:
            self._checkers = [checker := Checker(memory, ignored), *self._checkers[:1]]
        if (old := self._checked.get(uri)) and old.document is document and old.checker is checker:
            return
        found: list[tuple[Reported, types.Diagnostic]] = []

        def steps() -> Iterator[None]:
            units, targets = [], Targets()
            for unit in document.units(route.languages()):
                units.append(unit)
                targets.add(str(document.path), [unit])
                yield
            for unit in units:
                found.extend(
                    (own, _diagnostic(document, own))
                    for own in islice(checker.check(unit, targets), _MOST - len(found))
                )
                yield

        work = steps()
        while self._session.documents.get(uri) is document:
            if time.monotonic() < self._busy + _SECONDS_OF_QUIET:
                await asyncio.sleep(_SECONDS_OF_QUIET / 3)
            elif await asyncio.to_thread(_advanced, work):
                self._checked[uri] = _Checked(document, checker, found)
                self._publish(uri, found)
                return

    def _publish(self, uri: str, found: list[tuple[Reported, types.Diagnostic]]) -> None:
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, [own for _, own in found]))


def _advanced(work: Iterator[None]) -> bool:
    """Whether the work has ended."""
    end = time.monotonic() + _SECONDS_OF_WORK
    return all(time.monotonic() < end for _ in work)


def _diagnostic(document: Document, reported: Reported) -> types.Diagnostic:
    finding = reported.finding
    ends = (types.Position(*document.buffer.position(at)) for at in reported.unit.stretch(finding.span))
    advisory = finding.check in ("habit", "consistency")
    severity = types.DiagnosticSeverity.Information if advisory else types.DiagnosticSeverity.Warning
    return types.Diagnostic(types.Range(*ends), one_line(finding.message), severity, reported.name, source="transpot")
