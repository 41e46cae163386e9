"""Tunes the weights of the default spotting method, as a conditional random field over spans.

It learns from the sets whose names start with spot, terms or forms.
"""

from dataclasses import dataclass

import data_folder
import numpy as np
from scipy import optimize

from transpot.base.arrays import evenly
from transpot.spotting import best, occurrences
from transpot.spotting.evidence import gather
from transpot.spotting.features import barred, features
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Trait
from transpot.tools.evaluation import comparison, measures
from transpot.tools.evaluation.reference_sets import Term, read_set, spelling

KINDS = ("spot", "terms", "forms")
LONGEST_SPAN = 16
OCCURRENCES_OF_A_TERM = 4
# A term list marks only the spans that hold its wording, so it counts less than word links do.
SHARES = {"spot": 1, "terms": 0.25, "forms": 0.07}
# Only they teach the weights of bonds.
BONDED_SHARE = 0.25
# Pulls each weight towards zero.
PENALTY = 0.5
# A new feature is first added to weights.json, with any weight.
NAMES = sorted(best.weights())


class Benchmark:
    def __init__(self, path):
        benchmark = read_set(path)
        self.name = path.name.partition(".")[0]
        self.cases = benchmark.cases
        self.engine = data_folder.engine_of(benchmark, self.name)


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
    result = []
    for case in cases:
        found, total = occurrences.find(memory, memory.source.readings(case.query))
        if not found:
            continue
        found, own = found[0], []
        side, evidence = found.shard.target, gather(found, total)
        groups = vars(features(found, evidence)).values()
        cannot_hold, cannot_open, cannot_close = barred(found, evidence)
        if isinstance(case, Term):
            rows = evenly(np.flatnonzero(found.exact), 2 * OCCURRENCES_OF_A_TERM)
        else:
            rows = [n for n, text in enumerate(side.texts(found.pairs)) if text == case.target][:1]
        for row in rows:
            tokens, pair = np.arange(*evidence.bounds[row : row + 2]), found.pairs[row]
            starts, ends = np.array(side.offsets(pair))[:, evidence.positions[tokens] - side.starts[pair]].tolist()
            spans = [(a, b) for a in range(len(starts)) for b in range(a, min(a + LONGEST_SPAN, len(starts)))]
            spans = [
                (a, b)
                for a, b in spans
                if not (cannot_open[tokens[a]] or cannot_close[tokens[b]] or cannot_hold[tokens[a : b + 1]].any())
            ]
            if not spans:
                continue
            marks = np.array(merits(case, side.text(pair), starts, ends, evidence.traits[tokens], spans), float)
            if marks.max() > 0.5 and len(own) < OCCURRENCES_OF_A_TERM:
                tables = [[group[name][tokens] if name in group else 0 * tokens for name in NAMES] for group in groups]
                own.append(Sample(np.array(tables, np.float32), np.array(spans), marks == marks.max()))
        for sample in own:
            sample.weight = total_weight / len(cases) / len(own)
        result += own
    return result


def set_samples(benchmark):
    """Each set counts as a thousand cases. A term list also serves backwards, which gives Chinese targets."""
    memory, cases = benchmark.engine.memory(), benchmark.cases
    share = SHARES[benchmark.name.partition("-")[0]]
    if benchmark.name.startswith("forms") and len(memory.main.target.bonds):
        share = BONDED_SHARE
    result = samples(memory, cases, share * min(1000, 3 * len(cases)))
    if benchmark.name.startswith("terms"):
        backwards = [Term(case.translations[0], [case.query]) for case in cases[::3]]
        result += samples(memory.reversed, backwards, share * len(backwards))
    return result


def fit(data):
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

    solution = optimize.minimize(loss, np.zeros(len(NAMES)), jac=True, method="L-BFGS-B", options={"maxiter": 100})
    return dict(zip(NAMES, solution.x.round(2).tolist(), strict=True))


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
    parser = data_folder.parser(__doc__)
    parser.add_argument("--held-out", action="store_true", help="score each set with weights from the others")
    arguments = parser.parse_args()
    paths = [path for kind in KINDS for path in sorted(arguments.data.glob(f"sets/{kind}-*.json.xz"))]
    benchmarks = [Benchmark(path) for path in paths]
    by_set = {benchmark.name: set_samples(benchmark) for benchmark in benchmarks}
    if arguments.held_out:
        for benchmark in benchmarks:
            others = [sample for name, of_set in by_set.items() if name != benchmark.name for sample in of_set]
            best.weights().update(fit(others))
            print(f"{benchmark.name:24}{score(benchmark):.1f}", flush=True)
        return
    weights = fit([sample for of_set in by_set.values() for sample in of_set])
    data_folder.compare(best.weights(), weights)
    shipped_scores = [score(benchmark) for benchmark in benchmarks]
    best.weights().update(weights)
    for benchmark, shipped in zip(benchmarks, shipped_scores, strict=True):
        print(f"{benchmark.name:34}{shipped:8.1f}{score(benchmark):8.1f}", flush=True)
    if arguments.write:
        data_folder.write(best, "weights.json", weights)


if __name__ == "__main__":
    main()
