"""The commands that put the memory to work. Each imports what it alone needs."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from transpot.errors import TranspotError, one_of
from transpot.frontends.cli.options import with_options
from transpot.settings import CHECKS, SettingsSource, resolve

tools = Typer()

_Output = Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write to this file.")]


def _write(lines: Iterable[str], output: Path | None) -> None:
    """As bytes, so that Windows leaves the line ends alone. A file is written only once all is ready."""
    data = "".join(lines).encode(errors="replace")
    if output is None:
        sys.stdout.buffer.write(data)
        return
    try:
        output.write_bytes(data)
    except OSError as error:
        raise TranspotError(f"{output}: it cannot be written ({error.strerror}). Close it in other programs.") from None


@tools.command()
@with_options
def check(
    options: SettingsSource,
    paths: Annotated[list[str], Argument(metavar="FILE...", help="Bilingual files, folders or globs.")],
    ignore: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"A finding, or a check: {', '.join(CHECKS)}.")
    ] = None,
    thorough: Annotated[bool, Option("--thorough", help="Also report weaker breaks of habit.")] = False,
) -> None:
    """Check terminology and consistency. The exit status is 1 if there are findings."""
    from transpot.frontends.cli.check import run

    raise Exit(run(replace(options, values={**options.values, "ignore": ignore}), paths, thorough))


@tools.command()
@with_options
def terms(
    options: SettingsSource,
    document: Annotated[Path | None, Argument(help="List only the terms of this document.")] = None,
    format_: Annotated[str, Option("--format", help="csv, tbx, or moses to mark the document up.")] = "csv",
    limit: Annotated[int, Option(min=0, help="Terms at most.")] = 1000,
    inconsistent: Annotated[bool, Option("--inconsistent", help="Only terms with rival translations.")] = False,
    separator: Annotated[str, Option(help="For CSV. Excel wants ';' where decimals have a comma.")] = ",",
    output: _Output = None,
) -> None:
    """Extract a ranked bilingual term list."""
    from transpot.frontends.cli.extract import lines

    one_of("--format", format_, ["csv", "tbx", "moses"])
    settings = replace(resolve([Path.cwd()], options), source_corpus=(), target_corpus=())
    _write(lines(settings, document, format_, limit, inconsistent, separator), output)


@tools.command()
@with_options
def align(
    options: SettingsSource,
    source: Annotated[Path, Argument(help="A document, or a folder of them.")],
    target: Annotated[Path, Argument(help="Its translation.")],
    one_per_line: Annotated[bool, Option("--one-per-line", help="Each line is a sentence.")] = False,
    format_: Annotated[str, Option("--format", help="tmx, or beads for sentence numbers.")] = "tmx",
    output: _Output = None,
) -> None:
    """Turn a document and its translation into TMX."""
    from transpot.frontends.cli.align import lines

    one_of("--format", format_, ["tmx", "beads"])
    _write(lines(options, (source, target), one_per_line, format_ == "beads"), output)


@tools.command()
@with_options
def web(
    options: SettingsSource,
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free one.")] = 8484,
    host: Annotated[str, Option(help="Any address but loopback needs a token.")] = "127.0.0.1",
    token: Annotated[
        str, Option(envvar="TRANSPOT_TOKEN", help="A secret that each request must show.", show_default=False)
    ] = "",
) -> None:
    """Serve the concordance page, the HTTP interface and amaGama."""
    from transpot.frontends.cli.console import engine_for, say
    from transpot.frontends.web.serving import listening, serve

    with listening(host, port, token) as socket, engine_for(resolve([Path.cwd()], options)) as engine:
        serve(engine, socket, token, say)
