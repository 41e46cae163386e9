"""Gives one identity to the spots that are inflections of the same words."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import key_hashes
from transpot.index.usage import SideUsage
from transpot.spotting import merging
from transpot.spotting.tally import Tally
from transpot.text.morphology import japanese, korean


def merged(tally: Tally) -> Array:
    """By occurrence. Spots are one if they share their stems, or their dictionary's words, or a spot joins them so."""
    families = _by_roots(tally) if tally.search.memory.target.language in ("ja", "ko") else _by_dictionary(tally)
    identities, stem_groups = np.unique(tally.identities, return_inverse=True)
    _, family_groups = np.unique(np.where(tally.identities == 0, 0, families), return_inverse=True)
    labels = np.arange(len(identities))
    while True:
        by_family = np.full(family_groups.max() + 1, len(labels))
        np.minimum.at(by_family, family_groups, labels[stem_groups])
        lowered = labels.copy()
        np.minimum.at(lowered, stem_groups, by_family[family_groups])
        if np.array_equal(lowered, labels):
            return identities[labels[stem_groups]]
        labels = lowered


def _by_dictionary(tally: Tally) -> Array:
    by_shard = []
    for occurrences, cores in zip(tally.search.by_shard, tally.spotted.cores, strict=True):
        side = occurrences.shard.target
        hashes = side.family_hashes(side.tokens[cores.tokens.positions])
        by_shard.append(merging.identities(hashes, cores.tokens, len(occurrences)))
    return np.concatenate(by_shard)


def _by_roots(tally: Tally) -> Array:
    """Where the tokens are characters, the endings are cut from the text. Writers differ on spaces."""
    memory = tally.search.memory
    usage = SideUsage.of(memory.main.target, memory.target)

    def root(word: str) -> str:
        return korean.root(word, usage) if memory.target.language == "ko" else japanese.root(word, usage)

    roots = {text: "".join(map(root, text.split())).casefold() for text in set(tally.texts)}
    hashes = dict(zip(roots, key_hashes(list(roots.values())).tolist(), strict=True))
    return np.array([hashes[text] for text in tally.texts], np.uint64)
