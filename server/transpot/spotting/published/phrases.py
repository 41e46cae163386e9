"""TransSearch's PBM (section 2.2): the query's entries of a phrase table, made as Moses makes them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.published.cases import Spot, frequency
from transpot.spotting.published.transsearch import FORWARD, Lattice, Links

_LONGEST = 7
_NEIGHBOURS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


def grow_diag_final_and(forward: Links, backward: Links) -> Links:
    """The intersection, grown by neighbours in the union that reach a word with no link, then by links of two such."""
    links = forward & backward
    sources = {i for i, _ in links}
    targets = {j for _, j in links}

    def grown(candidates: Sequence[tuple[int, int]], unlinked: int = 1) -> bool:
        size = len(links)
        for i, j in candidates:
            if (i not in sources) + (j not in targets) >= unlinked:
                links.add((i, j))
                sources.add(i)
                targets.add(j)
        return len(links) > size

    union = forward | backward
    while grown([(i + a, j + b) for i, j in sorted(links) for a, b in _NEIGHBOURS if (i + a, j + b) in union]):
        pass
    grown([*sorted(forward), *sorted(backward)], unlinked=2)
    return links


def consistent(links: Links, asked: Sequence[bool], length: int) -> Iterator[Spot]:
    """The target phrases that are linked to the query and to nothing else."""
    linked = [j for i, j in links if asked[i]]
    foreign = {j for i, j in links if not asked[i]}
    if not linked:
        return
    for first in range(max(0, max(linked) - _LONGEST + 1), min(linked) + 1):
        for last in range(max(linked) + 1, min(length, first + _LONGEST) + 1):
            if foreign.isdisjoint(range(first, last)):
                yield tuple(range(first, last))


def _lexical_weight(probabilities: Array, words: Sequence[int], links: Links) -> float:
    """The log of the product, over words, of their mean probability given the words they are linked to."""
    return sum(math.log(probabilities[j, [i for i, to in links if to == j] or [-1]].mean()) for j in words)


def judge(lattices: Sequence[Lattice], total: int) -> list[Spot]:
    counts: Counter[tuple[int, ...]] = Counter()
    weights: dict[tuple[int, ...], float] = {}
    frequencies: dict[tuple[int, ...], int] = {}
    for lattice in (lattice for lattice in lattices if len(lattice.case.target)):
        case = lattice.case
        links = grow_diag_final_and(*lattice.links())
        for spot in consistent(links, case.asked.tolist(), len(case.target)):
            names = case.named(spot)
            counts[names] += 1
            forward = _lexical_weight(lattice.forward, spot, links)
            backward = _lexical_weight(
                lattice.backward, np.flatnonzero(case.asked).tolist(), {(j, i) for i, j in links}
            )
            weights[names] = max(weights.get(names, -math.inf), FORWARD * forward + (1 - FORWARD) * backward)
            frequencies[names] = frequencies.get(names) or frequency(case, spot)
    scores = {
        names: weights[names]
        + FORWARD * math.log(count / counts.total())
        + (1 - FORWARD) * math.log(min(count * total / len(lattices) / frequencies[names], 1))
        for names, count in counts.items()
    }
    spots = []
    for case in (lattice.case for lattice in lattices):
        length = len(case.names)
        phrases = (tuple(range(a, b)) for a in range(length) for b in range(a + 1, min(a + _LONGEST, length) + 1))
        known = [(scores[case.named(spot)], -spot[0], spot) for spot in phrases if case.named(spot) in scores]
        spots.append(max(known)[2] if known else ())
    return spots
