"""The commands that put the memory to work."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from transpot.errors import TranspotError
from transpot.exports import alignments, moses_markup, term_lists
from transpot.exports.output import chosen_format, refuse_an_input, refuse_translations, write_table, write_text
from transpot.frontends.cli.console import engine_for, say, settings_here, warn, warn_if_clamped
from transpot.frontends.cli.options import ForceOption, OutputOption, with_options
from transpot.frontends.excerpts import counted
from transpot.reports import AlignedDocument
from transpot.settings import SettingsSource

tools = Typer()

# Each format with the extensions that choose it. The first is the default.
_TABLES = {"csv": [".csv"], "tsv": [".tsv", ".tab"], "xlsx": [".xlsx"]}
_TERM_FORMATS = {**_TABLES, "tbx": [".tbx", ".xml"], "moses": []}
_ALIGNMENT_FORMATS = {"tmx": [".tmx", ".xml"], **_TABLES, "beads": [".jsonl", ".json"]}


def _format_option(formats: str, default: str) -> Any:
    return Option("--format", help=f"{formats}. Default: by the output's extension, or else {default}.")


@tools.command()
@with_options
def terms(
    options: SettingsSource,
    document: Annotated[Path | None, Argument(help="List only the terms of this document.")] = None,
    format_: Annotated[str | None, _format_option("csv, tsv, xlsx, tbx, or moses to mark a text up", "csv")] = None,
    limit: Annotated[int, Option(min=0, help="Terms at most.")] = 1000,
    inconsistent: Annotated[bool, Option("--inconsistent", help="Only terms with rival translations.")] = False,
    separator: Annotated[str | None, Option(help="For CSV. Excel wants ';' where decimals have a comma.")] = None,
    method: Annotated[str, Option(help="For moses: the spotting method, such as ncf.")] = "best",
    output: OutputOption = None,
    force: ForceOption = False,
) -> None:
    """Extract a ranked bilingual term list."""
    settings = settings_here(options)
    refuse_an_input(output, settings, [document] if document else [])
    format_ = chosen_format(format_, output, _TERM_FORMATS)
    refuse_translations(output, force)
    if format_ == "moses" and not document:
        raise TranspotError("--format moses marks a source text up. Name one, as in `transpot terms new.txt`.")
    if format_ != "moses" and method != "best":
        raise TranspotError("--method: a term list is made by the default method. Add --format moses, or leave it out.")
    if separator not in (None, ",", ";", "\t"):
        raise TranspotError("--separator: give a comma, a semicolon or a tab.")
    with engine_for(settings.without_corpora().without_references()) as engine:
        if document and format_ == "moses":
            write_text(map(moses_markup.as_moses_line, engine.multiwords(document, method)), output, warn)
            return
        term_list = engine.term_list(document, limit, inconsistent)
    warn_if_clamped(term_list)
    if format_ == "tbx":
        write_text(term_lists.as_tbx(term_list), output, warn, term_list.languages)
    else:
        write_table(term_lists.as_rows(term_list), format_, output, warn, term_list.languages, separator)


@tools.command()
@with_options
def align(
    options: SettingsSource,
    source: Annotated[Path, Argument(help="A document, or a folder of them.")],
    target: Annotated[Path, Argument(help="Its translation.")],
    one_per_line: Annotated[bool, Option("--one-per-line", help="Each line is a sentence.")] = False,
    format_: Annotated[str | None, _format_option("tmx, csv, tsv, xlsx, or beads for sentence numbers", "tmx")] = None,
    output: OutputOption = None,
    force: ForceOption = False,
) -> None:
    """Turn a document and its translation into TMX."""
    settings = settings_here(options)
    # The folder's own files are read only if they are named.
    refuse_an_input(output, replace(settings, folders=()), [source, target])
    format_ = chosen_format(format_, output, _ALIGNMENT_FORMATS)
    refuse_translations(output, force)
    stated_source = settings.source if options.values["from"] else None
    stated_target = settings.target if options.values["to"] else None
    with engine_for(settings) as engine:
        alignment = engine.project.align((source, target), (stated_source, stated_target), one_per_line)
        if format_ == "beads" and alignment.document_count > 1:
            raise TranspotError("--format beads numbers the sentences of one document. Give two files.")
        documents = list(alignment.documents)
    say(_summary(documents))
    if format_ == "beads":
        write_text(alignments.as_beads(documents), output, warn)
    elif format_ == "tmx":
        write_text(alignments.as_tmx(documents, alignment.languages), output, warn, alignment.languages)
    else:
        write_table(alignments.as_table(documents, alignment.languages), format_, output, warn, alignment.languages)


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
