"""Tunes the weights of the default spotting method, as a conditional random field over spans.

python tests/benchmarks/fit_spans.py SET.json.xz...             writes weights.json
python tests/benchmarks/fit_spans.py --held-out SET.json.xz...  scores each set with weights from the others
"""

import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import optimize

import transpot
from transpot.base.arrays import evenly
from transpot.spotting import best, occurrences
from transpot.spotting.evidence import gather
from transpot.spotting.features import features
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait
from transpot.tools.evaluation import comparison, measures
from transpot.tools.evaluation.reference_sets import Term, read_set, spelling

LONGEST_SPAN = 16
OCCURRENCES_OF_A_TERM = 4
# A term list marks only the spans that hold its wording, so it counts less than word links do.
TERM_SHARE = 0.35
# Pulls each weight towards zero.
PENALTY = 0.5


class Benchmark:
    def __init__(self, path):
        self.name, found = path.name.partition(".")[0], read_set(path)
        memory = found.write(Path(tempfile.gettempdir(), "sets", self.name))
        self.cases = found.cases
        self.engine = transpot.load(memory, source=found.languages.source, target=found.languages.target)


@dataclass
class Sample:
    """One pair: its tokens' features (inside, opening, closing), all spans, and which spans are right."""

    tables: np.ndarray
    spans: np.ndarray
    right: np.ndarray
    weight: float = 1


def marked_words(case, start, end):
    return {n for n, (a, b) in enumerate(case.words) if 2 * (min(b, end) - max(a, start)) >= b - a}


def word_f(case, start, end):
    words, sure = marked_words(case, start, end), set(case.sure)
    precision, recall = len(words & (sure | set(case.possible))) / max(len(words), 1), len(words & sure) / len(sure)
    return 2 * precision * recall / max(precision + recall, 1e-9)


def merits(case, text, starts, ends, traits, spans):
    if not isinstance(case, Term):
        edges = {at for word in case.words for at in word}
        return [word_f(case, starts[a], ends[b]) * (1 + ({starts[a], ends[b]} <= edges) / 99) for a, b in spans]
    gold, solid = set(map(spelling, case.translations)), traits & Trait.PUNCTUATION == 0
    if not any(term in spelling(text) for term in gold):
        return [0]
    cores = {(a, b) for a, b in spans if solid[a] and solid[b] and spelling(text[starts[a] : ends[b]]) in gold}
    # A term list says nothing of articles.
    return [(a, b) in cores or (bool(traits[a] & Trait.DETERMINER) and (a + 1, b) in cores) for a, b in spans]


def samples(memory, cases, total_weight):
    result, names = [], []
    for case in cases:
        found, total = occurrences.find(memory, memory.source.readings(case.query))
        if not found:
            continue
        found, own = found[0], []
        side, evidence = found.shard.target, gather(found, total)
        groups = vars(features(found, evidence)).values()
        names = sorted({name for group in groups for name in group})
        if isinstance(case, Term):
            rows = evenly(np.flatnonzero(found.exact), 2 * OCCURRENCES_OF_A_TERM)
        else:
            rows = [n for n, text in enumerate(side.texts(found.pairs)) if text == case.target][:1]
        for row in rows:
            tokens, pair = np.arange(*evidence.bounds[row : row + 2]), found.pairs[row]
            starts, ends = np.array(side.offsets(pair))[:, evidence.positions[tokens] - side.starts[pair]].tolist()
            spans = [(a, b) for a in range(len(starts)) for b in range(a, min(a + LONGEST_SPAN, len(starts)))]
            marks = np.array(merits(case, side.text(pair), starts, ends, evidence.traits[tokens], spans), float)
            if marks.max() > 0.5 and len(own) < OCCURRENCES_OF_A_TERM:
                tables = [[group[name][tokens] if name in group else 0 * tokens for name in names] for group in groups]
                own.append(Sample(np.array(tables, np.float32), np.array(spans), marks == marks.max()))
        for sample in own:
            sample.weight = total_weight / len(cases) / len(own)
        result += own
    return names, result


def set_samples(benchmark):
    """Each set counts as a thousand cases. A term list also serves backwards, which gives Chinese targets."""
    memory, cases = benchmark.engine.memory(), benchmark.cases
    share = TERM_SHARE if isinstance(cases[0], Term) else 1
    names, result = samples(memory, cases, share * min(1000, 3 * len(cases)))
    if isinstance(cases[0], Term):
        backwards = [Term(case.translations[0], [case.query]) for case in cases[::3]]
        result += samples(memory.reversed, backwards, share * len(backwards))[1]
    return names, result


def fit(names, data):
    origins = np.cumsum([0] + [sample.tables.shape[2] for sample in data])
    first, last = np.vstack([sample.spans + at for sample, at in zip(data, origins, strict=False)]).T
    sizes = np.array([len(sample.spans) for sample in data])
    starts, right = np.cumsum(sizes) - sizes, np.concatenate([sample.right for sample in data])
    weights, count = np.array([sample.weight for sample in data]), origins[-1]
    tables = np.concatenate([sample.tables for sample in data], axis=2, dtype=float)

    def loss(vector):
        gains, opening, closing = vector @ tables
        sums = np.cumsum(gains)
        scores = (closing + sums)[last] + (opening - sums + gains)[first]
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-200
        every, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        slope = odds * (np.repeat(weights / every, sizes) - right * np.repeat(weights / good, sizes))
        opened, closed = np.bincount(first, slope, count), np.bincount(last, slope, count)
        slopes = (np.cumsum(opened - closed) + closed, opened, closed)
        gradient = sum(table @ shard for table, shard in zip(tables, slopes, strict=True))
        return weights @ np.log(every / good) + PENALTY * vector @ vector, gradient + 2 * PENALTY * vector

    solution = optimize.minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B", options={"maxiter": 70})
    return dict(zip(names, solution.x.round(2).tolist(), strict=True))


def score(benchmark):
    """Word F for a set of spots; top-1 for a set of terms."""
    memory, cases = benchmark.engine.memory(), benchmark.cases
    if isinstance(cases[0], Term):
        firsts = [lookup(memory, case.query, Request(1, 0)).translations for case in cases]
        pairs = zip(firsts, cases, strict=True)
        return 100 * np.mean([bool(t) and spelling(t[0].text) in map(spelling, case.translations) for t, case in pairs])
    spots = [comparison.judged(case, lookup(memory, case.query, Request(1000, 1000))) for case in cases]
    return 100 * measures.f_measure(*measures.pooled(spots))


def main():
    benchmarks = [Benchmark(Path(name)) for name in sys.argv[1:] if name != "--held-out"]
    found = {benchmark.name: set_samples(benchmark) for benchmark in benchmarks}
    names = found[benchmarks[0].name][0]
    if "--held-out" in sys.argv:
        for benchmark in benchmarks:
            others = [sample for name, (_, some) in found.items() if name != benchmark.name for sample in some]
            best.weights().update(fit(names, others))
            print(f"{benchmark.name:24}{score(benchmark):.1f}", flush=True)
        return
    weights = fit(names, [sample for _, some in found.values() for sample in some])
    Path(best.__file__).with_name("weights.json").write_text(json.dumps(weights, indent=1) + "\n")


if __name__ == "__main__":
    main()
