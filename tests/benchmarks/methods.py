"""Prints the tables of docs/methods.md: each method and stage, as means over benchmark sets.

python tests/benchmarks/methods.py CASES SET.json.xz...
"""

import sys
import tempfile
from collections import defaultdict
from dataclasses import asdict
from functools import partial
from pathlib import Path

import numpy as np

import transpot
from transpot.base.arrays import evenly
from transpot.settings import METHODS, SEGMENTATIONS, MethodChoice
from transpot.tools.evaluation import comparison
from transpot.tools.evaluation.reference_sets import LinkedCase, read_set

FEWEST_CASES = 20
STAGES = {"merge": [False], "filter": ["function-words", "learned"], "feedback": ["procedural", "statistical"]}
CHOICES = {method: MethodChoice(method) for method in METHODS}
CHOICES |= {
    f"c-hmm-bi, {name} {value}": MethodChoice("c-hmm-bi", **{name: value}) for name in STAGES for value in STAGES[name]
}
CHINESE = {
    f"{method}, {kind}": MethodChoice(method, segmentation=kind)
    for kind in SEGMENTATIONS
    for method in ("best", "c-hmm-bi")
}


def measure(path, most, table):
    found, name = read_set(path), path.name.partition(".")[0]
    cases = [found.cases[n] for n in evenly(np.arange(len(found.cases)), most)]
    file, languages = found.write(Path(tempfile.gettempdir(), "sets", name)), found.languages
    with transpot.load(file, source=languages.source, target=languages.target) as engine:
        memory, kind = engine.memory(), "spot" if isinstance(cases[0], LinkedCase) else "terms"

        def look_up(query, choice):
            return engine.lookup(query, limit=1000, examples=1000 if kind == "spot" else 0, **asdict(choice))

        def frequency(text):
            return engine.lookup(text, reverse=True, limit=0, examples=0).occurrences

        frequencies = {text: frequency(text) for case in cases for text in getattr(case, "translations", ())}
        for label, choice in (CHOICES | (CHINESE if languages.source == "zh" else {})).items():
            figures = comparison.score(
                cases, lambda query, choice=choice: look_up(query, choice), frequencies.get, memory.target
            )
            for key in ("F", "F3") if kind == "spot" else ("top-1", "top-3", "WER", "PER", "MAP", "Q"):
                table[label][key].append(figures[key])
        for queries in ("rare", "frequent"):
            alike = [case for case in found.cases if comparison.kind_of(memory, case.query) == queries]
            alike = [alike[n] for n in evenly(np.arange(len(alike)), most)]
            frequencies |= {text: frequency(text) for case in alike for text in getattr(case, "translations", ())}
            for method in METHODS if len(alike) >= FEWEST_CASES else ():
                figures = comparison.score(
                    alike, partial(look_up, choice=CHOICES[method]), frequencies.get, memory.target
                )
                measure = "F" if kind == "spot" else "MAP"
                table[f"{method}, rare and frequent"][f"{measure} {queries}"].append(figures[measure])
        for name in ("none", "function-words", "learned") if kind == "spot" else ():
            spots = [
                [comparison.judged(case, look_up(case.query, MethodChoice("c-ibm2", own))) for case in cases]
                for own in ("none", name)
            ]
            right = [whole.is_exact() == bool(kept.spotted) for whole, kept in zip(*spots, strict=True)]
            table[f"c-ibm2 spots classed rightly, filter {name}"]["%"].append(100 * np.mean(right))


def main():
    table = defaultdict(lambda: defaultdict(list))
    for name in sys.argv[2:]:
        measure(Path(name), int(sys.argv[1]), table)
        print(name, file=sys.stderr)
    for label, figures in table.items():
        print(f"| {label} | " + " | ".join(f"{np.mean(values):.1f}" for values in figures.values()) + " |")


if __name__ == "__main__":
    main()
