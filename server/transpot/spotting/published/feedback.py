"""TransSearch's relevance feedback (section 3.3): a second look at each pair, in the light of all spots."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.published.cases import Case, Spot
from transpot.spotting.published.tables import dense, model1
from transpot.spotting.published.transsearch import Lattice

# A spot is rare if it occurs fewer than ALPHA times, and in less than BETA of the pairs. The paper's example values.
ALPHA = 5
BETA = 0.02
# The weight of the memory's table against the query's own.
LAMBDA = 0.8


def procedural(cases: Sequence[Case], spots: Sequence[Spot]) -> list[Spot]:
    """Section 3.3.1: a rare spot gives way to the most frequent one that its target holds."""
    names = [case.named(spot) for case, spot in zip(cases, spots, strict=True)]
    counts = Counter(filter(None, names))
    frequent = dict.fromkeys(phrase for phrase, count in counts.most_common() if count >= min(ALPHA, BETA * len(cases)))
    return [
        spot if phrase in frequent else next(filter(None, map(case.place_of, frequent)), spot)
        for case, spot, phrase in zip(cases, spots, names, strict=True)
    ]


def statistical(lattices: Sequence[Lattice], spots: Sequence[Spot]) -> list[Lattice]:
    """Equation 8: the query's words also follow a Model 1 that is trained on the query and its spots."""
    numbers: dict[int, int] = {}
    # The query's words go by their place in it, since their numbers differ from shard to shard.
    queries = [np.arange(1, lattice.case.asked.sum() + 1, dtype=np.int32) for lattice in lattices]
    targets = [
        np.array([numbers.setdefault(name, len(numbers) + 1) for name in lattice.case.names], np.int32)
        for lattice in lattices
    ]
    sides: list[Array] = []
    for rows in (queries, [target[list(spot)] for target, spot in zip(targets, spots, strict=True)]):
        stream = np.concatenate([[0], *(np.append(row, 0) for row in rows)]).astype(np.int32)
        sides += [stream, np.flatnonzero(stream == 0) + 1]
    local = model1(sides[0], sides[1], sides[2], sides[3])
    result = []
    for lattice, query, target in zip(lattices, queries, targets, strict=True):
        mixed = lattice.forward.copy()
        columns = np.flatnonzero(lattice.case.asked)
        mixed[:, columns] = LAMBDA * mixed[:, columns] + (1 - LAMBDA) * dense(local, query, target)[:, :-1]
        result.append(replace(lattice, forward=mixed))
    return result
