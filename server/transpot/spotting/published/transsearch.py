"""TransSearch's methods that align each pair by itself (Bourdaillet, Huet, Langlais and Lapalme 2010, 2.1 and 2.3).

The dynamic programs work on log probabilities. `emission[j, i]` scores target word j as coming from source word i, and
its last column is for NULL. In `transitions[i', i]` the last row is the start. A NULL link keeps the place of the link
before it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel
from transpot.spotting.published.cases import Case, Spot
from transpot.spotting.published.models import Models
from transpot.spotting.published.tables import dense

Links: TypeAlias = set[tuple[int, int]]

# The weight of the target given the source, against the other direction: three to one, as the paper tuned it.
FORWARD = 0.75

NULL = -1
_NEVER = -1e30
_TIE = 1e-9
# Inside the spot, a word is linked to the query or, but for the first and last, to NULL.
_BEFORE, _INSIDE, _PAUSED, _AFTER = range(4)


@dataclass(frozen=True)
class Lattice:
    """One case's lexical probabilities in both directions, as `dense` gives them."""

    case: Case
    forward: Array
    backward: Array

    @classmethod
    def of(cls, case: Case) -> "Lattice":
        forward = dense(case.forward.lexical, case.source, case.target)
        return cls(case, forward, dense(case.backward.lexical, case.target, case.source))

    def links(self) -> tuple[Links, Links]:
        """The Viterbi links (i, j) of each direction's HMM."""
        forward = viterbi(*_hmm(self.forward, self.case.forward)).tolist()
        backward = viterbi(*_hmm(self.backward, self.case.backward)).tolist()
        return {(i, j) for j, i in enumerate(forward) if i >= 0}, {(i, j) for i, j in enumerate(backward) if j >= 0}

    def linked_to_query(self, links: Links) -> Spot:
        return tuple(sorted({j for i, j in links if self.case.asked[i]}))


def _hmm(probabilities: Array, models: Models) -> tuple[Array, Array]:
    emission = np.log(probabilities)
    emission[:, -1] += np.log(models.distortion.null)
    return emission, np.log(models.distortion.transitions(emission.shape[1] - 1))


def _model2(lattice: Lattice) -> Array:
    case = lattice.case
    result: Array = np.log(lattice.forward * case.forward.distortion.alignment(len(case.target), len(case.source)))
    return result


def ibm2(lattice: Lattice) -> Spot:
    """Equation 2."""
    return tuple(np.flatnonzero(np.append(lattice.case.asked, False)[_model2(lattice).argmax(1)]).tolist())


def hmm(lattice: Lattice) -> Spot:
    return lattice.linked_to_query(lattice.links()[0])


def hmm_bi_inter(lattice: Lattice) -> Spot:
    return lattice.linked_to_query(set.intersection(*lattice.links()))


def hmm_bi_union(lattice: Lattice) -> Spot:
    return lattice.linked_to_query(set.union(*lattice.links()))


def c_ibm2(lattice: Lattice) -> Spot:
    return tuple(range(*contiguous_ibm2(_model2(lattice), lattice.case.asked)))


def c_hmm(lattice: Lattice) -> Spot:
    return tuple(range(*contiguous_hmm(*_hmm(lattice.forward, lattice.case.forward), lattice.case.asked)))


def c_hmm_bi(lattice: Lattice) -> Spot:
    both = lattice.forward.copy()
    both[:, :-1] = both[:, :-1] ** FORWARD * lattice.backward[:, :-1].T ** (1 - FORWARD)
    return c_hmm(Lattice(lattice.case, both, lattice.backward))


_BY_NAME: dict[str, Callable[[Lattice], Spot]] = {
    method.__name__.replace("_", "-"): method
    for method in (ibm2, hmm, hmm_bi_inter, hmm_bi_union, c_ibm2, c_hmm, c_hmm_bi)
}


def judge(name: str, lattices: Sequence[Lattice]) -> list[Spot]:
    return [_BY_NAME[name](lattice) if len(lattice.case.target) else () for lattice in lattices]


@kernel
def viterbi(emission: Array, transitions: Array) -> Array:
    """Equation 4: the source word of each target word, or `NULL`."""
    count = emission.shape[0]
    places = emission.shape[1] - 1
    scores = np.full(places + 1, _NEVER, np.float64)
    scores[places] = 0
    origins = np.full((count, places + 1), NULL)
    for j in range(count):
        new = scores + emission[j, places]
        for i in range(places):
            for before in range(places + 1):
                score = scores[before] + transitions[before, i] + emission[j, i]
                if score > new[i]:
                    new[i] = score
                    origins[j, i] = before
        scores = new
    links = np.full(count, NULL)
    place = np.argmax(scores)
    for j in range(count - 1, -1, -1):
        if origins[j, place] != NULL:
            links[j] = place
            place = origins[j, place]
    return links


def contiguous_ibm2(emission: Array, asked: Array) -> tuple[int, int]:
    """Equation 6: the spot's first word, and the word after its last. `emission` includes p(i | j, m, n)."""
    inside = emission[:, np.append(asked, True)].max(1).tolist()
    outside = emission[:, np.append(~asked, True)].max(1).tolist()
    before = 0.0
    within = (_NEVER, 0)
    after = (_NEVER, 0, 0)
    for j, (in_spot, other) in enumerate(zip(inside, outside, strict=True)):
        # A word that does as well outside, through NULL, stays there.
        ended = after if after[0] > within[0] - _TIE else (*within, j)
        after = ended[0] + other, ended[1], ended[2]
        within = (before + in_spot, j) if before > within[0] - _TIE else (within[0] + in_spot, within[1])
        before += other
    return (after[1], after[2]) if after[0] > within[0] - _TIE else (within[1], len(inside))


@kernel
def contiguous_hmm(emission: Array, transitions: Array, asked: Array) -> tuple[int, int]:
    """Equation 7 and figure 5. Each state carries the edges of the spot that led to it."""
    count = emission.shape[0]
    places = emission.shape[1] - 1
    scores = np.full((4, places + 1), _NEVER)
    edges = np.zeros((4, places + 1, 2), np.int64)
    scores[_BEFORE, places] = 0
    for j in range(count):
        new = np.full((4, places + 1), _NEVER)
        new_edges = np.zeros((4, places + 1, 2), np.int64)
        for state in range(4):
            for before in range(places + 1):
                if scores[state, before] < _NEVER / 2:
                    continue
                first = edges[state, before, 0]
                last = edges[state, before, 1]
                # The last two choices are NULL inside the spot and NULL outside it.
                for i in range(places + 2):
                    within = asked[i] if i < places else i == places
                    if within and (state == _AFTER or (i == places and state == _BEFORE)):
                        continue
                    if not within and state == _PAUSED:
                        continue
                    to = _BEFORE if state == _BEFORE else _AFTER
                    if within:
                        to = _INSIDE if i < places else _PAUSED
                    place = i if i < places else before
                    step = emission[j, i] + transitions[before, i] if i < places else emission[j, places]
                    if scores[state, before] + step > new[to, place]:
                        new[to, place] = scores[state, before] + step
                        new_edges[to, place, 0] = j if state == _BEFORE else first
                        new_edges[to, place, 1] = j + 1 if within else last
        scores = new
        edges = new_edges
    state = _INSIDE if scores[_INSIDE].max() > scores[_AFTER].max() else _AFTER
    place = int(np.argmax(scores[state]))
    return edges[state, place, 0], edges[state, place, 1]
