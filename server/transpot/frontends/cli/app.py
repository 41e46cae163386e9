"""The commands. Each imports what it alone needs, so that all start quickly."""

import io
import os
import sys
from contextlib import suppress
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from transpot.base.limits import RESULTS
from transpot.base.replacing import DISK_FULL
from transpot.engine.project import Project
from transpot.errors import TranspotError
from transpot.frontends.cli.check_command import checks
from transpot.frontends.cli.console import engine_for, say, settings_here, warn, warn_if_clamped
from transpot.frontends.cli.eval_command import evaluate
from transpot.frontends.cli.file_commands import whole_files
from transpot.frontends.cli.options import (
    METHOD_PANEL,
    FeedbackOption,
    FilterOption,
    JsonOption,
    MergeOption,
    SegmentationOption,
    with_options,
)
from transpot.frontends.cli.server_commands import servers
from transpot.frontends.cli.sketch_commands import sketches
from transpot.frontends.cli.status_command import status
from transpot.frontends.cli.tool_commands import tools
from transpot.frontends.excerpts import counted, one_line
from transpot.reports import CacheEntry
from transpot.results import json_line, plain
from transpot.settings import METHODS, IndexingPolicy, SettingsSource

app = Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.add_typer(checks)
app.add_typer(tools)
app.add_typer(whole_files)
app.add_typer(sketches)
app.add_typer(servers)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"transpot {version('transpot')}")
        raise Exit


@app.callback()
def transpot(
    _: Annotated[bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")] = False,
) -> None:
    """See how a term was translated before. Start with `transpot demo`."""


@app.command()
@with_options
def lookup(
    options: SettingsSource,
    query: Annotated[list[str], Argument(help="A word or a phrase.", show_default=False)],
    as_json: JsonOption = False,
    limit: Annotated[int | None, Option(min=0, help="Translations at most: 10, or with --all any number.")] = None,
    unfolded: Annotated[bool, Option("--all", "-a", help="Show the doubtful translations too.")] = False,
    examples: Annotated[int, Option(min=0, help="Examples for each translation.")] = 3,
    reverse: Annotated[bool, Option("--reverse", "-r", help="Search the target side.")] = False,
    context: Annotated[str, Option(help="The sentence being translated.", show_default=False)] = "",
    syntax: Annotated[str, Option(help="literal, gap ('take ... into account'), regex or cql.")] = "literal",
    method: Annotated[str, Option(help=f"{', '.join(METHODS)} or worm.", rich_help_panel=METHOD_PANEL)] = "best",
    filter_: FilterOption = "none",
    merge: MergeOption = True,
    feedback: FeedbackOption = "none",
    segmentation: SegmentationOption = "default",
) -> None:
    """Show a term's translations, ranked, with examples."""
    from transpot.frontends.cli.report import show

    with engine_for(settings_here(options)) as engine:
        result = engine.lookup(
            " ".join(query),
            limit=(RESULTS if unfolded else 10) if limit is None else limit,
            examples=examples,
            reverse=reverse,
            context=context,
            syntax=syntax,
            method=method,
            filter=filter_,
            merge=merge,
            feedback=feedback,
            segmentation=segmentation,
        )
    warn_if_clamped(result)
    if as_json:
        sys.stdout.write(json_line(plain(result)))
    else:
        show(result, unfolded, reverse)


@app.command()
@with_options
def index(options: SettingsSource) -> None:
    """Build or refresh the index now."""
    with engine_for(settings_here(options), IndexingPolicy.THOROUGH) as engine:
        engine.wait()
        indexed = engine.status()
    contents = f"{counted(indexed.pairs, 'pair')} from {counted(indexed.files, 'file')}"
    terms = f", {counted(indexed.terms, 'glossary term')}" if indexed.terms else ""
    print(f"{contents}{terms}, {indexed.source} → {indexed.target}.")


@app.command()
def cache(
    clear: Annotated[bool, Option("--clear", help="Remove all indexes. They are rebuilt when needed.")] = False,
) -> None:
    """Show the stored indexes, or remove them."""
    contents = Project.cache(clear)
    if clear:
        in_use = f" {len(contents.kept):,} in use stayed." if contents.kept else ""
        size = _megabytes(*contents.removed)
        print(f"Removed {len(contents.removed):,} from {contents.folder}, {size:,.1f} MB.{in_use}")
        return
    print(f"{contents.folder}: {_megabytes(*contents.kept):,.1f} MB")
    for entry in contents.kept:
        print(f"{_megabytes(entry):9,.1f} MB  used {date.fromtimestamp(entry.used)}  {one_line(entry.about)}")


def _megabytes(*entries: CacheEntry) -> float:
    return sum(entry.size for entry in entries) / 2**20


@app.command()
@with_options
def read(
    options: SettingsSource, paths: Annotated[list[str], Argument(metavar="PATH", help="A file, folder or glob.")]
) -> None:
    """Print the pairs as they are understood, one JSON object a line."""
    has_pairs = False
    has_faults = False

    def complain(message: str) -> None:
        nonlocal has_faults
        has_faults = True
        warn(message)

    with engine_for(settings_here(options)) as engine:
        for pair in engine.project.read(paths, complain):
            row = {"source": pair.source, "target": pair.target, "file": pair.file, "line": pair.line}
            if pair.note or any(pair.deprecated):
                row["note"] = pair.note
                row["deprecated"] = pair.deprecated[1]
                row["source_deprecated"] = pair.deprecated[0]
            if pair.needs_review:
                row["needs_review"] = True
            sys.stdout.write(json_line(row))
            has_pairs = True
    if has_faults and not has_pairs:
        raise Exit(2)


app.command()(status)
app.command("eval")(evaluate)


@app.command()
def demo(
    copy: Annotated[Path | None, Option(metavar="FOLDER", help="Also copy the sample to this new folder.")] = None,
) -> None:
    """Show the main job on the bundled sample."""
    from transpot.frontends.cli.demo import run

    run(copy)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        try:
            # Patterns are ours to expand: on Windows the command-line library would do it, and to queries too.
            app(prog_name="transpot", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except TranspotError as error:
        say(f"error: {error}")
        sys.exit(2)
    except BrokenPipeError:
        os._exit(0)
    except OSError as error:
        if error.errno not in DISK_FULL:
            raise
        with suppress(OSError):
            say(f"error: {error.filename or 'the output'} cannot be written ({error.strerror}). Free some space.")
        # At a usual exit, Python would try again to write what is left.
        os._exit(2)
