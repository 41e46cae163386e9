"""TransSearch's merging of variants (section 3.2)."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from simplemma import lemmatize

from transpot.spotting import merging
from transpot.spotting.merging import Cores
from transpot.spotting.method import Search
from transpot.spotting.spots import Spots
from transpot.text.analyzer import Analyzer, Trait

# For each word, its possible lemmas. It stands for all the sequences that they make.
Key: TypeAlias = tuple[frozenset[str], ...]


def algorithm1(counts: Mapping[str, int], lemmas: Callable[[str], Key]) -> list[list[str]]:
    """Sets of like translations, each with its most frequent first. `lemmas` leaves grammatical words out."""
    first: dict[Key, list[str]] = {}
    for text in counts:
        first.setdefault(lemmas(text), []).append(text)

    def frequency(entry: tuple[Key, list[str]]) -> int:
        return -sum(counts[text] for text in entry[1])

    second: list[tuple[Key, list[str]]] = []
    for key, texts in sorted(first.items(), key=frequency):
        for number, (other, others) in enumerate(second):
            if len(key) != len(other):
                continue
            shared = tuple(map(frozenset.intersection, key, other))
            if all(shared):
                second[number] = shared, others + texts
                second.sort(key=frequency)
                break
        else:
            second.append((key, texts))
    return [sorted(texts, key=lambda text: -counts[text]) for _, texts in second]


def lemmas(analyzer: Analyzer, text: str) -> Key:
    """A word's lemmas are itself, the one that simplemma gives, and its stem."""
    readings = analyzer.readings(text)
    content = [reading for reading in readings if not reading.traits & Trait.NO_CONTENT]
    key = []
    for reading in content or readings:
        possible = {reading.word, f"{reading.key}-"}
        with suppress(ValueError):  # A language that simplemma lacks.
            possible.add(lemmatize(reading.word, analyzer.language))
        key.append(frozenset(possible))
    return tuple(key)


def merged(search: Search, spots: Sequence[Spots]) -> list[Cores]:
    """A set of variants takes the identity of its first. Each is shown without stray articles."""
    whole = [merging.cores(in_shard, search.query, trimmed=False) for in_shard in spots]
    trimmed = [merging.cores(in_shard, search.query) for in_shard in spots]
    identities = {
        text: int(identity or fallback)
        for one, other in zip(whole, trimmed, strict=True)
        for text, fallback, identity in zip(one.text, one.identity, other.identity, strict=True)
    }
    counts = Counter(text for cores in whole for text in cores.text if text)
    for texts in algorithm1(counts, lambda text: lemmas(search.memory.target, text)):
        identities |= dict.fromkeys(texts, identities[texts[0]])
    return [
        replace(
            other,
            identity=np.array([identities[text] for text in one.text], np.uint64),
            text=[core or fallback for core, fallback in zip(other.text, one.text, strict=True)],
        )
        for one, other in zip(whole, trimmed, strict=True)
    ]
