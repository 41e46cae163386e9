"""The commands. Each imports what it alone needs, so that all start quickly."""

import io
import os
import sys
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from transpot.errors import TranspotError
from transpot.frontends.cli.console import engine_for, say, warn
from transpot.frontends.cli.options import with_options
from transpot.frontends.cli.sketch import sketches
from transpot.frontends.cli.tools import tools
from transpot.frontends.excerpts import counted, one_line
from transpot.results import json_line, plain
from transpot.settings import SettingsSource, resolve
from transpot.spotting.published.by_name import ALIGNERS, FEEDBACKS, FILTERS, METHODS, SEGMENTATIONS, MethodChoice

app = Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.add_typer(tools)
app.add_typer(sketches)


_METHOD = "Method"
_Filter = Annotated[str, Option("--filter", help=f"Drop bad spots: {', '.join(FILTERS)}.", rich_help_panel=_METHOD)]
_Merge = Annotated[bool, Option(help="Merge the variants of a translation.", rich_help_panel=_METHOD)]
_Feedback = Annotated[str, Option(help=f"Relevance feedback: {', '.join(FEEDBACKS)}.", rich_help_panel=_METHOD)]
_Segmentation = Annotated[str, Option(help=f"Chinese words: {', '.join(SEGMENTATIONS)}.", rich_help_panel=_METHOD)]
_Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]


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
    as_json: _Json = False,
    limit: Annotated[int, Option(min=0, help="Translations at most.")] = 10,
    examples: Annotated[int, Option(min=0, help="Examples for each translation.")] = 3,
    reverse: Annotated[bool, Option("--reverse", "-r", help="Search the target side.")] = False,
    context: Annotated[str, Option(help="The sentence being translated.", show_default=False)] = "",
    syntax: Annotated[str, Option(help="literal, gap ('take ... into account'), regex or cql.")] = "literal",
    method: Annotated[str, Option(help=f"{', '.join(METHODS)} or worm.", rich_help_panel=_METHOD)] = "best",
    filter_: _Filter = "none",
    merge: _Merge = True,
    feedback: _Feedback = "none",
    segmentation: _Segmentation = "default",
) -> None:
    """Show a term's translations, ranked, with examples."""
    from transpot.frontends.cli.report import show

    with engine_for(resolve([Path.cwd()], options)) as engine:
        result = engine.lookup(
            " ".join(query),
            limit=limit,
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
    if as_json:
        sys.stdout.write(json_line(plain(result)))
    else:
        show(result)


@app.command()
@with_options
def index(options: SettingsSource) -> None:
    """Build or refresh the index now."""
    with engine_for(resolve([Path.cwd()], options), thorough=True) as engine:
        engine.wait()
        status = engine.status()
    found = f"{counted(status.pairs, 'pair')} from {counted(status.files, 'file')}"
    terms = f", {counted(status.terms, 'glossary term')}" * bool(status.terms)
    print(f"{found}{terms}, {status.source} → {status.target}.")


@app.command()
def cache(
    clear: Annotated[bool, Option("--clear", help="Remove all indexes. They are rebuilt when needed.")] = False,
) -> None:
    """Show the stored indexes, or remove them."""
    from transpot.workspace import cache_folders as cache

    found = cache.listing()
    if clear:
        removed = [cached for cached in found if cache.remove(cached)]
        in_use = f" {len(found) - len(removed):,} in use stayed." * (len(removed) < len(found))
        print(f"Removed {len(removed):,} from {cache.root()}, {sum(c.size for c in removed) / 2**20:,.1f} MB.{in_use}")
        return
    print(f"{cache.root()}: {sum(cached.size for cached in found) / 2**20:,.1f} MB")
    for cached in found:
        print(f"{cached.size / 2**20:9,.1f} MB  used {date.fromtimestamp(cached.used)}  {one_line(cached.about)}")


@app.command()
@with_options
def read(
    options: SettingsSource, paths: Annotated[list[str], Argument(metavar="PATH", help="A file, folder or glob.")]
) -> None:
    """Print the pairs as they are understood, one JSON object a line."""
    from transpot.files.discovery import choosing, finding

    settings = resolve([Path.cwd()], SettingsSource({"memory": paths}, "", Path.cwd()), options)
    settings = replace(settings, glossary=(), source_corpus=(), target_corpus=())
    files = finding.Finder(settings).find(warn)
    if not (inputs := choosing.select(files, choosing.choose(files, settings))):
        raise choosing.nothing_serves(files, settings)
    pairs, faults = 0, 0

    def complain(message: str) -> None:
        nonlocal faults
        faults += 1
        warn(message)

    for file in inputs:
        name = str(file.path.relative_to(Path.cwd()) if file.path.is_relative_to(Path.cwd()) else file.path)
        for pair in file.pairs(complain):
            row = {"source": pair.source, "target": pair.target, "file": name, "line": pair.line}
            if pair.note or any(pair.deprecated):
                row |= {"note": pair.note, "deprecated": pair.deprecated[1], "source_deprecated": pair.deprecated[0]}
            sys.stdout.write(json_line(row))
            pairs += 1
    if faults and not pairs:
        raise Exit(2)


@app.command("eval")
@with_options
def evaluate(
    options: SettingsSource,
    sets: Annotated[list[Path] | None, Argument(metavar="[SET]...", help="Benchmark set files.")] = None,
    terms: Annotated[Path | None, Option(metavar="PATH", help="A term list to look up in your memory.")] = None,
    method: Annotated[list[str] | None, Option(help="Repeatable. Default: all.", rich_help_panel=_METHOD)] = None,
    filter_: _Filter = "none",
    merge: _Merge = True,
    feedback: _Feedback = "none",
    segmentation: _Segmentation = "default",
    cases: Annotated[int, Option(min=0, help="Use an even sample of this many cases. 0 is all.")] = 0,
    as_json: _Json = False,
) -> None:
    """Compare spotting methods on references."""
    from transpot.frontends.cli.evaluate import run

    names = method or (ALIGNERS if feedback == "statistical" else METHODS)
    run(
        options,
        sets or (),
        terms,
        [MethodChoice(name, filter_, merge, feedback, segmentation) for name in names],
        cases,
        as_json,
    )


@app.command()
def demo(
    copy: Annotated[Path | None, Option(metavar="FOLDER", help="Also copy the sample to this new folder.")] = None,
) -> None:
    """Show the main job on the bundled sample."""
    from transpot.frontends.cli.demo import run

    run(copy)


@app.command()
@with_options
def lsp(
    options: SettingsSource,
    _: Annotated[bool, Option("--stdio", hidden=True, help="Editors pass this; it is the only transport.")] = False,
) -> None:
    """Run the language server on standard input and output."""
    from transpot.frontends.lsp.server import serve

    serve(options)


@app.command()
@with_options
def stdio(options: SettingsSource) -> None:
    """Answer JSON-RPC requests, one a line, for other CAT editors."""
    from transpot.base.streams import claim
    from transpot.frontends.jsonrpc.stdio import serve

    streams = claim()
    with engine_for(resolve([Path.cwd()], options)) as engine:
        serve(engine, *streams)
        if engine.status().ready:
            engine.wait()


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        # Patterns are ours to expand: on Windows the command-line library would do it, and to queries too.
        app(prog_name="transpot", windows_expand_args=False)
    except TranspotError as error:
        say(f"error: {error}")
        sys.exit(2)
    except BrokenPipeError:
        os._exit(0)
