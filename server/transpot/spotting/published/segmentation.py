"""A memory whose Chinese side is cut into other words, and aligned again. Its tokens and text stay as they are."""

from collections import defaultdict
from copy import copy
from dataclasses import replace

import numpy as np

from transpot.base.arrays import Array, evenly
from transpot.errors import TranspotError
from transpot.index.alignment.linking import link
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.spotting.published import affixes, impurity
from transpot.spotting.published.models import words_of
from transpot.text.analyzer import Trait

_LANGUAGES = ("zh", "ja", "yue")
_MOST_SHORT_PAIRS = 3_000
_MOST_TERMS = 10_000


def adjusted(memory: Memory, kind: str) -> Memory:
    if memory.source.language not in _LANGUAGES:
        if memory.target.language not in _LANGUAGES:
            raise TranspotError(f"segmentation: it is for Chinese and Japanese, and this memory is {memory.languages}.")
        return adjusted(memory.reversed, kind).reversed

    def of(shard: Shard) -> Shard:
        source, target = shard.source.derived(("cut into", kind), lambda: _relinked(memory, shard, kind))
        return replace(shard, source=source, target=target)

    # A shard that is not stored holds a few new pairs, too few to align by themselves.
    return replace(memory, shards=tuple(of(shard) if shard.path else shard for shard in memory.shards))


def _relinked(memory: Memory, shard: Shard, kind: str) -> tuple[Side, Side]:
    joins = (shard.source.form_traits & Trait.GLUED != 0)[shard.source.tokens] & (kind != "characters")
    if kind == "impurity":
        words = words_of(shard.source, memory.source)
        foreign = words_of(shard.target, memory.target)
        joins[impurity.cuts(shard, words, foreign)] = False
    elif kind == "affix":
        joins[_affix_cuts(memory, shard, joins)] = False
    sides = copy(shard.source), copy(shard.target)
    sides[0].joins = joins
    links = link(sides, (memory.source, memory.target), lambda share: None, memory.glossary.pairs(), words_only=True)
    for side, side_links in zip(sides, links, strict=True):
        side.links = side_links
        side.forget()
    return sides


def terms_of(memory: Memory, shard: Shard) -> list[affixes.Term]:
    """From the glossary, and from the shard's short pairs."""
    short = np.flatnonzero((shard.source.characters <= affixes.MOST_CHARACTERS) & (shard.target.characters <= 40))
    short = evenly(short, _MOST_SHORT_PAIRS)
    terms: dict[affixes.Term, None] = {}
    for chinese, foreign in (
        *memory.glossary.pairs(),
        *zip(shard.source.texts(short), shard.target.texts(short), strict=True),
    ):
        characters = memory.source.readings(chinese)
        words = [r.key for r in memory.target.readings(foreign) if not r.traits & Trait.NO_CONTENT]
        fits = 0 < len(words) <= min(affixes.MOST_WORDS, len(characters)) and len(characters) <= affixes.MOST_CHARACTERS
        if fits and all(reading.traits & Trait.CHARACTER for reading in characters):
            terms["".join(reading.word for reading in characters), tuple(words)] = None
    return list(terms)[:_MOST_TERMS]


def _affix_cuts(memory: Memory, shard: Shard, joins: Array) -> list[int]:
    by_key: dict[int, list[affixes.Rule]] = defaultdict(list)
    for rule in affixes.rules(affixes.aligned(terms_of(memory, shard))):
        by_key[shard.target.keys.find(rule.word)].append(rule)
    side = shard.source
    cuts = []
    starts = np.flatnonzero(~joins)
    lengths = np.diff(starts, append=len(joins))
    starts = starts[lengths > 1]
    lengths = lengths[lengths > 1]
    fitting: list[affixes.Rule] = []
    last = -1
    for start, text, pair in zip(
        starts.tolist(), side.stretches(starts, lengths), side.pairs_at(starts).tolist(), strict=True
    ):
        if pair != last:
            last = pair
            keys = dict.fromkeys(shard.target.form_key[shard.target.segment(pair)].tolist())
            fitting = [rule for key in keys for rule in by_key.get(key, ())]
        if at := next(filter(None, (rule.cut(text.strip()) for rule in fitting)), 0):
            cuts.append(start + at)
    return [cut for cut in cuts if cut < len(joins)]
