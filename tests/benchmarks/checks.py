"""Plants term errors in a folder's pairs, and counts how many the checks catch.

python tests/benchmarks/checks.py FOLDER

The terms are those among the first 300 of `transpot terms` that nine occurrences in ten translate alike. In each of
some pairs, one such translation is replaced by another term's.
"""

import random
import sys
import tempfile
from itertools import islice
from pathlib import Path

import transpot
from transpot.assist.checks.checker import Checker, Targets
from transpot.files.documents.units import Unit
from transpot.tools.termbase import extracting


def planted(engine, rows, draw):

    for row in (row for row in rows[:300] if row.translation.count >= max(0.9 * row.occurrences, 10)):
        text = row.translation.text
        examples = engine.lookup(row.source, limit=1, examples=200).translations[0].examples
        # Where the translation stands twice, or the term is code, changing one makes no term error.
        usable = [
            e
            for e in examples
            if e.target.lower().count(text.lower()[:4]) == 1
            and f" {text}" in f" {e.target}"
            and not set("`*") & set(e.source[max(e.source_spans[0][0] - 12, 0) : e.source_spans[0][1] + 12])
        ]
        others = [o.translation.text for o in rows if o.translation.text.count(" ") == text.count(" ")]
        for example in draw.sample(usable, min(5, len(usable))):
            unlike = [
                own for own in others if not any(word[:4] in example.target for word in own.split() if len(word) > 3)
            ]
            yield row, Unit(example.source, example.target.replace(text, draw.choice(unlike or others)), 0)


def report(name, checker, errors):
    caught = sum(
        any(found.finding.check in ("habit", "glossary") for found in checker.check(unit, Targets()))
        for _, unit in errors
    )
    print(f"{name:28}{caught} of {len(errors)} caught: {100 * caught / len(errors):.1f}%")


def main():
    with transpot.load(folder=sys.argv[1]) as engine:
        memory = engine.memory()
        rows = list(islice(extracting.looked_up(memory, extracting.of_memory(memory), inconsistent=False), 1000))
        errors = list(planted(engine, rows, random.Random(2)))
    report("by habit", Checker(memory, ()), errors)
    report("by habit, thorough", Checker(memory, (), thorough=True), errors)
    with tempfile.TemporaryDirectory() as folder:
        glossary = Path(folder, "terms.tsv")
        glossary.write_text("".join({f"{row.source}\t{row.translation.text}\n" for row, _ in errors}), "utf-8")
        with transpot.load(glossary=glossary, folder=sys.argv[1]) as engine:
            report("with the terms as a glossary", Checker(engine.memory(), ()), errors)


if __name__ == "__main__":
    main()
