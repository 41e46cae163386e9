"""The default method: the contiguous span that a log-linear model of the stored links scores highest."""

import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.spotting.evidence import Evidence, gather
from transpot.spotting.features import barred, features
from transpot.spotting.merging import cores
from transpot.spotting.method import Search, SpottingResult
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spans import best_spans, likeliest_spans
from transpot.spotting.spots import Spots

# A span whose best token is linked to the query more weakly than this is no spot.
_WEAKEST = 0.02
# What a span loses by a barred token or edge.
_FORBIDDEN = 30
# With up to this many occurrences, so many spans of each may be offered as other readings.
_RARE = 10
_READINGS = 8


@cache
def weights() -> dict[str, float]:
    """By feature. tests/benchmarks/fit_spans.py tunes them."""
    return dict(json.loads(files("transpot.spotting").joinpath("weights.json").read_text()))


def spot_all(search: Search) -> SpottingResult:
    examined = search.examined()
    # Each shard's occurrences, with the number that they stand for.
    samples = [(occurrences, search.total * len(occurrences) // examined) for occurrences in search.by_shard]
    spots = [spot(occurrences, total) for occurrences, total in samples]

    def runners_up() -> list[Spots]:
        if examined > _RARE:
            return []
        return [_runners_up(occurrences, total) for occurrences, total in samples]

    return SpottingResult(spots, [cores(in_shard, search.query) for in_shard in spots], runners_up=runners_up)


def spot(occurrences: Occurrences, total: int) -> Spots:
    evidence = gather(occurrences, total)
    gains, opening, closing = _scores(occurrences, evidence)
    first, last, probability = best_spans(gains, opening, closing, evidence.bounds)
    return _spots(occurrences, evidence, first, last, probability)


def _runners_up(occurrences: Occurrences, total: int) -> Spots:
    """The likeliest spans of each occurrence, as if each were the spot of an occurrence of its own."""
    evidence = gather(occurrences, total)
    gains, opening, closing = _scores(occurrences, evidence)
    rows, first, last, probability = likeliest_spans(gains, opening, closing, evidence.bounds, _READINGS)
    return _spots(occurrences.subset(rows), evidence, first, last, probability)


def _scores(occurrences: Occurrences, evidence: Evidence) -> tuple[Array, Array, Array]:
    """By token: what a span gains by holding it, by opening with it, and by closing with it."""
    values = features(occurrences, evidence)
    inside, opening, closing = barred(occurrences, evidence)
    return (
        _weighed(values.inside) - _FORBIDDEN * inside,
        _weighed(values.opening) - _FORBIDDEN * opening,
        _weighed(values.closing) - _FORBIDDEN * closing,
    )


def _weighed(values: dict[str, Array]) -> Array:
    vector = np.array([weights()[name] for name in values], np.float32)
    return vector @ np.array(list(values.values()), np.float32)


def _spots(occurrences: Occurrences, evidence: Evidence, first: Array, last: Array, probability: Array) -> Spots:
    """From spans of the evidence's tokens. A spot is as sure as its span is likely and its best token is linked."""
    linked = np.maximum((evidence.to_query + evidence.from_query) / 2, evidence.usual / 2)
    edges = np.column_stack([first, last]).ravel()
    strength = np.maximum.reduceat(np.append(linked, 0), edges)[::2]
    start = evidence.positions[first]
    length = np.where(strength >= _WEAKEST, last - first, 0)
    spots = Spots.contiguous(occurrences, start, start + length, np.sqrt(probability * strength))
    return _without_gaps(spots) if len(occurrences.gaps) else spots


def _without_gaps(spots: Spots) -> Spots:
    """Without the tokens that translate what fills a gap of the query."""
    occurrences = spots.occurrences
    rows = spots.rows()
    links = occurrences.shard.target.links[spots.positions, 0]
    partners = occurrences.shard.source.starts[occurrences.pairs[rows]] + (links >> WEIGHT_BITS)
    kept = ~np.isin(partners, occurrences.gaps) | (links & FULL_WEIGHT < FULL_WEIGHT / 3)
    lengths = np.bincount(rows[kept], minlength=len(occurrences))
    return replace(spots, positions=spots.positions[kept], bounds=offsets(lengths))
