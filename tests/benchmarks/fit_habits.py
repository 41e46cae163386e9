"""Fits the weights of the habit check, on the French Python documentation.

A logistic regression tells planted term errors from the suspects of the pairs as their translators left them. The bias
then sets how many of those pairs have a finding. Every other term is held out for the figures, then all are fitted.
"""

import random

import data_folder
import numpy as np
import term_errors
from scipy import optimize, special

import transpot
from transpot.assist.checks import suspects
from transpot.assist.checks.habits import THOROUGH_ODDS, Habits
from transpot.assist.checks.sentence import Sentence

ERRORS_OF_A_TERM = 15
# Pulls each weight towards zero, for features scaled to a deviation of 1.
PENALTY = 1.0
# Findings for each thousand untouched pairs. More catches more errors, and raises more false alarms.
FINDINGS_PER_THOUSAND = 2.7


class Examples:
    """Each *case* holds the features of the suspects for one term in one pair."""

    def __init__(self, engine):
        self._memory = engine.memory()
        self._habits = Habits(self._memory)
        shard = self._memory.main
        every = np.arange(len(shard))
        pairs = dict.fromkeys(zip(shard.source.texts(every), shard.target.texts(every), strict=True))
        self.pair_count = len(pairs)
        self.untouched = [case for source, target in pairs if source != target for case in self._cases(source, target)]
        # By term: for each planted error, the suspects that cover it. There may be none.
        self.planted = {}
        terms = engine.term_list(None, 1000, inconsistent=False).terms
        for error in term_errors.planted(engine, terms, random.Random(0), ERRORS_OF_A_TERM):
            covering = [features for case in self._cases(error.source, error.target, error.span) for features in case]
            self.planted.setdefault(error.term.source, []).append(covering)

    def _cases(self, source, target, span=None):
        """With a span of the target, only the suspects that start inside it."""
        sentence = Sentence(target, self._memory.target)
        for of_term in self._habits.suspects(Sentence(source, self._memory.source), sentence, set()):
            yield [
                suspect.features
                for suspect in of_term
                if span is None or span[0] <= sentence.tokens[suspect.first].start < span[1]
            ]


def best_odds(weights, cases):
    def odds(features):
        return sum(weights[name] * value for name, value in features.items())

    return np.array([max(map(odds, case), default=-np.inf) for case in cases])


def logistic(rows, labels):
    """The weights, with no bias. The features are scaled alike for the penalty."""
    deviations = np.maximum(rows.std(0), 1e-9)
    scaled = np.column_stack([(rows - rows.mean(0)) / deviations, np.ones(len(rows))])
    penalties = np.append(np.full(rows.shape[1], PENALTY), 0)

    def loss(vector):
        odds = scaled @ vector
        total = np.logaddexp(0, odds).sum() - labels @ odds + penalties @ vector**2
        return total, scaled.T @ (special.expit(odds) - labels) + 2 * penalties * vector

    return optimize.minimize(loss, np.zeros(scaled.shape[1]), jac=True, method="L-BFGS-B").x[:-1] / deviations


def fit(errors, untouched, findings):
    """Weights with which about `findings` of the untouched cases are reported."""
    wrong = [case[0] for case in errors if case]
    right = [features for case in untouched for features in case]
    names = [name for name in wrong[0] if name != "bias"]
    rows = np.array([[features[name] for name in names] for features in wrong + right])
    labels = np.repeat([1.0, 0.0], [len(wrong), len(right)])
    weights = {"bias": 0.0, **dict(zip(names, logistic(rows, labels).round(2).tolist(), strict=True))}
    ranked = np.sort(best_odds(weights, untouched))[::-1]
    weights["bias"] = -round(float(ranked[findings - 1 : findings + 1].mean()), 2)
    return weights


def report(name, weights, errors, untouched):
    for suffix, least in (("", 0), (", thorough", THOROUGH_ODDS)):
        caught = np.mean(best_odds(weights, errors) > least)
        findings = np.sum(best_odds(weights, untouched) > least)
        print(f"{name + suffix:34}{caught:6.1%} of {len(errors)} errors, {findings} findings in untouched pairs")


def main():
    arguments = data_folder.parser(__doc__).parse_args()
    with transpot.load(folder=data_folder.unpacked(arguments.data / "corpora" / "pydocs-fr.tar.xz")) as engine:
        examples = Examples(engine)
    findings = round(FINDINGS_PER_THOUSAND * examples.pair_count / 1000)
    by_term = list(examples.planted.values())
    learned = [case for of_term in by_term[::2] for case in of_term]
    held_out = [case for of_term in by_term[1::2] for case in of_term]

    weights = fit(learned + held_out, examples.untouched, findings)
    data_folder.compare(suspects.weights(), weights)
    print(f"{examples.pair_count} pairs. On the held-out terms:")
    report("shipped", suspects.weights(), held_out, examples.untouched)
    report("fitted", fit(learned, examples.untouched, findings), held_out, examples.untouched)
    if arguments.write:
        data_folder.write(suspects, "habit_weights.json", weights)


if __name__ == "__main__":
    main()
