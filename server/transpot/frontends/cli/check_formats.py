"""The findings of `transpot check`, for people and for other programs."""

from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

from transpot.errors import printable
from transpot.frontends.excerpts import one_line
from transpot.reports import CheckReport, FileFinding
from transpot.results import json_line, plain
from transpot.settings import CHECKS

_IN_A_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_A_PROPERTY = _IN_A_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def _as_text(report: CheckReport) -> Iterator[str]:
    for finding in report.findings:
        mark = "error: " if finding.severity == "error" else ""
        yield one_line(f"{finding.file}:{finding.line}:{finding.column}: {mark}{finding.message} [{finding.name}]")


def _as_json(report: CheckReport) -> Iterator[str]:
    yield json_line({"pairs": report.pairs, "findings": plain(list(report.findings)), "faults": report.faults}).rstrip()


def _for_github(report: CheckReport) -> Iterator[str]:
    """Workflow commands. GitHub refuses columns for a finding of several lines."""
    for fault in report.faults:
        yield f"::error title=Transpot::{one_line(fault).translate(_IN_A_MESSAGE)}"
    for finding in report.findings:
        properties = {"file": Path(finding.file).as_posix(), "line": finding.line, "endLine": finding.end_line}
        if finding.line == finding.end_line:
            properties |= {"col": finding.column, "endColumn": finding.end_column}
        properties["title"] = finding.name
        listed = ",".join(
            f"{name}={printable(str(value)).translate(_IN_A_PROPERTY)}" for name, value in properties.items()
        )
        level = "notice" if finding.severity == "note" else finding.severity
        yield f"::{level} {listed}::{one_line(finding.message).translate(_IN_A_MESSAGE)}"


def _as_sarif(report: CheckReport) -> Iterator[str]:
    """SARIF 2.1.0."""
    rules = [
        {"id": name, "shortDescription": {"text": check.finds}, "defaultConfiguration": {"level": check.severity}}
        for name, check in CHECKS.items()
    ]
    notifications = [{"level": "error", "message": _sarif_message(fault)} for fault in report.faults]
    run = {
        "tool": {"driver": {"name": "Transpot", "version": version("transpot"), "rules": rules}},
        "invocations": [{"executionSuccessful": not report.faults, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "results": [_sarif_result(finding) for finding in report.findings],
    }
    schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
    yield json_line({"$schema": schema, "version": "2.1.0", "runs": [run]}).rstrip()


def _sarif_result(finding: FileFinding) -> dict[str, object]:
    path = Path(finding.file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    region = {"startLine": finding.line, "startColumn": finding.column}
    region |= {"endLine": finding.end_line, "endColumn": finding.end_column}
    return {
        "ruleId": finding.check,
        "level": finding.severity,
        "message": _sarif_message(finding.message),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
        "properties": {"name": finding.name},
    }


def _sarif_message(text: str) -> dict[str, str]:
    """Braces would be placeholders (3.11.5), and brackets before a parenthesis a link (3.11.6)."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "\\](")}


# By name. Each gives lines.
WRITERS: dict[str, Callable[[CheckReport], Iterator[str]]] = {
    "text": _as_text,
    "json": _as_json,
    "sarif": _as_sarif,
    "github": _for_github,
}
