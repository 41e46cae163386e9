"""`transpot check`."""

import gc
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from transpot.errors import one_of
from transpot.frontends.cli import check_formats
from transpot.frontends.cli.console import engine_for, say, settings_here
from transpot.frontends.cli.options import with_options
from transpot.frontends.excerpts import counted
from transpot.reports import FileFinding
from transpot.settings import CHECKS, SettingsSource

checks = Typer()
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
# Gravest first.
_SEVERITIES = ["error", "warning", "note"]


@checks.command()
@with_options
def check(
    options: SettingsSource,
    paths: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="Bilingual files, folders or globs. Default: the project.")
    ] = None,
    ignore: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"A finding, or a check: {', '.join(CHECKS)}.")
    ] = None,
    enable: Annotated[list[str] | None, Option(metavar="NAME", help="A check that is off by default: habit.")] = None,
    severity: Annotated[str, Option(help="The least that is reported: error, warning or note.")] = "note",
    format_: Annotated[str, Option("--format", help="text, json, sarif, or github for its annotations.")] = "text",
    dictionary: Annotated[
        list[str] | None, Option(metavar="PATH", help="A Hunspell dictionary, or a folder of them. Repeatable.")
    ] = None,
    thorough: Annotated[bool, Option("--thorough", help="Run all checks, and report what is less sure.")] = False,
) -> None:
    """Find what breaks a program, slips, and wrong terms. The exit status is 1 if there are findings."""
    one_of("--severity", severity, _SEVERITIES)
    one_of("--format", format_, list(check_formats.WRITERS))
    wanted = _SEVERITIES[: _SEVERITIES.index(severity) + 1]
    too_mild = [name for name, kind in CHECKS.items() if kind.severity not in wanted]
    values = {**options.values, "ignore": [*(ignore or ()), *too_mild], "dictionary": dictionary}
    values["enable"] = list(CHECKS) if thorough else enable
    shown: list[FileFinding] = []

    def noted(findings: Iterable[FileFinding]) -> Iterator[FileFinding]:
        for finding in findings:
            if finding.severity in wanted:
                shown.append(finding)
                yield finding

    # Nearly all that is made here lives to the end, so that collecting garbage only takes time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with engine_for(settings_here(replace(options, values=values))) as engine:
        report = engine.documents.check_files(paths or (), thorough)
        for line in check_formats.WRITERS[format_](replace(report, findings=noted(report.findings))):
            print(line, flush=True)
    errors = sum(finding.severity == "error" for finding in shown)
    among_them = f", with {counted(errors, 'error')}" if errors else ""
    say(f"{counted(len(shown), 'finding')} in {counted(report.pairs, 'pair')}{among_them}.")
    if report.faults and all(finding.check == "syntax" for finding in shown):
        raise Exit(2)
    if shown:
        raise Exit(1)
