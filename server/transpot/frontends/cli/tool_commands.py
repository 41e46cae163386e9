"""The commands that put the memory to work."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from transpot.errors import TranspotError, one_of
from transpot.files.exports import alignments, moses_markup, term_lists
from transpot.frontends.cli.console import engine_for, say, settings_here
from transpot.frontends.cli.options import OutputOption, with_options
from transpot.frontends.cli.output import write_bytes
from transpot.frontends.excerpts import counted
from transpot.reports import AlignedDocument
from transpot.settings import SettingsSource

tools = Typer()


def _write(lines: Iterable[str], output: Path | None) -> None:
    """A file is written only once all is ready."""
    write_bytes("".join(lines).encode(errors="replace"), output)


@tools.command()
@with_options
def terms(
    options: SettingsSource,
    document: Annotated[Path | None, Argument(help="List only the terms of this document.")] = None,
    format_: Annotated[str, Option("--format", help="csv, tbx, or moses to mark the document up.")] = "csv",
    limit: Annotated[int, Option(min=0, help="Terms at most.")] = 1000,
    inconsistent: Annotated[bool, Option("--inconsistent", help="Only terms with rival translations.")] = False,
    separator: Annotated[str, Option(help="For CSV. Excel wants ';' where decimals have a comma.")] = ",",
    output: OutputOption = None,
) -> None:
    """Extract a ranked bilingual term list."""
    one_of("--format", format_, ["csv", "tbx", "moses"])
    settings = settings_here(options).without_corpora()
    if format_ == "moses" and not document:
        raise TranspotError("--format moses marks a source text up. Name one, as in `transpot terms new.txt`.")
    if separator not in (",", ";", "\t"):
        raise TranspotError("--separator: give a comma, a semicolon or a tab.")
    with engine_for(settings) as engine:
        if document and format_ == "moses":
            _write(map(moses_markup.as_moses_line, engine.multiwords(document)), output)
            return
        term_list = engine.term_list(document, limit, inconsistent)
    _write(term_lists.as_tbx(term_list) if format_ == "tbx" else term_lists.as_csv(term_list, separator), output)


@tools.command()
@with_options
def align(
    options: SettingsSource,
    source: Annotated[Path, Argument(help="A document, or a folder of them.")],
    target: Annotated[Path, Argument(help="Its translation.")],
    one_per_line: Annotated[bool, Option("--one-per-line", help="Each line is a sentence.")] = False,
    format_: Annotated[str, Option("--format", help="tmx, or beads for sentence numbers.")] = "tmx",
    output: OutputOption = None,
) -> None:
    """Turn a document and its translation into TMX."""
    one_of("--format", format_, ["tmx", "beads"])
    settings = settings_here(options)
    stated_source = settings.source if options.values["from"] else None
    stated_target = settings.target if options.values["to"] else None
    with engine_for(settings) as engine:
        alignment = engine.align((source, target), (stated_source, stated_target), one_per_line)
        if format_ == "beads" and alignment.document_count > 1:
            raise TranspotError("--format beads numbers the sentences of one document. Give two files.")
        documents = list(alignment.documents)
    say(_summary(documents))
    if format_ == "beads":
        _write(alignments.as_beads(documents), output)
    else:
        _write(alignments.as_tmx(documents, alignment.languages), output)


def _summary(documents: Iterable[AlignedDocument]) -> str:
    beads = [bead for document in documents for bead in document.beads]
    paired = [bead for bead in beads if bead.source_numbers and bead.target_numbers]
    doubtful = sum(bead.doubtful for bead in paired)
    alone = counted(len(beads) - len(paired), "sentence")
    return f"{counted(len(paired), 'pair')}, {doubtful:,} doubtful; {alone} without a translation."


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

    from transpot.frontends.web.serving import listening, serve

    with listening(host, port, token) as socket, engine_for(settings_here(options)) as engine:
        serve(engine, socket, token, say)
