"""The default method: the contiguous span that a log-linear model of the stored links scores highest."""

import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.spotting.evidence import Evidence, gather
from transpot.spotting.features import features
from transpot.spotting.merging import cores
from transpot.spotting.method import Search, SpottingResult
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spans import best_spans, likeliest_spans
from transpot.spotting.spots import Spots
from transpot.text.analyzer import Trait

# A span whose best token is linked to the query more weakly than this is no spot.
_WEAKEST = 0.02
# A Thai or Khmer letter means nothing by itself, so a span never cuts such a word.
_FORBIDDEN = 30
# With up to this many occurrences, so many spans of each may be offered as other readings.
_RARE, _READINGS = 10, 8


@cache
def weights() -> dict[str, float]:
    """By feature. tests/benchmarks/fit_spans.py tunes them."""
    return dict(json.loads(files("transpot.spotting").joinpath("weights.json").read_text()))


def _scores(found: Occurrences, evidence: Evidence) -> list[Array]:
    """The gains, opening scores and closing scores of the tokens."""
    named, side = weights(), found.shard.target
    scores = [
        np.array([named[name] for name in some], np.float32) @ np.array(list(some.values()), np.float32)
        for some in vars(features(found, evidence)).values()
    ]
    for step in (0, 1):
        scores[1 + step] -= _FORBIDDEN * (
            side.form_traits.take(side.tokens.take(evidence.positions + step)) & Trait.BOUND != 0
        )
    return scores


def _spots(found: Occurrences, evidence: Evidence, first: Array, last: Array, probability: Array) -> Spots:
    linked = np.append(np.maximum((evidence.to_query + evidence.from_query) / 2, evidence.usual / 2), 0)
    strength = np.maximum.reduceat(linked, np.column_stack([first, last]).ravel())[::2]
    start = evidence.positions[first]
    length = np.where(strength >= _WEAKEST, last - first, 0)
    spots = Spots.contiguous(found, start, start + length, np.sqrt(probability * strength))
    return _without_gaps(spots) if len(found.gaps) else spots


def _without_gaps(spots: Spots) -> Spots:
    """Without the tokens that translate what fills a gap of the query."""
    found, rows = spots.occurrences, spots.rows()
    links = found.shard.target.links[spots.positions, 0]
    partners = found.shard.source.starts[found.pairs[rows]] + (links >> WEIGHT_BITS)
    kept = ~np.isin(partners, found.gaps) | (links & FULL_WEIGHT < FULL_WEIGHT / 3)
    return replace(
        spots, positions=spots.positions[kept], bounds=offsets(np.bincount(rows[kept], minlength=len(found)))
    )


def judge(search: Search) -> SpottingResult:
    examined = search.examined()
    shares = [(found, search.total * len(found) // examined) for found in search.found]
    spots = [spot(*share) for share in shares]

    def others() -> list[Spots]:
        return [runners_up(*share, _READINGS) for share in shares] if examined <= _RARE else []

    return SpottingResult(spots, [cores(some, search.query) for some in spots], runners_up=others)


def spot(found: Occurrences, total: int) -> Spots:
    evidence = gather(found, total)
    gains, opening, closing = _scores(found, evidence)
    return _spots(found, evidence, *best_spans(gains, opening, closing, evidence.bounds))


def runners_up(found: Occurrences, total: int, most: int) -> Spots:
    """The `most` likeliest spans of each occurrence, as if each were the spot of an occurrence of its own."""
    evidence = gather(found, total)
    gains, opening, closing = _scores(found, evidence)
    rows, *spans = likeliest_spans(gains, opening, closing, evidence.bounds, most)
    return _spots(found.some(rows), evidence, *spans)
