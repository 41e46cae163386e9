"""The default method: the contiguous span that a log-linear model of the stored links scores highest.

A span scores the `gains` of its tokens, plus `opening` of its first token and `closing` of its last.
"""

import itertools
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
from transpot.spotting.spots import Spots

# A span whose best token is linked to the query more weakly than this is no spot.
_WEAKEST = 0.02
# What a span loses by a barred token or edge.
_FORBIDDEN = 30
# With up to this many occurrences, so many spans of each may be offered as other readings.
_RARE = 10
_READINGS = 8

# Listing all spans of a row costs the square of its length.
_LONGEST_ROW = 200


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


def best_spans(gains: Array, opening: Array, closing: Array, bounds: Array) -> tuple[Array, Array, Array]:
    """Finds the best span in each of many rows of tokens, none empty.

    For each row it gives the first token, the token after the last, and the span's soft-max probability.
    """
    starts = bounds[:-1]
    lengths = np.diff(bounds)
    # A span's score is `left` of its first token plus `right` of its last.
    sums = np.cumsum(gains, dtype=np.float64)
    sums -= np.repeat(sums[starts] - gains[starts], lengths)
    left = opening - (sums - gains)
    right = closing + sums
    # Lifting each row far above the one before makes a running maximum or sum start afresh there.
    lift = np.repeat(np.arange(len(starts)) * (np.ptp(left) + 50), lengths)
    lifted = left + lift
    best_left = np.maximum.accumulate(lifted)
    best_ending_here = best_left - lift + right
    best_of_row = np.repeat(np.maximum.reduceat(best_ending_here, starts), lengths)
    places = np.arange(len(gains))
    last = np.minimum.reduceat(np.where(best_ending_here == best_of_row, places, len(gains)), starts)
    first = np.maximum.accumulate(np.where(lifted == best_left, places, 0))[last]
    odds_ending_here = np.exp(np.logaddexp.accumulate(lifted) - lift + right - best_of_row)
    return first, last + 1, 1 / np.add.reduceat(odds_ending_here, starts)


def likeliest_spans(gains: Array, opening: Array, closing: Array, bounds: Array, most: int) -> list[Array]:
    """Up to `most` spans of each of a few rows, best first: the row, then as `best_spans` gives them."""
    by_row = []
    for row, (start, end) in enumerate(itertools.pairwise(bounds.tolist())):
        end = min(end, start + _LONGEST_ROW)
        sums = np.cumsum(gains[start:end], dtype=np.float64)
        first, last = np.triu_indices(end - start)
        scores = (opening[start:end] - sums + gains[start:end])[first] + (closing[start:end] + sums)[last]
        odds = np.exp(scores - scores.max())
        best = np.argsort(-odds, kind="stable")[:most]
        by_row.append((np.full(len(best), row), start + first[best], start + last[best] + 1, odds[best] / odds.sum()))
    return [np.concatenate(column) for column in zip(*by_row, strict=True)]
