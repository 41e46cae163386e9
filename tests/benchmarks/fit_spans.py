"""Fits the weights of the default spotting method, as a conditional random field over spans.

python tests/benchmarks/fit_spans.py SET.json.xz...             writes weights.json
python tests/benchmarks/fit_spans.py --held-out SET.json.xz...  scores each set with weights from the others
"""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gold import Benchmark, spelling
from scipy import optimize, sparse

from transpot.arrays import evenly
from transpot.spotting import best, occurrences
from transpot.spotting.evidence import gather
from transpot.spotting.features import CUTS, KINDS, features
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait

LONGEST_SPAN = 16
OCCURRENCES_OF_A_TERM = 6
# Pulls each weight towards zero, and each kind's weights towards those that all kinds share.
PENALTY = 1.0


@dataclass
class Sample:
    """One pair: the tokens' rows of the design matrices, all spans, and which spans are right."""

    inside: np.ndarray
    opening: np.ndarray
    closing: np.ndarray
    spans: np.ndarray
    right: np.ndarray
    weight: float


def design(f, tokens):
    measures, kinds = f.measures[tokens], np.eye(len(KINDS))[f.kinds[tokens]]
    inside = np.hstack([measures, (kinds[:, :, None] * measures[:, None, :]).reshape(len(kinds), -1)])
    edges = [
        np.hstack(
            [
                measures,
                kinds,
                np.eye(len(KINDS) ** 2)[edge.query_kinds[tokens] * len(KINDS) + f.kinds[tokens]],
                np.eye(len(CUTS))[edge.cuts[tokens]],
            ]
        )
        for edge in (f.opening, f.closing)
    ]
    return inside, *edges


def unpack(vector, measures):
    kinds = len(KINDS)
    inside, *edges = np.split(vector, [(kinds + 1) * measures, (len(vector) + (kinds + 1) * measures) // 2])
    inside = inside.reshape(kinds + 1, measures)
    own, shared, by_query, cuts = np.split(np.array(edges), np.cumsum([measures, kinds, kinds**2]), axis=1)
    return best.Weights(inside[0] + inside[1:], own, shared[:, None] + by_query.reshape(2, kinds, kinds), cuts)


def marked_words(case, start, end):
    return {n for n, (a, b) in enumerate(case["words"]) if 2 * (min(b, end) - max(a, start)) >= b - a}


def word_f(case, start, end):
    words, sure = marked_words(case, start, end), set(case["sure"])
    precision, recall = len(words & (sure | set(case["possible"]))) / max(len(words), 1), len(words & sure) / len(sure)
    return 2 * precision * recall / max(precision + recall, 1e-9)


def samples(benchmark):
    memory, result = benchmark.engine._memory(), []
    for case in benchmark.spec["cases"]:
        found, total = occurrences.find(memory, memory.source.readings(case["query"]))
        if not found:
            continue
        found, own = found[0], []
        side, evidence = found.part.target, gather(found, total)
        f, texts = features(found, evidence), side.texts(found.pairs)
        if "gold" in case:
            gold, rows = (
                set(map(spelling, case["gold"])),
                evenly(np.flatnonzero(found.exact), 3 * OCCURRENCES_OF_A_TERM),
            )
        else:
            rows = [n for n, text in enumerate(texts) if text == case["target"]][:1]
        for row in rows:
            tokens = slice(evidence.bounds[row], evidence.bounds[row + 1])
            starts, ends = side.offsets(found.pairs[row])
            spans = [(a, b) for a in range(len(starts)) for b in range(a, min(a + LONGEST_SPAN, len(starts)))]
            traits = evidence.traits[tokens]
            solid = traits & Trait.PUNCTUATION == 0
            if "gold" in case:
                marks = [solid[a] and solid[b] and spelling(texts[row][starts[a] : ends[b]]) in gold for a, b in spans]
                # A term list says nothing of articles.
                cores = {span for span, mark in zip(spans, marks, strict=True) if mark}
                marks = [
                    (a, b) in cores or (bool(traits[a] & Trait.DETERMINER) and (a + 1, b) in cores) for a, b in spans
                ]
            else:
                edges = {at for word in case["words"] for at in word}
                marks = [
                    word_f(case, starts[a], ends[b]) * (1 + ({starts[a], ends[b]} <= edges) / 99) for a, b in spans
                ]
            marks = np.array(marks, float)
            if marks.max() > 0.5 and len(own) < OCCURRENCES_OF_A_TERM:
                own.append(Sample(*design(f, tokens), np.array(spans), marks == marks.max(), 1))
        for sample in own:
            sample.weight = 1 / len(own)
        result += own
    # Each set counts as a thousand cases.
    total = sum(sample.weight for sample in result)
    for sample in result:
        sample.weight *= 1000 / total
    return result


def fit(data):
    origins = np.cumsum([0] + [len(sample.inside) for sample in data])
    first, last = np.vstack([sample.spans + at for sample, at in zip(data, origins, strict=False)]).T
    sizes = np.array([len(sample.spans) for sample in data])
    starts, right = np.cumsum(sizes) - sizes, np.concatenate([sample.right for sample in data])
    weights, count = np.array([sample.weight for sample in data]), origins[-1]
    tables = [sparse.csr_array(np.vstack([getattr(s, n) for s in data])) for n in ("inside", "opening", "closing")]
    cuts = np.cumsum([table.shape[1] for table in tables])

    def loss(vector):
        gains, opening, closing = (table @ part for table, part in zip(tables, np.split(vector, cuts[:2]), strict=True))
        sums = np.cumsum(gains)
        scores = (closing + sums)[last] + (opening - sums + gains)[first]
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-200
        every, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        slope = odds * (np.repeat(weights / every, sizes) - right * np.repeat(weights / good, sizes))
        opened, closed = np.bincount(first, slope, count), np.bincount(last, slope, count)
        slopes = (np.cumsum(opened - closed) + closed, opened, closed)
        gradient = np.concatenate([table.T @ part for table, part in zip(tables, slopes, strict=True)])
        return weights @ np.log(every / good) + PENALTY * vector @ vector, gradient + 2 * PENALTY * vector

    solution = optimize.minimize(loss, np.zeros(cuts[-1]), jac=True, method="L-BFGS-B", options={"maxiter": 120})
    return unpack(solution.x, cuts[0] // (len(KINDS) + 1))


def score(benchmark):
    """Word F for a set of spots; top-1 for a set of terms."""
    memory, cases = benchmark.engine._memory(), benchmark.spec["cases"]
    if "gold" in cases[0]:
        firsts = [lookup(memory, case["query"], Request(1, 0)).translations for case in cases]
        pairs = zip(firsts, cases, strict=True)
        return 100 * np.mean([bool(t) and spelling(t[0].text) in map(spelling, case["gold"]) for t, case in pairs])
    counts = np.zeros(4)
    for case in cases:
        translations = lookup(memory, case["query"], Request(1000, 1000)).translations
        same = (e for t in translations for e in t.examples if (e.source, e.target) == (case["source"], case["target"]))
        words, sure = marked_words(case, *next((e.target_spans[0] for e in same), (0, 0))), set(case["sure"])
        counts += len(words & (sure | set(case["possible"]))), len(words), len(words & sure), len(sure)
    return 200 / (counts[1] / counts[0] + counts[3] / counts[2])


def main():
    benchmarks = [Benchmark.open(Path(name)) for name in sys.argv[1:] if name != "--held-out"]
    data = {benchmark.name: samples(benchmark) for benchmark in benchmarks}
    if "--held-out" in sys.argv:
        for benchmark in benchmarks:
            weights = fit([sample for name, some in data.items() if name != benchmark.name for sample in some])
            best.fitted = lambda weights=weights: weights
            print(f"{benchmark.name:24}{score(benchmark):.1f}", flush=True)
        return
    weights = fit([sample for some in data.values() for sample in some])
    tables = [f' "{name}": {json.dumps(table.round(2).tolist())}' for name, table in vars(weights).items()]
    text = ",\n".join(tables).replace("], [", "],\n   [")
    Path(best.__file__).with_name("weights.json").write_text(f"{{\n{text}\n}}\n")


if __name__ == "__main__":
    main()
