"""The default method: the contiguous span that a log-linear model of the stored links scores highest."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from transpot.arrays import Array
from transpot.spotting.evidence import gather
from transpot.spotting.features import Features, features
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spans import best_spans
from transpot.spotting.spots import Spots

# A span whose best token is linked to the query more weakly than this is no spot.
_WEAKEST = 0.02


@dataclass(frozen=True)
class Weights:
    """Fitted by tests/benchmarks/fit_spans.py."""

    # Kinds by measures.
    inside: Array
    # For the opening and the closing edge: by measure; by the query's kind and the token's; by cut.
    edge_measures: Array
    edge_kinds: Array
    edge_cuts: Array

    def scores(self, f: Features) -> list[Array]:
        """The gains, opening scores and closing scores of the tokens."""
        gains = np.einsum("tm,tm->t", f.measures, self.inside[f.kinds])
        return [gains] + [
            np.einsum("tm,m->t", f.measures, self.edge_measures[n])
            + self.edge_kinds[n][edge.query_kinds, f.kinds]
            + self.edge_cuts[n][edge.cuts]
            for n, edge in enumerate((f.opening, f.closing))
        ]


@cache
def fitted() -> Weights:
    tables = json.loads(files("transpot.spotting").joinpath("weights.json").read_text())
    return Weights(**{name: np.array(table, np.float32) for name, table in tables.items()})


def spot(found: Occurrences, total: int) -> Spots:
    evidence = gather(found, total)
    gains, opening, closing = fitted().scores(features(found, evidence))
    first, last, probability = best_spans(gains, opening, closing, evidence.bounds)
    linked = np.append(np.maximum((evidence.to_query + evidence.from_query) / 2, evidence.usual / 2), 0)
    strength = np.maximum.reduceat(linked, np.column_stack([first, last]).ravel())[::2]
    start = evidence.positions[first]
    length = np.where(strength >= _WEAKEST, last - first, 0)
    return Spots.contiguous(found, start, start + length, np.sqrt(probability * strength))
