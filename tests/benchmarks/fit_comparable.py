"""Tunes the weights that rank candidates from comparable corpora, and reports both methods.

It learns from the wind energy set. With TRANSPOT_ENCODER set, it tunes the weights that go with an encoder.
The held-out figures come from weights tuned on the other half of the terms.
"""

import json
import lzma

import data_folder
import numpy as np
from scipy import optimize, special

import transpot
from transpot.assist.comparable import scoring
from transpot.assist.comparable.worm import Worm
from transpot.base.arrays import evenly, top
from transpot.tools.evaluation.reference_sets import spelling

# Only unknown words are asked for, so this weight cannot be tuned.
FIXED = {"known": 4.0}
PENALTY = 0.1


def fit(tables, names):
    def loss(vector):
        total, gradient = PENALTY * vector @ vector, 2 * PENALTY * vector
        for table, right in tables:
            scores = vector @ table
            total += special.logsumexp(scores) - special.logsumexp(scores[right])
            gradient = gradient + table @ special.softmax(scores) - table[:, right] @ special.softmax(scores[right])
        return total, gradient

    return optimize.minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x


def rank(scores, right):
    return 1 + (scores > scores[right].max()).sum() if right.any() else 999


def report(name, ranks, cases):
    ranks, unlike = np.array(ranks), np.array([not case["cognate"] for case in cases])
    print(
        f"{name:34} top-1 {100 * np.mean(ranks == 1):5.1f}  top-20 {100 * np.mean(ranks <= 20):5.1f}  unlike, top-20 {100 * np.mean(ranks[unlike] <= 20):5.1f}"
    )


def main():
    arguments = data_folder.parser(__doc__).parse_args()
    spec = json.loads(lzma.decompress((arguments.data / "sets" / "comparable-wind-en-fr.json.xz").read_bytes()))
    folder = data_folder.unpacked(arguments.data / spec["corpus"])
    (source, target), cases = spec["langs"], spec["cases"]
    with transpot.load(
        glossary="seeds.tsv", source_corpus=source, target_corpus=target, source=source, target=target, folder=folder
    ) as engine:
        engine.wait()
        corpora = engine.corpora()
    spellings = np.array([spelling(corpora.target.wording(n)) for n in range(len(corpora.target.candidates))])
    rights = [np.isin(spellings, list(map(spelling, case["gold"]))) for case in cases]
    queries = [corpora.source.analyzer.readings(case["query"]) for case in cases]
    shipped = dict(scoring.weights(bool(corpora.encoder)))
    # The weights also score each part of a query, so the features change with them.
    for _ in range(2):
        found = [
            scoring.features(corpora, scoring.Query.of(corpora, query), case["query"])
            for query, case in zip(queries, cases, strict=True)
        ]
        names = [name for name in found[0] if name not in FIXED]
        tables = [np.array([own[name] for name in names], np.float32) for own in found]
        near = [
            np.union1d(
                np.append(top(scoring.scores(own), 1500), evenly(np.arange(len(right)), 1500)), np.flatnonzero(right)
            )
            for own, right in zip(found, rights, strict=True)
        ]
        usable = [(n, (tables[n][:, near[n]], rights[n][near[n]])) for n in range(len(cases)) if rights[n].any()]
        vector = fit([table for _, table in usable], names)
        scoring.weights(bool(corpora.encoder)).update(zip(names, vector.round(2).tolist(), strict=True))
    data_folder.compare(shipped, scoring.weights(bool(corpora.encoder)))
    halves = [fit([table for n, table in usable if n % 2 != half], names) for half in (0, 1)]
    report("default", [rank(vector @ table, right) for table, right in zip(tables, rights, strict=True)], cases)
    report("default, held out", [rank(halves[n % 2] @ tables[n], rights[n]) for n in range(len(cases))], cases)
    if arguments.write:
        data_folder.write(scoring, "weights.json", {"plain": scoring.weights(False), "encoder": scoring.weights(True)})
        return
    # The paper's setting: the right answers, and frequent single words up to about 400 candidates.
    few, worm = np.any(rights, axis=0), Worm.of(corpora)
    few[evenly(np.sort(top(corpora.target.candidates.counts(), 2000)), 400 - few.sum())] = True
    report(
        "default, 400 candidates",
        [rank((vector @ table)[few], right[few]) for table, right in zip(tables, rights, strict=True)],
        cases,
    )
    for matching in ("cosine", "euclidean"):
        scores = [worm.scores(worm.vector(query), matching) for query in queries]
        for name, kept in (("all", few | True), ("400", few)):
            report(
                f"worm, {matching}, {name} candidates",
                [rank(own[kept], right[kept]) if own.any() else 999 for own, right in zip(scores, rights, strict=True)],
                cases,
            )


if __name__ == "__main__":
    main()
