"""How a collocation is written and translated."""

from collections import Counter
from dataclasses import replace

import numpy as np

from transpot.base.arrays import Array, evenly
from transpot.results import Example
from transpot.spotting.lookup import Request, translated
from transpot.spotting.syntaxes import of_stretches
from transpot.text.analyzer import Trait
from transpot.tools.sketch.concordance import located
from transpot.tools.sketch.tagged_text import TaggedText

_READ = 200
_SPOTTED = 12
_SURE = 0.6


def described(tagged_text: TaggedText, instances: Array, most: int) -> tuple[str, str | None, tuple[Example, ...]]:
    """The usual phrase, its translation, and examples. Each row of `instances` is a shard and two places."""
    instances = evenly(instances, _READ)
    rows = np.column_stack([instances[:, 0], instances[:, 1:].min(1), instances[:, 1:].max(1) + 1])
    by_shard = [rows[rows[:, 0] == n, 1:] for n in range(len(tagged_text.shards))]
    tokens = [
        shard.tagged.tokens[places].astype(np.int64) for shard, places in zip(tagged_text.shards, by_shard, strict=True)
    ]
    texts = [
        [text.strip() for text in shard.tagged.side.stretches(in_shard[:, 0], in_shard[:, 1] - in_shard[:, 0])]
        if len(in_shard)
        else []
        for shard, in_shard in zip(tagged_text.shards, tokens, strict=True)
    ]
    counts = Counter(text.lower() for in_shard in texts for text in in_shard)
    usual = max(counts, key=lambda text: (counts[text], -len(text)))
    phrase = max((text for in_shard in texts for text in in_shard if text.lower() == usual), key=str.islower)
    same = [np.array([text.lower() == usual for text in in_shard], bool) for in_shard in texts]
    translation = None
    examples: list[Example] = []
    if tagged_text.memory:
        search = of_stretches(
            tagged_text.memory, [evenly(in_shard[kept], _SPOTTED) for in_shard, kept in zip(tokens, same, strict=True)]
        )
        for candidate in translated(search, phrase, Request(3, most, as_written=True)).translations:
            # One word is mostly half of the translation, unless it is a compound that nearly all pairs have.
            words = [r for r in tagged_text.memory.target.readings(candidate.text) if not r.traits & Trait.FUNCTION]
            if candidate.count and (
                len(words) > 1 or (candidate.score > _SURE and len(candidate.text) > 0.7 * len(phrase))
            ):
                translation = candidate.text
                examples = list(candidate.examples)
                break
    for n, shard in enumerate(tagged_text.shards):
        for first, last in by_shard[n][np.argsort(same[n] == bool(examples), kind="stable")][
            : most - len(examples)
        ].tolist():
            sentence, span = located(shard, first, last)
            example = Example(shard.tagged.side.text(sentence), "", (span,), (), *shard.place(sentence))
            if not any(example.source == shown.source for shown in examples):
                examples.append(
                    replace(example, target=tagged_text.memory.shards[n].target.text(sentence))
                    if tagged_text.memory
                    else example
                )
    return phrase, translation, tuple(examples)
