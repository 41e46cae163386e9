"""Finds the translation inside a compound: Datei in Dateisystem, and Rad in Mausrad.

A compound that translates the query together with its neighbour in the source is *shared*. Only one of its ends
then belongs to the query.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.side import key_hashes
from transpot.spotting.lines.words import words_at
from transpot.spotting.merging import Cores
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Trait
from transpot.text.folding import with_case_of
from transpot.text.morphology.analysis import Analysis, Part, Word
from transpot.text.morphology.grammars import Head, grammar_of

# A source word this near the query shares its spot if its links to the spot weigh this much.
_REACH = 3
_LINKED = 0.5
# So does the word right beside the query, if its links weigh less than this: an aligner gives a compound to one word.
_UNLINKED = 0.3
# A compound is cut if this share of its occurrences are shared.
_MOSTLY = 0.6
# One that was not split counts for one of the first few translations if it has at most this share of their count.
_LEADERS = 3
_RARE_SHARE = 0.5
_SHORTEST_HELD = 5
_SHORTEST_REST = 4
_SHORTEST_WORD = 3


@dataclass(frozen=True)
class _Cut:
    """What is left of a phrase without some parts of its first and its last word."""

    words: tuple[Word, ...]
    opening: int
    closing: int


@dataclass(frozen=True)
class _Group:
    identity: int
    # Of its occurrences, each by how close it is to the query.
    count: float
    words: Sequence[Word]
    # The mean number of source words that share it, and would stand before the query's part and after it.
    before: float
    after: float
    shared: float


def reduced(
    tally: Tally, identities: Array, closeness: Array, apart: Collection[int]
) -> tuple[Array, dict[int, tuple[int, int]]]:
    """New identities, and by old identity how many parts its spots lose at each end. Those `apart` stay whole."""
    groups = _groups(tally, identities, closeness)
    whole = {_signature(group.words): group for group in reversed(groups)}
    # Each word of the query needs a part of its own.
    least = tally.search.content_words()
    cuts = {
        group.identity: [cut for cut in _cuts(group.words) if _part_count(cut.words) >= least and _has_no_stub(cut)]
        for group in groups
        if group.identity not in apart
    }
    holders = Counter(signature for of_group in cuts.values() for signature in {_signature(c.words) for c in of_group})

    def unshared(signature: str) -> float:
        return whole[signature].count * (1 - whole[signature].shared) if signature in whole else 0

    def merit(group: _Group, cut: _Cut) -> float:
        signature = _signature(cut.words)
        misfit = abs(cut.opening - group.before) + abs(cut.closing - group.after)
        return min(unshared(signature), 3) + min(holders[signature], 3) / 2 - misfit

    new_identities = {}
    losses = {}
    for group in groups:
        candidates = cuts.get(group.identity, [])
        if group.shared < _MOSTLY:
            candidates = [cut for cut in candidates if unshared(_signature(cut.words)) > group.count]
        if not candidates:
            held = _held(group, groups[:_LEADERS]) if group.identity not in apart else None
            if held:
                new_identities[group.identity] = held.identity
                losses[group.identity] = 0, 0
            continue
        cut = max(candidates, key=lambda cut: merit(group, cut))
        signature = _signature(cut.words)
        home = whole[signature].identity if signature in whole else int(key_hashes([signature])[0])
        new_identities[group.identity] = home
        losses[group.identity] = cut.opening, cut.closing
    for identity, home in new_identities.items():
        new_identities[identity] = new_identities.get(home, home)
    renamed = [new_identities.get(identity, identity) for identity in identities.tolist()]
    return np.array(renamed, np.uint64), losses


def without_parts(words: Sequence[Word], opening: int, closing: int) -> tuple[Word, ...]:
    """Empty if the phrase has too few parts."""
    cuts = (cut.words for cut in _cuts(words) if (cut.opening, cut.closing) == (opening, closing))
    return next(cuts, ())


def _held(group: _Group, leaders: Sequence[_Group]) -> _Group | None:
    """The far more frequent translation that a word starts or ends with, though it was not split there."""
    signature = _signature(group.words)
    for leader in leaders:
        part = _signature(leader.words)
        is_long_enough = _SHORTEST_HELD <= len(part) <= len(signature) - _SHORTEST_REST
        is_rare = group.count <= _RARE_SHARE * leader.count and len(group.words) == len(leader.words)
        if is_long_enough and is_rare and (signature.startswith(part) or signature.endswith(part)):
            return leader
    return None


def _groups(tally: Tally, identities: Array, closeness: Array) -> list[_Group]:
    """Most frequent first."""
    shards = zip(tally.search.by_shard, tally.spotted.cores, strict=True)
    before, after = np.concatenate([_sharers(occurrences, cores) for occurrences, cores in shards], axis=1)
    if grammar_of(tally.search.memory.source.language).head is Head.FIRST:
        before, after = after, before
    distinct, firsts, group_of, counts = np.unique(identities, True, True, True)
    means = [(np.bincount(group_of, values) / counts).tolist() for values in (before, after, before + after > 0)]
    weights = np.bincount(group_of, closeness)
    return [
        _Group(int(distinct[n]), float(weights[n]), words_at(*tally.core(firsts[n])), *(mean[n] for mean in means))
        for n in np.argsort(-weights, kind="stable").tolist()
        if distinct[n]
    ]


def _sharers(occurrences: Occurrences, cores: Cores) -> Array:
    """By occurrence: how many content words before the query are linked to its core, and how many after it."""
    source, target = occurrences.shard.source, occurrences.shard.target
    rows = cores.tokens.rows
    starts = source.starts[occurrences.pairs].astype(np.int64)[rows]
    ends = source.starts[occurrences.pairs + 1].astype(np.int64)[rows] - 1
    places = cores.tokens.positions - target.starts[occurrences.pairs][rows]
    backward = target.links[cores.tokens.positions]
    steps = np.arange(_REACH)
    counts = []
    for neighbours in (occurrences.first[rows, None] - 1 - steps, occurrences.last[rows, None] + steps):
        is_inside = (neighbours >= starts[:, None]) & (neighbours < ends[:, None])
        positions = neighbours.clip(0, len(source.tokens) - 1)
        is_content = ~source.has(positions, Trait.NO_CONTENT | Trait.MARKUP)
        weights = _weight(source.links[positions], places[:, None, None])
        weights += _weight(backward[:, None, :], (neighbours - starts[:, None])[:, :, None])
        totals = np.zeros((len(occurrences), _REACH))
        is_free = (source.links[positions[:, 0]] & FULL_WEIGHT).sum(axis=1) < _UNLINKED * FULL_WEIGHT
        weights[is_free, 0] = _LINKED
        np.add.at(totals, rows, weights * is_inside * is_content)
        counts.append(np.count_nonzero(totals >= _LINKED, axis=1))
    return np.array(counts)


def _weight(links: Array, places: Array) -> Array:
    result: Array = ((links >> WEIGHT_BITS == places) * (links & FULL_WEIGHT)).sum(axis=2) / FULL_WEIGHT
    return result


def _has_no_stub(cut: _Cut) -> bool:
    """As "te" is of "n-te"."""
    return min(len(cut.words[0].text), len(cut.words[-1].text)) >= _SHORTEST_WORD


def _part_count(words: Sequence[Word]) -> int:
    return sum(len(word.analysis.parts) or 1 for word in words if not word.is_grammar)


def _signature(words: Sequence[Word]) -> str:
    return "".join(word.analysis.base for word in words if not word.is_grammar).casefold()


def _cuts(words: Sequence[Word]) -> Iterator[_Cut]:
    """Words that hyphens join are parts of one compound too."""
    units = [(n, part) for n, word in enumerate(words) for part in word.analysis.parts or [None]]
    spaced = [n for n, word in enumerate(words) if n and word.lead[:1] in ("", " ")]
    in_first = sum(n < min(spaced, default=len(words)) for n, _ in units)
    in_last = sum(n >= max(spaced, default=0) for n, _ in units)
    for opening in range(in_first):
        for closing in range(min(in_last, len(units) - opening)):
            if opening or closing:
                yield _Cut(_joined(words, units[opening : len(units) - closing]), opening, closing)


def _joined(words: Sequence[Word], units: Sequence[tuple[int, Part | None]]) -> tuple[Word, ...]:
    joined = []
    for n in range(units[0][0], units[-1][0] + 1):
        parts = tuple(part for place, part in units if place == n and part)
        joined.append(words[n] if parts == words[n].analysis.parts else _of_parts(words[n], parts))
    return replace(joined[0], lead=""), *joined[1:]


def _of_parts(word: Word, parts: tuple[Part, ...]) -> Word:
    *others, last = parts
    opening = "".join(part.text for part in others)
    # Only the compound's last part is inflected. An earlier one ends with a linking letter.
    is_last = last == word.analysis.parts[-1]
    bare = with_case_of(word.analysis.bare, opening + (last.text if is_last else last.base))
    base = with_case_of(word.analysis.bare, opening + last.base)
    return Word(word.lead, bare, Analysis(base, base, bare, parts=parts if others else ()), False)
