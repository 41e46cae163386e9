"""Fits what ranks candidates from comparable corpora, and reports both methods. `comparable_sets.py` has the sets.

A held-out figure comes from a network that has seen no set in that language. With TRANSPOT_ENCODER set, it fits only
the weights that add the encoder's meanings, on the public sets.
"""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import comparable_sets
import data_folder
import fitting
import numpy as np
from scipy import optimize

from transpot.assist import network
from transpot.assist.comparable import scoring, suggesting
from transpot.assist.comparable.corpus_query import Query
from transpot.assist.comparable.scoring import of_the_whole
from transpot.assist.comparable.suggesting import dictionary_form
from transpot.assist.comparable.worm import Worm
from transpot.base.arrays import evenly, top
from transpot.tools.evaluation.reference_sets import spelling

PENALTY = 0.3
NETWORK = {"hidden_units": 16, "epochs": 20, "batch_steps": 32, "decay": 0.05}
# A term is learnt from its right answers, its likeliest rivals, and a sample of the rest.
RIVALS = 300
SAMPLED = 300
FOLDS = 4
ABSENT = 999


@dataclass(frozen=True)
class Step:
    names: tuple
    table: np.ndarray
    is_right: np.ndarray


class Terms:
    """Of one set. One with no content word is left out of the fitting, and counts as wrong."""

    def __init__(self, of_set):
        self.set = of_set
        self.corpora = of_set.corpora()
        target = self.corpora.target
        forms = {
            is_noun: np.array([spelling(dictionary_form(target, n, is_noun)) for n in range(len(target.candidates))])
            for is_noun in (False, True)
        }
        queries = [Query.of(self.corpora.source, case["query"]) for case in of_set.cases]
        rights = [
            np.isin(forms[query.is_noun], list(map(spelling, case["gold"])))
            for query, case in zip(queries, of_set.cases, strict=True)
        ]
        self.cases = [(query, right) for query, right in zip(queries, rights, strict=True) if query.words]
        self.features = cache(self._features)

    def _features(self):
        by_term = (scoring.features(self.corpora, query) for query, _ in self.cases)
        return [{name: values.astype(np.float32) for name, values in by_feature.items()} for by_feature in by_term]

    def word_steps(self):
        count = len(self.corpora.target.wordings)
        for query, right in self.cases:
            if len(query.words) == 1:
                by_feature = {name: values[:count] for name, values in of_the_whole(self.corpora, query).items()}
                yield step(by_feature, right[:count], promise(by_feature))

    def steps(self, odds):
        for by_feature, (_, right) in zip(self.features(), self.cases, strict=True):
            yield step(by_feature, right, odds(by_feature))

    def meaning_steps(self):
        for by_feature, (query, right) in zip(self.features(), self.cases, strict=True):
            of_meaning = scoring.meaning_features(self.corpora, query, scoring.odds(by_feature))
            yield step(of_meaning, right, of_meaning["all else"] + of_meaning["meaning"])

    def lines(self, odds):
        for by_feature, (_, right) in zip(self.features(), self.cases, strict=True):
            shares = scoring.shares(odds(by_feature))
            sure = np.flatnonzero(shares >= suggesting.least_likely(shares.max()))
            yield right[sure[np.argsort(-shares[sure])]]

    def figures(self, all_scores, kept=slice(None)):
        ranks = [rank(scores[kept], right[kept]) for scores, (_, right) in zip(all_scores, self.cases, strict=True)]
        return "".join(f"{100 * sum(r <= most for r in ranks) / len(self.set.cases):7.1f}" for most in (1, 20))


def promise(by_feature):
    """Chooses rivals before there are weights."""
    names = ("context", "spelled alike", "sounding alike", "linked in a term", "in like sentences beyond chance")
    parts = by_feature.get("parts of a phrase translated", 0) + by_feature.get("words accounted for", 0)
    return sum(by_feature[name] for name in names) + by_feature["frequency"] / 4 + parts / 2


def step(by_feature, right, odds):
    rows = np.union1d(np.append(top(odds, RIVALS), evenly(np.arange(len(right)), SAMPLED)), np.flatnonzero(right))
    return Step(
        tuple(by_feature), np.array([values[rows] for values in by_feature.values()], np.float32).T, right[rows]
    )


def rank(scores, right):
    return 1 + (scores > scores[right].max()).sum() if right.any() and scores.any() else ABSENT


def answerable(steps):
    return [one for one in steps if one.is_right.any()]


def linear(steps):
    steps = answerable(steps)
    table = np.vstack([one.table for one in steps]).astype(float)

    def loss(vector):
        mean, slopes = fitting.soft_max(table @ vector, steps)
        return len(steps) * mean + PENALTY * vector @ vector, len(steps) * slopes @ table + 2 * PENALTY * vector

    vector = optimize.minimize(loss, np.zeros(table.shape[1]), jac=True, method="L-BFGS-B").x
    return dict(zip(steps[0].names, vector.round(2).tolist(), strict=True))


def odds_by(text):
    fitted = network.Network.from_json(text)
    return lambda by_feature: fitted.scores(tuple(by_feature), np.array(list(by_feature.values()), np.float32).T)


def trained(sets):
    """The text of a network.json. The second round learns from the rivals that the first one is misled by."""
    odds = promise
    for _ in range(2):
        text = fitting.train(answerable(one for terms in sets for one in terms.steps(odds)), **NETWORK)
        odds = odds_by(text)
    return text


def refit(kind, steps):
    fitted = linear(steps)
    data_folder.compare(scoring.weights(kind), fitted)
    scoring.weights(kind).clear()
    scoring.weights(kind).update(fitted)


def report_default(sets, text):
    languages = list(dict.fromkeys(terms.set.target for terms in sets))
    folds = {language: n % FOLDS for n, language in enumerate(languages)}
    held_out = [odds_by(trained([one for one in sets if folds[one.set.target] != fold])) for fold in range(FOLDS)]
    print(f"\n{'':26}{'terms':>6}{'first':>7}{'in 20':>7}{'held out':>14}")
    for terms in sets:
        both = (
            terms.figures(map(odds, terms.features())) for odds in (odds_by(text), held_out[folds[terms.set.target]])
        )
        print(f"{terms.set.name:26}{len(terms.set.cases):6}{''.join(both)}")
    # By term: whether each of its lines that are not doubtful is right.
    shown = [lines for terms in sets for lines in terms.lines(held_out[folds[terms.set.target]]) if len(lines)]
    print(f"held out, {len(shown) / sum(len(terms.set.cases) for terms in sets):.0%} of terms get a sure line")
    print(
        f"{np.mean([lines[0] for lines in shown]):.0%} of the first are right, {np.concatenate(shown).mean():.0%} of all"
    )


def report_worm(terms):
    """Also in the paper's setting: the right answers, and frequent words up to about 400 candidates."""
    corpora = terms.corpora
    few = np.any([right for _, right in terms.cases], axis=0)
    few[evenly(np.sort(top(corpora.target.counts, 2000)), 400 - few.sum())] = True
    worm = Worm.of(corpora)
    vectors = [worm.vector(corpora.source.analyzer.readings(query.text)) for query, _ in terms.cases]
    for matching in ("cosine", "euclidean"):
        scores = [worm.scores(vector, matching) for vector in vectors]
        print(f"{terms.set.name}, worm, {matching:10}{terms.figures(scores)}; of 400{terms.figures(scores, few)}")


def fit_encoder(data):
    sets = [Terms(comparable_sets.public_set(data, name)) for name in comparable_sets.PUBLIC]
    refit("encoder", [one for terms in sets for one in terms.meaning_steps()])


def fit_network(data):
    sets = [Terms(of_set) for of_set in comparable_sets.every_set(data)]
    # These weights translate each part of a query, so the network's features come after them.
    refit("word", [one for terms in sets for one in terms.word_steps()])
    text = trained(sets)
    report_default(sets, text)
    report_worm(sets[0])
    return text


def main():
    arguments = data_folder.parser(__doc__).parse_args()
    text = fit_encoder(arguments.data) if os.environ.get("TRANSPOT_ENCODER") else fit_network(arguments.data)
    if arguments.write:
        data_folder.write(scoring, "weights.json", {kind: scoring.weights(kind) for kind in ("word", "encoder")})
        if text:
            Path(scoring.__file__).with_name("network.json").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
