"""Trains the two directions together and leaves each word with its links."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import product
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, evenly, ranges
from transpot.index.alignment.counts import Counts, FrozenCounts, kernel
from transpot.index.alignment.hmm import JUMPS, REACH
from transpot.index.alignment.passes import SideModel, align
from transpot.index.alignment.views import CLASSES, View
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS

# Model 1 only starts the HMM off, so it sees a sample of this many word pairs. More costs time and memory.
_WARM_PASSES = 4
_WARM_CELLS = 10_000_000
# How many links a glossary entry is worth. More overrules the memory.
_TERM_COUNT = 2.0
_LONGEST_TERM = 5
# With more word pairs than this, only the last pass sees them all.
_MOST_REPEATED_CELLS = 100_000_000
# A thread waits for Python's lock after each batch, so a large memory gets large batches.
_BATCHES = 64
_BATCH_CELLS = 200_000, 3_000_000
_JUMP_PAIRS = 20_000
# The weight of having no link. More leaves more function words unlinked.
_UNLINKED = 0.08
# How far a word's habit of being linked counts, from 0 to 1.
_PROPENSITY = 0.7
# Jumps are counted between links at least this likely.
_SURE = 0.4
# A class of jumps starts with this many made-up jumps of the average kind.
_JUMP_PRIOR = 50
# The power to which jump weights are raised, in the first pass and the last. Starting flat lets words find their
# partners before word order locks in "encryption" as the "clé" of "clé de chiffrement".
_SHARPNESS = 0.3, 0.85
# The weight of long jumps is shared among about this many places.
_FAR_PLACES = 15

# In the telling pairs, each word is seen this often, or as often as it occurs. More costs time.
_USES = 3
# One pair in so many is taken in any case, so that frequent words are seen all through the memory.
_STEP = 20


class _Lesson(NamedTuple):
    """The pairs of one pass, and by word of each side how often they have it."""

    pairs: Array
    source_seen: Array
    target_seen: Array


def train(
    source: View,
    target: View,
    pairs: Array,
    passes: int,
    report: Callable[[float], None],
    terms: Sequence[tuple[str, str]],
) -> list[Array]:
    """The links of each view's units after `passes` of the HMM. `report` is told the share that is done."""
    source_links = np.zeros((len(source.units), SLOTS), np.uint16)
    target_links = np.zeros((len(target.units), SLOTS), np.uint16)
    cells = np.diff(source.starts) * np.diff(target.starts)
    lessons = _lessons(source, target, pairs, cells, passes)
    known = _known_links(source, target, terms)
    counts = Counts()
    done = 0
    total = sum(len(lesson.pairs) for lesson in lessons)
    for number, lesson in enumerate(lessons):
        # The model that the last pass's counts give.
        last = lessons[max(number - 1, 0)]
        counts.add(*known)
        codes, weights = counts.entries()
        sharpness = float(np.interp(number, (_WARM_PASSES, _WARM_PASSES + passes - 1), _SHARPNESS))
        source_linked = np.bincount(codes >> 32, weights, len(source.counts))
        target_linked = np.bincount(codes & 0xFFFFFFFF, weights, len(target.counts))
        jump_pairs = evenly(last.pairs, _JUMP_PAIRS)
        source_jumps = _jumps(source, source_links, jump_pairs, sharpness)
        target_jumps = _jumps(target, target_links, jump_pairs, sharpness)
        models = [
            _side_model(source, source_links, source_linked, last.source_seen, source_jumps),
            _side_model(target, target_links, target_linked, last.target_seen, target_jumps),
        ]
        counts = Counts()
        table = FrozenCounts.of(codes, weights, len(source.counts))
        del codes, weights

        for size, new_codes, new_weights in _batches(models, table, lesson.pairs, cells, number >= _WARM_PASSES):
            if number + 1 < len(lessons):
                counts.add(new_codes, new_weights)
            done += size
            report(done / total)
    return [source_links, target_links]


def _lessons(source: View, target: View, pairs: Array, cells: Array, passes: int) -> list[_Lesson]:
    """Those of Model 1, then those of the HMM."""
    total_cells = cells[pairs].sum()
    warm_pairs = evenly(pairs, max(1, int(len(pairs) * _WARM_CELLS / total_cells)))
    share = len(warm_pairs) / len(pairs)
    warm = _Lesson(warm_pairs, source.counts * share, target.counts * share)
    whole = _Lesson(pairs, source.counts, target.counts)
    before_the_last = whole if total_cells <= _MOST_REPEATED_CELLS else _Lesson(*telling_pairs(source, target, pairs))
    return [*[warm] * _WARM_PASSES, *[before_the_last] * (passes - 1), whole]


def telling_pairs(source: View, target: View, pairs: Array) -> tuple[Array, Array, Array]:
    """Chooses the pairs of a large memory from which its words can be learnt. The others repeat what these show.

    With them comes, by word of each side, how often they have it.
    """
    source_seen = np.zeros(len(source.counts), np.int32)
    target_seen = np.zeros(len(target.counts), np.int32)
    is_telling = _chosen((source.units, source.starts, source_seen), (target.units, target.starts, target_seen), pairs)
    return pairs[is_telling], source_seen, target_seen


@kernel
def _chosen(source: tuple[Array, Array, Array], target: tuple[Array, Array, Array], pairs: Array) -> Array:
    is_chosen = np.zeros(len(pairs), np.bool_)
    for n in range(len(pairs)):
        is_chosen[n] = n % _STEP == 0
        for units, starts, seen in (source, target):
            for at in range(starts[pairs[n]], starts[pairs[n] + 1] - 1):
                is_chosen[n] |= seen[units[at]] < _USES
        if is_chosen[n]:
            for units, starts, seen in (source, target):
                for at in range(starts[pairs[n]], starts[pairs[n] + 1] - 1):
                    seen[units[at]] += 1
    return is_chosen


def _known_links(source: View, target: View, terms: Sequence[tuple[str, str]]) -> tuple[Array, Array]:
    """Codes and counts for the words of term pairs, as if each pair had been seen."""
    weights: dict[int, float] = {}
    for source_term, target_term in terms:
        source_words = source.numbered(source_term)
        target_words = target.numbered(target_term) if source_words else []
        cells = len(source_words) * len(target_words)
        if cells > _LONGEST_TERM**2:
            continue
        for source_word, target_word in product(source_words, target_words):
            code = source_word << 32 | target_word
            weights[code] = max(weights.get(code, 0), _TERM_COUNT / cells)
    return np.array(list(weights), np.int64), np.array(list(weights.values()), np.float32)


def _batches(
    models: list[SideModel], table: FrozenCounts, pairs: Array, cells: Array, ordered: bool
) -> Iterator[tuple[int, Array, Array]]:
    """Each batch's size, codes and counts. Their order, and so the result, does not depend on the threads."""

    def work(batch: Array) -> tuple[int, Array, Array]:
        room = int(cells[batch].sum())
        out = np.empty(room, np.int64), np.empty(room, np.float32)
        written = align(models[0], models[1], table, batch, ordered, out)
        return len(batch), out[0][:written], out[1][:written]

    ends = np.cumsum(cells[pairs])
    cuts = np.flatnonzero(np.diff(ends // np.clip(ends[-1] // _BATCHES, *_BATCH_CELLS))) + 1
    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(cores) as pool:
        waiting: deque[Future[tuple[int, Array, Array]]] = deque()
        for batch in np.split(pairs, cuts):
            waiting.append(pool.submit(work, batch))
            if len(waiting) > 2 * cores:
                yield waiting.popleft().result()
        for future in waiting:
            yield future.result()


def _side_model(view: View, links: Array, linked: Array, seen: Array, jumps: Array) -> SideModel:
    """The model of one side, where `linked` was counted on the `seen` uses of each word."""
    counts = seen.astype(np.float64)
    counts[0] = 0
    left = np.maximum(counts - linked, 0.02 * counts) + 0.1
    mean = (linked.sum() + 1) / (counts.sum() + 1)
    propensity = ((linked + 3 * mean) / (counts + 3) / mean) ** _PROPENSITY
    unlinked = _UNLINKED * left / left.sum()
    return SideModel(
        units=view.units,
        starts=view.starts,
        links=links,
        classes=view.classes,
        spelling=view.spelling,
        linked=linked.astype(np.float32),
        unlinked=unlinked.astype(np.float32),
        propensity=propensity.astype(np.float32),
        jumps=jumps,
    )


def _jumps(view: View, links: Array, pairs: Array, sharpness: float) -> Array:
    """The jumps between sure links in these pairs, as `forward_backward` takes them."""
    lengths = view.starts[pairs + 1] - view.starts[pairs] - 1
    at = ranges(view.starts[pairs], lengths)
    pair = np.repeat(pairs, lengths)
    best = links[at, 0].astype(np.int64)
    sure = best & FULL_WEIGHT > FULL_WEIGHT * _SURE
    follows = np.diff(pair[sure]) == 0
    jump = np.diff(best[sure] >> WEIGHT_BITS)[follows]
    bucket = np.where(abs(jump) > REACH, JUMPS, jump + REACH)
    classes = view.classes[at[sure][1:][follows]].astype(np.int64)
    seen = np.bincount(classes * (JUMPS + 1) + bucket, minlength=CLASSES * (JUMPS + 1)).reshape(CLASSES, -1)
    prior = np.append(1 / (1 + abs(np.arange(JUMPS) - REACH - 1)) ** 1.5, 0.5)
    overall = seen.sum(0) + _JUMP_PRIOR * prior / prior.sum()
    shares = seen + _JUMP_PRIOR * overall / overall.sum()
    shares[:, JUMPS] /= _FAR_PLACES
    shares **= sharpness
    shares[:, :JUMPS] = np.maximum(shares[:, :JUMPS] - shares[:, JUMPS:], 0)
    result: Array = (shares / shares.sum(1, keepdims=True)).astype(np.float32)
    return result
