"""TransSearch's methods that align each pair by itself (section 2.1 and 2.3 of the paper)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.published import programs
from transpot.spotting.published.cases import Case, Spot
from transpot.spotting.published.models import Models
from transpot.spotting.published.tables import dense

Links: TypeAlias = set[tuple[int, int]]

# The weight of the target given the source, against the other direction: three to one, as the paper tuned it.
FORWARD = 0.75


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
        forward = programs.viterbi(*_hmm(self.forward, self.case.forward)).tolist()
        backward = programs.viterbi(*_hmm(self.backward, self.case.backward)).tolist()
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
    return tuple(range(*programs.contiguous_ibm2(_model2(lattice), lattice.case.asked)))


def c_hmm(lattice: Lattice) -> Spot:
    return tuple(range(*programs.contiguous_hmm(*_hmm(lattice.forward, lattice.case.forward), lattice.case.asked)))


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
