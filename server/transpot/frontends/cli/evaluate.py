"""`transpot eval`."""

import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from transpot.base.arrays import evenly
from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.frontends.cli.console import engine_for, warn
from transpot.frontends.excerpts import one_line
from transpot.results import Lookup, json_line
from transpot.settings import SettingsSource, resolve
from transpot.spotting.lookup import Request, translated
from transpot.spotting.method import Search
from transpot.spotting.occurrences import MOST_EXAMINED, find
from transpot.spotting.published.by_name import MethodChoice
from transpot.tools.evaluation import comparison, reference_sets
from transpot.tools.evaluation.reference_sets import LinkedCase, Term


def run(
    options: SettingsSource,
    sets: Sequence[Path],
    terms: Path | None,
    choices: Sequence[MethodChoice],
    most: int,
    as_json: bool,
) -> None:
    if not (sets or terms):
        raise TranspotError("There is nothing to compare with. Give a term list with --terms, or a benchmark set file.")
    if terms:
        with engine_for(resolve([Path.cwd()], options)) as engine:
            cases = reference_sets.read_terms(terms, engine.memory().languages, warn)
            _compare(terms, engine, cases, choices, most, as_json)
    for path in sets:
        found = reference_sets.read_set(path)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            values = {"memory": found.write(Path(name)), "from": found.languages.source, "to": found.languages.target}
            with engine_for(
                resolve(
                    [],
                    SettingsSource(values, f"{path}: ", Path(name)),
                    SettingsSource({"encoder": options.values["encoder"]}, "--", Path.cwd()),
                )
            ) as engine:
                _compare(path, engine, found.cases, choices, most, as_json)


def _compare(
    path: Path,
    engine: Engine,
    cases: Sequence[Term | LinkedCase],
    choices: Sequence[MethodChoice],
    most: int,
    as_json: bool,
) -> None:
    memory = engine.memory()
    cases = [cases[n] for n in evenly(np.arange(len(cases)), most or len(cases))]

    def frequency(text: str) -> int:
        return memory.reversed.counts([reading.key for reading in memory.target.readings(text)] or [""])[-1]

    for number, choice in enumerate(choices):

        def look_up(query: str, choice: MethodChoice = choice) -> Lookup:
            # With no glossary, whose terms would head every method's list.
            own, readings = choice.adjusted(memory), memory.source.readings(query)
            search = Search(own, readings, *(find(own, readings) if readings else ([], 0)))
            return translated(search, query, Request(MOST_EXAMINED, MOST_EXAMINED, method=choice.judge()), {})

        figures = comparison.score(cases, look_up, frequency, memory.target)
        if not figures:
            raise TranspotError(f"{path}: none of its terms is in the memory. Check the languages and --memory.")
        if as_json:
            sys.stdout.write(json_line({"references": str(path), "cases": len(cases), **asdict(choice), **figures}))
            continue
        if not number:
            print(
                f"{one_line(str(path))}: {len(cases):,} cases\n{'method':13}"
                + "".join(f"{name:>7}" for name in figures)
            )
        print(f"{choice.method:13}" + "".join(f"{value:7.1f}" for value in figures.values()), flush=True)
