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
        shard.tagged.tokens[some].astype(np.int64) for shard, some in zip(tagged_text.shards, by_shard, strict=True)
    ]
    texts = [
        [text.strip() for text in shard.tagged.side.stretches(some[:, 0], some[:, 1] - some[:, 0])] if len(some) else []
        for shard, some in zip(tagged_text.shards, tokens, strict=True)
    ]
    counts = Counter(text.lower() for own in texts for text in own)
    usual = max(counts, key=lambda text: (counts[text], -len(text)))
    phrase = max((text for own in texts for text in own if text.lower() == usual), key=str.islower)
    same = [np.array([text.lower() == usual for text in own], bool) for own in texts]
    translation = None
    examples: list[Example] = []
    if tagged_text.memory:
        search = of_stretches(
            tagged_text.memory, [evenly(some[kept], _SPOTTED) for some, kept in zip(tokens, same, strict=True)]
        )
        for found in translated(search, phrase, Request(3, most), {}).translations:
            # One word is mostly half of the translation, unless it is a compound that nearly all pairs have.
            words = [r for r in tagged_text.memory.target.readings(found.text) if not r.traits & Trait.FUNCTION]
            if found.count and (len(words) > 1 or (found.score > _SURE and len(found.text) > 0.7 * len(phrase))):
                translation = found.text
                examples = list(found.examples)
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
