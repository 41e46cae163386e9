"""The commands that match a whole file."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from transpot.base.replacing import content_of
from transpot.errors import TranspotError
from transpot.exports.output import refuse_an_input, refuse_another_format, refuse_translations, write_bytes
from transpot.frontends.cli.console import engine_for, say, settings_here
from transpot.frontends.cli.options import ForceOption, JsonOption, OutputOption, with_options
from transpot.frontends.excerpts import one_line, pretranslation_summary
from transpot.reports import Analysis, BandCount
from transpot.results import json_line, plain
from transpot.settings import SettingsSource, absolute
from transpot.text.languages import UNKNOWN

whole_files = Typer()

_LEAST_HELP = "The least match to take as a draft. Default: 70. A format that cannot mark drafts gets none."


@whole_files.command()
@with_options
def pretranslate(
    options: SettingsSource,
    file: Annotated[Path, Argument(help="A catalogue, a locale file or subtitles.", show_default=False)],
    min_score: Annotated[int | None, Option(min=1, max=100, metavar="N", help=_LEAST_HELP)] = None,
    output: OutputOption = None,
    in_place: Annotated[bool, Option("--in-place", help="Change the file itself.")] = False,
    force: ForceOption = False,
) -> None:
    """Fill a file's empty targets from matches. The result goes to standard output unless told."""
    if output and in_place:
        raise TranspotError("Give --output or --in-place, not both.")
    settings = settings_here(options)
    before = content_of(file) if in_place else None
    if not in_place:
        refuse_an_input(output, settings.for_documents([absolute(file)]), [file], ", or give --in-place")
        refuse_another_format(file, output)
        refuse_translations(output, force)
    with engine_for(settings) as engine:
        result, data = engine.documents.pretranslate_file(file, min_score)
    if result.filled or not in_place:
        write_bytes(data, file if in_place else output, before)
    say("\n  ".join(pretranslation_summary(result)))


@whole_files.command()
@with_options
def analyze(
    options: SettingsSource,
    paths: Annotated[list[str], Argument(metavar="FILE...", help="Files or globs, bilingual or not.")],
    as_json: JsonOption = False,
) -> None:
    """Count segments and words by match band, for a quote."""
    with engine_for(settings_here(options)) as engine:
        result = engine.documents.analyze_files(paths)
    if as_json:
        sys.stdout.write(json_line(plain(result)))
        return
    if len(result.files) > 1:
        for file in result.files:
            print(_table(file.file, file.bands, file.total, file.translated, result) + "\n")
    title = f"All {len(result.files):,} files" if len(result.files) > 1 else result.files[0].file
    print(_table(title, result.bands, result.total, result.translated, result))


def _table(title: str, bands: Sequence[BandCount], total: BandCount, translated: BandCount, whole: Analysis) -> str:
    """The share is of the unit that the source's script is charged by."""
    lines = [one_line(title if whole.target == UNKNOWN else f"{title}, {whole.source} → {whole.target}")]
    lines.append(f"{'':12}{'segments':>10}{'words':>10}{'characters':>12}  share of {whole.unit}")
    for count in (*bands, total):
        share = getattr(count, whole.unit) / max(getattr(total, whole.unit), 1)
        lines.append(f"{_figures(count)}  {share:6.1%}")
    if translated.segments:
        lines.append(f"{_figures(translated)}  not counted")
    return "\n".join(lines)


def _figures(count: BandCount) -> str:
    return f"{count.band:12}{count.segments:10,}{count.words:10,}{count.characters:12,}"
