"""TransSearch's filter for bad spots (section 3.1).

The paper's classifier learns from spots that people judged. Ours is a logistic regression that each memory trains for
itself: it is shown C-IBM2's spots for sampled phrases, labelled good where the default method has the same ones.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from transpot.base.arrays import Array, evenly
from transpot.index.memory import Memory
from transpot.spotting import best
from transpot.spotting.method import Search
from transpot.spotting.published import transsearch
from transpot.spotting.published.cases import Case, Spot, as_words, cases_of
from transpot.spotting.published.tables import dense
from transpot.spotting.published.transsearch import Lattice
from transpot.text.analyzer import Trait

_QUERIES = 600
_OCCURRENCES = 2
_PENALTY = 1.0
_STEPS = 12
# The baseline calls a spot bad above this share of function words.
_GRAMMAR_SHARE = 0.75


def by_function_words(cases: Sequence[Case], spots: Sequence[Spot]) -> list[Spot]:
    return [
        spot if spot and case.is_grammar()[list(spot)].mean() <= _GRAMMAR_SHARE else ()
        for case, spot in zip(cases, spots, strict=True)
    ]


def learned(memory: Memory, cases: Sequence[Case], spots: Sequence[Spot]) -> list[Spot]:
    weights = memory.main.source.derived("filter", lambda: _trained(memory))
    return [
        spot if spot and (weights is None or features(case, spot) @ weights >= 0) else ()
        for case, spot in zip(cases, spots, strict=True)
    ]


def features(case: Case, spot: Spot) -> Array:
    query = case.source[case.asked]
    words = case.target[list(spot)]
    ratio = np.log(len(words) / len(query))
    values = [1, np.log(len(query)), ratio, abs(ratio), spot[-1] - spot[0] >= len(spot)]
    for models, given, produced in ((case.forward, query, words), (case.backward, words, query)):
        for table in (models.model1, models.lexical):
            scores = np.log(dense(table, given, produced)[:, :-1].max(1)) / 5
            values += [scores.min(), scores.max(), scores.mean()]
    asked = case.source_traits[case.asked]
    spotted = case.traits[list(spot)]
    for trait in (Trait.FUNCTION, Trait.PREPOSITION, Trait.DETERMINER, Trait.PUNCTUATION):
        one = asked & trait != 0
        other = spotted & trait != 0
        values += [one.mean(), other.mean(), other.all(), one[0] != other[0], one[-1] != other[-1]]
    return np.array(values, float)


def logistic(rows: Array, labels: Array) -> Array:
    """The weights, by Newton's method."""
    weights = np.zeros(rows.shape[1])
    for _ in range(_STEPS):
        beliefs = expit(rows @ weights)
        curvature = (rows.T * (beliefs * (1 - beliefs))) @ rows + _PENALTY * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, rows.T @ (beliefs - labels) + _PENALTY * weights)
    return weights


def _trained(memory: Memory) -> Array | None:
    """None where the sample has no good spot or no bad one."""
    side = memory.main.source
    rows = []
    labels = []
    for number, position in enumerate(evenly(np.flatnonzero(side.tokens), 2 * _QUERIES).tolist()):
        forms = side.tokens[position : position + 1 + number % 4].tolist()
        traits = side.form_traits[forms]
        if (traits & Trait.PUNCTUATION).any() or (traits & Trait.FUNCTION).all() or traits[0] & Trait.GLUED:
            continue
        query = [memory.source.read(side.forms[form]) for form in forms]
        search = Search.of(memory, query, _OCCURRENCES)
        cases = cases_of(search)
        spots = transsearch.judge("c-ibm2", [Lattice.of(case) for case in cases])
        for case, spot, right in zip(cases, spots, as_words(cases, best.spot_all(search).spots), strict=True):
            if spot:
                rows.append(features(case, spot))
                labels.append(not any(case.traits[j] & Trait.DETERMINER == 0 for j in set(spot) ^ set(right)))
    return logistic(np.array(rows), np.array(labels)) if len(set(labels)) > 1 else None
