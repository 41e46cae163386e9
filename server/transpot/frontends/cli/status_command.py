"""`transpot status`: what a folder holds, and what is passed over in it."""

import sys
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Annotated

from typer import Option

from transpot.errors import printable
from transpot.frontends.cli.console import engine_for, settings_here, warn
from transpot.frontends.cli.options import JsonOption, with_options
from transpot.frontends.excerpts import counted, one_line
from transpot.results import Survey, json_line, plain
from transpot.settings import SettingsSource

_FILES_SHOWN = 10
_WIDTH = 100


@with_options
def status(
    options: SettingsSource,
    as_json: JsonOption = False,
    everything: Annotated[bool, Option("--all", "-a", help="Name every file, however many there are.")] = False,
) -> None:
    """Show the language pairs, the files that are read, and those that are passed over. No index is built."""
    with engine_for(settings_here(options)) as engine:
        survey = engine.project.survey()
    for warning in survey.warnings:
        warn(warning)
    if as_json:
        sys.stdout.write(json_line(plain(survey)))
    else:
        print(printable("\n".join(_lines(survey, everything))))


def _lines(survey: Survey, everything: bool) -> Iterator[str]:
    yield survey.message or f"Languages: {survey.source} → {survey.target}"
    if len(survey.language_pairs) > 1:
        yield "\nLanguage pairs, with their files:"
        for source, pairs in groupby(survey.language_pairs, key=lambda pair: pair.source):
            targets = ", ".join(f"{pair.target}\0({pair.files:,})" for pair in pairs)
            wrapped = textwrap.fill(
                targets, _WIDTH, initial_indent=f"  {source} → ", subsequent_indent="    ", break_on_hyphens=False
            )
            yield wrapped.replace("\0", " ")
    if survey.read:
        yield "\nFound:" if survey.message else "\nRead:"
    by_kind = sorted(survey.read, key=lambda file: (file.role != "memory", file.role, file.format))
    for (role, format_), files in groupby(by_kind, key=lambda file: (file.role, file.format)):
        yield from _group(f"{format_}, as {role}", [file.file for file in files], everything)
    if survey.passed_over:
        yield "\nPassed over:"
    for reason, passed in groupby(survey.passed_over, key=lambda file: file.reason):
        yield from _group(reason[:1].upper() + reason[1:], [file.file for file in passed], everything)


def _group(title: str, names: Sequence[str], everything: bool) -> Iterator[str]:
    shown = names if everything or len(names) <= _FILES_SHOWN + 1 else names[:_FILES_SHOWN]
    yield f"  {one_line(title)}:"
    yield from (f"    {one_line(name)}" for name in shown)
    if len(shown) < len(names):
        yield f"    and {counted(len(names) - len(shown), 'more file')}, which --all names"
