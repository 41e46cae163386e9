"""Each feature has weights under its name, and the scripts that fit them work."""

import json
import random
from importlib.resources import files

import fit_completion
import fit_habits
import fitting
import numpy as np
import pytest

from support import sample_pairs
from transpot.assist.checks import suspects
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.source_model import SourceModel
from transpot.assist.network import Network


@pytest.fixture(scope="module")
def steps(engine):
    memory = engine.memory()
    ngrams = Ngrams(memory.main)
    draw = random.Random(0)
    return [
        step
        for source, target in sample_pairs()[::4]
        for step in fit_completion.steps_of(SourceModel(memory, ngrams, source), target, draw)
    ]


def test_the_network_has_weights_for_just_the_features_that_there_are(steps):
    stored = json.loads(files("transpot.assist.completion").joinpath("network.json").read_text("utf-8"))
    assert {step.names for step in steps} == {tuple(stored["features"])}


def test_weights_go_by_name_and_not_by_place():
    text = fitting.as_json(("up", "down"), np.array([[1.0, 0], [0, 1]]), np.array([0.0, -1]), np.array([2.0, -3]))
    network = Network.from_json(text)
    # 2 × 5 - 3 × (3 - 1)
    assert network.scores(("up", "down"), np.array([[5, 3]])) == network.scores(("down", "up"), np.array([[3, 5]])) == 4


def test_the_gradients_agree_with_finite_differences(steps):
    draw = np.random.default_rng(0)
    names = steps[0].names
    tables = [draw.normal(size=shape) / 4 for shape in ((len(names), 5), 5, 5)]

    def loss():
        hidden, bias, output = tables
        return fitting.loss(Network(dict(zip(names, hidden, strict=True)), bias, output), steps[:20])

    for table, gradient in zip(tables, fitting.gradients(*tables, steps[:20]), strict=True):
        change = 1e-7 * draw.normal(size=table.shape)
        before = loss()
        table += change
        assert loss() - before == pytest.approx((gradient * change).sum(), rel=1e-2)


def test_a_fitted_network_predicts_steps_that_it_has_not_seen(steps):
    text = fitting.train(steps[::2], hidden_units=8, epochs=40)
    by_chance = np.mean([np.log(len(step.is_right)) for step in steps[1::2]])
    assert fitting.loss(Network.from_json(text), steps[1::2]) < by_chance / 4
    assert fitting.train(steps[::2], hidden_units=8, epochs=40) == text


def test_planted_errors_have_just_the_features_that_have_weights(engine):
    planted = fit_habits.Examples(engine).planted
    assert {frozenset(features) for cases in planted.values() for case in cases for features in case} == {
        frozenset(suspects.weights())
    }


def test_the_habit_fit_finds_the_telling_feature_and_the_asked_number_of_findings():
    draw = random.Random(0)

    def cases(mean, count):
        return [[{"bias": 1, "telling": draw.gauss(mean, 1), "noise": draw.gauss(0, 1)}] for _ in range(count)]

    untouched = cases(0, 2000)
    weights = fit_habits.fit(cases(2, 1000), untouched, findings=20)
    # For two normal curves of deviation 1, the log odds rise by the distance of their means.
    assert (weights["telling"], weights["noise"]) == pytest.approx((2, 0), abs=0.2)
    assert np.sum(fit_habits.best_odds(weights, untouched) > 0) == pytest.approx(20, abs=1)
