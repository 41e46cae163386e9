"""Multiword expressions by normalized correlation frequency (Bai, You, Chen and Chang 2009).

The paper's wcc, wc and wf are DOMCAT's lnc, lnf and nf.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.published import domcat
from transpot.spotting.published.cases import Case, Spot, frequency
from transpot.text.analyzer import Trait

Phrase: TypeAlias = tuple[int, ...]

# The candidate words: so many, each with at least this ncf for each pair that holds it.
_WORDS = 10
_LEAST_SHARE = 0.2
# Only so many marked words of a pair, those with the highest wcc, enter its subsequences.
_MOST_MARKED = 8
# A subsequence with a lower weighted count is not generated.
_LEAST_WC = 0.01
# Dice's coefficient chooses among this many candidates, by wf.
_MOST_CANDIDATES = 30


def candidate_words(ncf: Mapping[int, float], nc: Mapping[int, float]) -> list[int]:
    """Section 2.1.2."""
    return sorted((word for word in ncf if nc[word] >= _LEAST_SHARE), key=lambda word: (-ncf[word], word))[:_WORDS]


def marked(case: Case, words: set[int]) -> list[int]:
    """Section 2.2: the candidate words of a target, and the function words that join two of them."""
    candidates = [j for j, name in enumerate(case.names) if name in words]
    joins = case.traits & Trait.FUNCTION != 0
    gaps = (range(left + 1, right) for left, right in pairwise(candidates))
    return sorted([*candidates, *(j for gap in gaps if joins[gap].all() for j in gap)])


def subsequences(places: Sequence[int], wcc: Sequence[float]) -> Iterator[tuple[Spot, float]]:
    """Section 2.2.1, each with its wc."""
    places = sorted(sorted(places, key=lambda j: -wcc[j])[:_MOST_MARKED])
    for size in range(len(places), 0, -1):
        for subsequence in combinations(places, size):
            wc = math.prod(1 - wcc[j] for j in places if j not in subsequence)
            if wc >= _LEAST_WC:
                yield subsequence, wc


def is_subsequence(short: Phrase, long: Phrase) -> bool:
    rest = iter(long)
    return all(word in rest for word in short)


def without_common_subsequences(wf: Mapping[Phrase, float]) -> list[Phrase]:
    """Section 2.2.2: drops each candidate that has a supersequence of higher wf."""
    kept: list[Phrase] = []
    for phrase in sorted(wf, key=lambda phrase: (-wf[phrase], -len(phrase))):
        if len(kept) < _MOST_CANDIDATES and not any(is_subsequence(phrase, other) for other in kept):
            kept.append(phrase)
    return kept


def judge(cases: Sequence[Case], total: int) -> tuple[list[Spot], Array]:
    """Each case's spot is the best translation that it holds. Its score is that translation's Dice coefficient."""
    local = [domcat.local_correlations(case) for case in cases]
    ncf = domcat.ncf(cases, local)
    content = {name for case in cases for name, skip in zip(case.names, case.is_grammar(), strict=True) if not skip}
    words = set(candidate_words({word: ncf[word] for word in content}, domcat.nc(cases, ncf)))
    wf: dict[Phrase, float] = defaultdict(float)
    held: list[dict[Phrase, tuple[float, Spot]]] = []
    for case, wcc in zip(cases, local, strict=True):
        held.append({})
        for spot, wc in subsequences(marked(case, words), wcc):
            phrase = case.named(spot)
            if phrase[0] in words and phrase[-1] in words:
                held[-1][phrase] = max(held[-1].get(phrase, (0, ())), (wc, spot))
        for phrase, (wc, _) in held[-1].items():
            wf[phrase] += wc
    kept = without_common_subsequences(wf)
    together = Counter(phrase for in_case in held for phrase in kept if phrase in in_case)
    dice: dict[Phrase, float] = {}
    for case, in_case in zip(cases, held, strict=True):
        for phrase in kept:
            if phrase in in_case and phrase not in dice:
                dice[phrase] = domcat.dice(
                    together[phrase] * total / len(cases), frequency(case, in_case[phrase][1]), total
                )
    ranked = sorted(kept, key=lambda phrase: -dice[phrase])
    chosen = [next((phrase for phrase in ranked if phrase in in_case), ()) for in_case in held]
    spots = [in_case[phrase][1] if phrase else () for in_case, phrase in zip(held, chosen, strict=True)]
    return spots, np.array([dice.get(phrase, 0) for phrase in chosen])
