"""Plants term errors in a folder's pairs, and counts how many the checks catch.

python tests/benchmarks/term_errors.py FOLDER

The terms are those among the first 300 of `transpot terms` that nine occurrences in ten translate alike. In each of
some pairs, one such translation is replaced by another term's.
"""

import random
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import transpot
from transpot.assist.checks.checker import Checker
from transpot.assist.checks.consistency import Targets
from transpot.assist.checks.silencing import Silenced
from transpot.reports import ListedTerm
from transpot.segment import Segment


@dataclass(frozen=True)
class PlantedError:
    term: ListedTerm
    source: str
    target: str
    # Of the wrong wording in the target.
    span: tuple[int, int]


def planted(engine, terms, draw, per_term=5):
    for term in terms[:300]:
        if term.translation.count < max(0.9 * term.occurrences, 10):
            continue
        text = term.translation.text
        examples = engine.lookup(term.source, limit=1, examples=200).translations[0].examples
        usable = [example for example in examples if can_be_spoiled(example, text)]
        others = [other.translation.text for other in terms if other.translation.text.count(" ") == text.count(" ")]
        for example in draw.sample(usable, min(per_term, len(usable))):
            unlike = [other for other in others if not shares_a_word(other, example.target)]
            wrong = draw.choice(unlike or others)
            start = example.target.index(text)
            yield PlantedError(term, example.source, example.target.replace(text, wrong), (start, start + len(wrong)))


def can_be_spoiled(example, text):
    """Where the translation stands twice, or the term is code, changing one makes no term error."""
    start, end = example.source_spans[0]
    is_code = set("`*") & set(example.source[max(start - 12, 0) : end + 12])
    return example.target.lower().count(text.lower()[:4]) == 1 and f" {text}" in f" {example.target}" and not is_code


def shares_a_word(text, target):
    return any(word[:4] in target for word in text.split() if len(word) > 3)


def report(name, checker, errors):
    caught = 0
    for error in errors:
        findings = checker.check(Segment(error.source, error.target, 0), Targets())
        caught += any(named.finding.check in ("habit", "glossary") for named in findings)
    print(f"{name:28}{caught} of {len(errors)} caught: {100 * caught / len(errors):.1f}%")


def main():
    with transpot.load(folder=sys.argv[1]) as engine:
        memory = engine.memory()
        terms = engine.term_list(None, 1000, inconsistent=False).terms
        errors = list(planted(engine, terms, random.Random(2)))
    report("by habit", Checker(memory, Silenced()), errors)
    report("by habit, thorough", Checker(memory, Silenced(), thorough=True), errors)
    with tempfile.TemporaryDirectory() as folder:
        glossary = Path(folder, "terms.tsv")
        glossary.write_text(
            "".join({f"{error.term.source}\t{error.term.translation.text}\n" for error in errors}), "utf-8"
        )
        with transpot.load(glossary=glossary, folder=sys.argv[1]) as engine:
            report("with the terms as a glossary", Checker(engine.memory(), Silenced()), errors)


if __name__ == "__main__":
    main()
