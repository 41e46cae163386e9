"""Trains the two directions together and leaves each word with its links."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from transpot.alignment.counts import Counts
from transpot.alignment.hmm import JUMPS, REACH
from transpot.alignment.passes import Half, align
from transpot.alignment.views import CLASSES, View, T
from transpot.arrays import Array, evenly, ranges
from transpot.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS

WARM_PASSES = int(T("WARM", 4))
PASSES = int(T("PASSES", 5))
WARM_CELLS = int(T("WARMCELLS", 10e6))
BATCH_CELLS = 200_000
JUMP_PAIRS = 20_000
TUNING = np.array([T("ROOT", 0.2), T("DIAG", 4), T("LOO", 1), T("SIM", 0.45), T("COG", 1), T("PRUNE", 0.01), T("CROWD", 0), T("BACK", 0)], np.float32)


def train(source: View, target: View, pairs: Array, report: Callable[[float], None]) -> tuple[Array, Array]:
    views = source, target
    links = [np.zeros((len(view.units), SLOTS), np.uint16) for view in views]
    cells = (np.diff(source.starts) * np.diff(target.starts))
    warm = evenly(pairs, max(1, int(len(pairs) * WARM_CELLS / max(cells[pairs].sum(), 1))))
    counts = Counts()
    jumps = [_jumps(view, own, pairs[:0]) for view, own in zip(views, links)]
    for number in range(WARM_PASSES + PASSES):
        ordered = number >= WARM_PASSES
        seen = 1.0 if number > WARM_PASSES else len(warm) / len(pairs)
        codes, weights = counts.entries()
        halves = [
            _half(view, own, words, weights, jump, seen)
            for view, own, words, jump in zip(views, links, (codes >> 32, codes & 0xFFFFFFFF), jumps)
        ]
        fresh = Counts()
        for batch in _batches(halves[0], halves[1], counts, pairs if ordered else warm, cells, ordered):
            fresh.add(*batch)
        counts = fresh
        if ordered:
            jumps = [_jumps(view, own, evenly(pairs, JUMP_PAIRS)) for view, own in zip(views, links)]
    return links[0], links[1]


def _batches(source: Half, target: Half, counts: Counts, pairs: Array, cells: Array, ordered: bool) -> Iterator[tuple[Array, Array]]:
    def work(batch: Array) -> tuple[Array, Array]:
        room = int(cells[batch].sum()) * (2 if ordered else 1)
        codes, weights = np.empty(room, np.int64), np.empty(room, np.float32)
        written = align(source, target, counts.codes, counts.counts, batch, ordered, codes, weights, TUNING)
        return codes[:written], weights[:written]

    cuts = np.flatnonzero(np.diff(np.cumsum(cells[pairs]) // BATCH_CELLS)) + 1
    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(cores) as pool:
        waiting: deque[Future[tuple[Array, Array]]] = deque()
        for batch in np.split(pairs, cuts):
            waiting.append(pool.submit(work, batch))
            if len(waiting) > 2 * cores:
                yield waiting.popleft().result()
        for future in waiting:
            yield future.result()


def _half(view: View, links: Array, words: Array, weights: Array, jumps: Array, seen: float) -> Half:
    size = len(view.names)
    linked = np.bincount(words, weights, size)
    counts = view.counts.copy()
    counts[0] = 0
    left = np.maximum(counts * seen - linked, 0.02 * counts * seen) + T("NULLS", 0.1)
    left = left ** T("NULLP", 1)
    novel = (counts + 1) ** T("NOVELP", 0.0)
    partners = np.bincount(words, np.minimum(weights, 1), size)
    smoothing = T("ALPHA", 1) + T("PY", 0.0) * partners
    mean = (linked.sum() + 1) / (counts.sum() * seen + 1)
    prop = (linked + 3 * mean) / (counts * seen + 3) / mean
    f = lambda a: a.astype(np.float32)
    return Half(view.units, view.starts, links, view.classes, view.spelling, f(linked), f(T("NULL", 0.08) * left / left.sum()), f(T("NOV", 1) * novel / novel.sum()), f(smoothing), f(prop ** -T("CP", 0)), f(prop ** T("PROP", 0)), jumps)


def _jumps(view: View, links: Array, pairs: Array) -> Array:
    starts = view.starts[pairs]
    at = ranges(starts, view.starts[pairs + 1] - starts - 1)
    pair = np.repeat(pairs, view.starts[pairs + 1] - starts - 1)
    best = links[at, 0].astype(np.int64)
    sure = best & FULL_WEIGHT > FULL_WEIGHT * T("SURE", 0.4)
    at, pair, places = at[sure], pair[sure], best[sure] >> WEIGHT_BITS
    follows = pair[1:] == pair[:-1]
    jump = np.diff(places)[follows]
    bucket = np.where(abs(jump) > REACH, JUMPS, jump + REACH)
    seen = np.bincount(view.classes[at[1:][follows]].astype(np.int64) * (JUMPS + 1) + bucket, minlength=CLASSES * (JUMPS + 1)).reshape(CLASSES, -1)
    prior = np.append(1 / (1 + abs(np.arange(JUMPS) - REACH - 1)) ** 1.5, 0.5)
    overall = seen.sum(0) + 50 * prior / prior.sum()
    shares = seen + T("JS", 50) * overall / overall.sum()
    shares = shares ** T("JPOW", 1)
    shares[:, JUMPS] /= T("FAR", 15)
    shares[:, :JUMPS] = np.maximum(shares[:, :JUMPS] - shares[:, JUMPS:], 0)
    return (shares / shares.sum(1, keepdims=True)).astype(np.float32)
