"""The sentences of a stored paragraph, each with its translation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from transpot.assist.matching.percentage import score
from transpot.assist.matching.stored import Stored
from transpot.base.arrays import Array
from transpot.index.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Span
from transpot.text.paragraph_parts import sentence_spans

# The share of a sentence's word links that must reach its partner: where both sides have as many, and elsewhere.
_IN_PLACE = 0.5
_OUT_OF_PLACE = 0.85


def sentences_like(memory: Memory, shard: Shard, pair: int, segment: str, least: float) -> Iterator[Stored]:
    """Those that score `least`, and whose translation can be told from the rest."""
    source = shard.source.text(pair)
    sources = sentence_spans(source, memory.languages.source)
    if len(sources) < 2:
        return
    alike = [number for number, span in enumerate(sources) if score(segment, source[slice(*span)]) >= least]
    if not alike:
        return
    whole = Stored.of(shard, pair, source, shard.target.text(pair))
    targets = sentence_spans(whole.target.text, memory.languages.target)
    links = _links(shard, pair, sources, targets)
    for number in alike:
        if partners := _partners(links, number):
            target = whole.target.part(targets[partners[0]][0], targets[partners[-1]][1])
            yield replace(whole, source=whole.source.part(*sources[number]), target=target, is_a_sentence=True)


def _links(shard: Shard, pair: int, sources: Sequence[Span], targets: Sequence[Span]) -> Array:
    """By source sentence and target sentence: the weight of the word links between them."""
    source_sentences = _sentence_numbers(shard.source.offsets(pair)[0], sources)
    target_sentences = _sentence_numbers(shard.target.offsets(pair)[0], targets)
    first = int(shard.source.starts[pair])
    packed = shard.source.links[first : first + len(source_sentences), 0]
    links = np.zeros((len(sources), len(targets)))
    weights = ((packed & FULL_WEIGHT) / FULL_WEIGHT) ** 2
    np.add.at(links, (source_sentences, target_sentences[packed >> WEIGHT_BITS]), weights)
    return links


def _sentence_numbers(token_starts: Sequence[int], sentences: Sequence[Span]) -> Array:
    result: Array = (np.searchsorted([start for start, _ in sentences], token_starts, "right") - 1).clip(0)
    return result


def _partners(links: Array, number: int) -> range:
    """The target sentences that translate one source sentence, and nothing else."""
    total = links[number].sum()
    if links.shape[0] == links.shape[1] and links[number, number] >= _IN_PLACE * total:
        return range(number, number + 1)
    owned = np.flatnonzero((links.argmax(0) == number) & (links[number] > 0))
    if not len(owned):
        return range(0)
    columns = links[:, owned[0] : owned[-1] + 1]
    is_clean = columns[number].sum() >= _OUT_OF_PLACE * max(total, columns.sum())
    return range(owned[0], owned[-1] + 1) if is_clean else range(0)
