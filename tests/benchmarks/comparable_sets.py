"""The sets on which suggestions from comparable corpora are tuned and judged. Each is a folder and its terms.

Beside the public ones, there are those made of a memory: its sources and targets come from alternate stretches, so
that no sentence has its translation.
"""

import json
import lzma
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import data_folder

import transpot
from transpot.tools.evaluation.reference_sets import read_set, spelling

PUBLIC = ("wind-en-fr", "office-en-de", "office-en-ja", "office-en-ru")
SMALL = ("ar", "fi", "ko", "th", "tr", "vi")
STRETCH = 50
LONGEST_LABEL = 3
LEAST_USES = 4
MOST_CASES = 150


@dataclass(frozen=True)
class ComparableSet:
    name: str
    folder: Path
    target: str
    # Each has a `query` and its `gold` translations.
    cases: list
    into_english: bool = False

    def corpora(self):
        corpora = {"source_corpus": "en", "target_corpus": self.target, "glossary": "seeds.tsv"}
        with transpot.load(**corpora, source="en", target=self.target, folder=self.folder) as engine:
            engine.wait()
            return engine.corpora().reversed() if self.into_english else engine.corpora()


def every_set(data):
    public = [public_set(data, name) for name in PUBLIC]
    made = [*(small_set(data, code) for code in SMALL), chinese_set(data)]
    return [*public, *map(unlisted, public[1:]), *map(turned_round, public), *made]


def public_set(data, name):
    spec = json.loads(lzma.decompress((data / "sets" / f"comparable-{name}.json.xz").read_bytes()))
    return ComparableSet(name, data_folder.unpacked(data / spec["corpus"]), spec["langs"][1], spec["cases"])


def unlisted(whole):
    """Every other term of a set, with a glossary in which no entry holds one of them."""
    cases = whole.cases[::2]
    folder = data_folder.SCRATCH / f"{whole.name}-unlisted"
    if not folder.exists():
        shutil.copytree(whole.folder, folder)
        held = re.compile("|".join(rf"\b{re.escape(case['query'])}" for case in cases))
        entries = (folder / "seeds.tsv").read_text("utf-8").splitlines(keepends=True)
        (folder / "seeds.tsv").write_text("".join(e for e in entries if not held.search(e.split("\t")[0])), "utf-8")
    return ComparableSet(f"{whole.name}, unlisted", folder, whole.target, cases)


def turned_round(whole):
    """Every other term of a set that has one translation, which is then the query."""
    cases = [{"query": case["gold"][0], "gold": [case["query"]]} for case in whole.cases if len(case["gold"]) == 1]
    return ComparableSet(f"{whole.name}, back", whole.folder, whole.target, cases[::2], into_english=True)


def small_set(data, code):
    benchmark = read_set(data / "sets" / f"forms-office-en-{code}.json.xz")
    return halves(code, benchmark.pairs, {case.query: case.translations for case in benchmark.cases})


def chinese_set(data):
    lines = lzma.decompress((data / "corpora" / "office.en-zh.tsv.xz").read_bytes()).decode().split("\n")[:-1]
    pairs = [line.split("\t") for line in lines]
    labels = {}
    for source, target in pairs:
        if len(source.split()) <= LONGEST_LABEL and source.replace(" ", "").isalpha() and not target.isascii():
            labels.setdefault(source.lower(), []).append(target)
    return halves("zh", [pair for pair in pairs if len(pair[0].split()) > LONGEST_LABEL], labels)


def halves(code, pairs, labels):
    """Some of the labels that both halves use are asked for. The others are the glossary."""
    texts = ["\n\n".join(pair[side] for n, pair in enumerate(pairs) if n // STRETCH % 2 == side) for side in (0, 1)]
    source, target = texts[0].lower(), spelling(texts[1])
    used = [
        label
        for label, gold in sorted(labels.items())
        if source.count(f" {label} ") >= LEAST_USES and any(target.count(spelling(one)) >= LEAST_USES for one in gold)
    ]
    asked = used[:: max(2, len(used) // MOST_CASES)]
    folder = data_folder.SCRATCH / f"halves-en-{code}"
    if not folder.exists():
        for language, text in zip(("en", code), texts, strict=True):
            (folder / language).mkdir(parents=True)
            (folder / language / "help.txt").write_text(text, "utf-8")
        entries = (f"{label}\t{one}\n" for label, gold in labels.items() if label not in asked for one in set(gold))
        (folder / "seeds.tsv").write_text("".join(sorted(entries)), "utf-8")
    return ComparableSet(f"halves-en-{code}", folder, code, [{"query": q, "gold": labels[q]} for q in asked])
