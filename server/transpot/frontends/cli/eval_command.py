"""`transpot eval`."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from transpot.errors import TranspotError, one_of
from transpot.frontends.cli.console import engine_for, settings_here
from transpot.frontends.cli.options import (
    METHOD_PANEL,
    FeedbackOption,
    FilterOption,
    JsonOption,
    MergeOption,
    SegmentationOption,
    with_options,
)
from transpot.frontends.excerpts import one_line
from transpot.reports import MethodScore
from transpot.results import json_line
from transpot.settings import ALIGNERS, METHODS, QUERY_KINDS, MethodChoice, SettingsSource, resolve


@with_options
def evaluate(
    options: SettingsSource,
    sets: Annotated[list[Path] | None, Argument(metavar="[SET]...", help="Benchmark set files.")] = None,
    terms: Annotated[Path | None, Option(metavar="PATH", help="A term list to look up in your memory.")] = None,
    method: Annotated[list[str] | None, Option(help="Repeatable. Default: all.", rich_help_panel=METHOD_PANEL)] = None,
    filter_: FilterOption = "none",
    merge: MergeOption = True,
    feedback: FeedbackOption = "none",
    segmentation: SegmentationOption = "default",
    cases: Annotated[int, Option(min=0, help="Use an even sample of this many cases. 0 is all.")] = 0,
    queries: Annotated[str, Option(help="all, rare (up to 10 occurrences) or frequent.")] = "all",
    as_json: JsonOption = False,
) -> None:
    """Compare spotting methods on references."""
    names = method or (ALIGNERS if feedback == "statistical" else METHODS)
    choices = [MethodChoice(name, filter_, merge, feedback, segmentation) for name in names]
    one_of("--queries", queries, QUERY_KINDS)
    if not (sets or terms):
        raise TranspotError("There is nothing to compare with. Give a term list with --terms, or a benchmark set file.")
    show = _show_json if as_json else _show_table
    if terms:
        with engine_for(settings_here(options)) as engine:
            show(terms, choices, engine.evaluate_terms(terms, choices, cases, queries))
    # A set brings its own memory and languages, so no other setting counts.
    only_encoder = replace(options, values={"encoder": options.values["encoder"]})
    for path in sets or ():
        with engine_for(resolve([], only_encoder)) as engine:
            show(path, choices, engine.project.evaluate_set(path, choices, cases, queries))


def _show_json(path: Path, choices: Sequence[MethodChoice], scores: Iterable[MethodScore]) -> None:
    for choice, score in zip(choices, scores, strict=True):
        sys.stdout.write(json_line({"references": str(path), "cases": score.cases, **asdict(choice), **score.figures}))


def _show_table(path: Path, choices: Sequence[MethodChoice], scores: Iterable[MethodScore]) -> None:
    for row, (choice, score) in enumerate(zip(choices, scores, strict=True)):
        if row == 0:
            print(f"{one_line(str(path))}: {score.cases:,} cases")
            print(f"{'method':13}" + "".join(f"{name:>7}" for name in score.figures))
        print(f"{choice.method:13}" + "".join(f"{value:7.1f}" for value in score.figures.values()), flush=True)
