"""DOMCAT (Bai, Hsieh, Chen and Chang 2012). Function words are passed over, as in the paper."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.published.cases import Case, Spot, frequency
from transpot.spotting.published.tables import dense

DELTA = 1e-6
# A word joins a spot above this nc. Lower finds more of a translation, and more of its setting.
THETA = 0.25


def lnc(probabilities: Array, asked: Array) -> Array:
    """Equation 1, for each target word. `probabilities[j, i]` is p(target word j | source word i)."""
    result: Array = (probabilities[:, asked].sum(1) + DELTA * asked.sum()) / (probabilities.sum(1) + DELTA * len(asked))
    return result


def local_correlations(case: Case) -> list[float]:
    """With the table that TransSearch's methods get. The paper's is that of IBM Model 1."""
    result: list[float] = lnc(dense(case.forward.lexical, case.source, case.target)[:, :-1], case.asked).tolist()
    return result


def ncf(cases: Sequence[Case], local: Sequence[Sequence[float]]) -> dict[int, float]:
    """By word: the sum of its lnc over the pairs."""
    sums: dict[int, float] = defaultdict(float)
    for case, values in zip(cases, local, strict=True):
        for name, value in dict(zip(case.names, values, strict=True)).items():
            sums[name] += value
    return sums


def nc(cases: Sequence[Case], sums: Mapping[int, float]) -> dict[int, float]:
    """Equation 2, from `ncf`, over the pairs that hold the word. Over all pairs, no rare translation would pass."""
    holding = Counter(name for case in cases for name in set(case.names))
    return {name: total / holding[name] for name, total in sums.items()}


def extended(values: Sequence[float]) -> range:
    """Figure 4: from the best word, over its neighbours while they are above the threshold."""
    if max(values, default=0) <= THETA:
        return range(0)
    first = last = values.index(max(values))
    while first and values[first - 1] > THETA:
        first -= 1
    while last + 1 < len(values) and values[last + 1] > THETA:
        last += 1
    return range(first, last + 1)


def lnf(spotted: Mapping[int, float], translation: Collection[int]) -> float:
    """Equation 6. `spotted` gives the lnc of each word of one pair's spot."""
    return math.prod(1 - value for word, value in spotted.items() if word not in translation)


def dice(together: float, translation: float, query: float) -> float:
    """Equation 4. With the normalized frequency as `together`, it is nf_dice (equation 7)."""
    return min(2 * together / (translation + query), 1)


def judge(cases: Sequence[Case], total: int, normalized: bool) -> tuple[list[Spot], Array]:
    """Each case's spot, and its nf_dice, or if not `normalized` its Dice coefficient."""
    local = [local_correlations(case) for case in cases]
    correlations = nc(cases, ncf(cases, local))
    cores = []
    for case in cases:
        content = np.flatnonzero(~case.is_grammar()).tolist()
        cores.append(tuple(content[n] for n in extended([correlations[case.names[j]] for j in content])))
    spotted = [{case.names[j]: values[j] for j in core} for case, values, core in zip(cases, local, cores, strict=True)]
    holding: dict[int, set[int]] = defaultdict(set)
    for number, case in enumerate(cases):
        for name in spotted[number] if normalized else case.names:
            holding[name].add(number)
    scores: dict[frozenset[int], float] = {frozenset(): 0.0}
    for case, core, words in zip(cases, cores, map(frozenset, spotted), strict=True):
        if words not in scores:
            shared = set.intersection(*(holding[word] for word in words))
            together = sum(lnf(spotted[number], words) for number in shared) if normalized else len(shared)
            scores[words] = dice(together * total / len(cases), frequency(case, core), total)
    spots = [tuple(range(core[0], core[-1] + 1)) if core else () for core in cores]
    return spots, np.array([scores[frozenset(words)] for words in spotted])
