"""How likely two texts are to translate each other, by their lengths and by what any translation keeps."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array
from transpot.base.limits import PAGE_BLOCKS
from transpot.text import identification
from transpot.text.folding import unaccented
from transpot.text.languages import Languages, primary

# Code, and numbers of two digits or more.
_LITERAL = re.compile(r"(?<!`)`++([^`]++)`++|(?<![\w.,])(\d{2,})(?![\w.,]\w)")
_LINK_TARGET = re.compile(r"\]\([^()\s]*\)|https?://\S+|<[^<>]*>")
_WORD = re.compile(r"[a-z]{4,}|\d+")
# Words that start with so many equal letters are taken for cognates.
_COGNATE_LETTERS = 5
# What a character of a wide script is worth in letters, before the two texts show it.
_WIDE = 2.4

# In log odds: equal lengths, one rare word that both have, and a literal that only one has.
_SAME_LENGTH = 1.5
_SHARED = 1.2
_UNSHARED = -1.5
_MOST_SHARED = 6
# While a page is translated, each key asks about all the blocks of its source.
_TEXTS_KEPT = 2 * PAGE_BLOCKS


@lru_cache(_TEXTS_KEPT)
def length(text: str) -> float:
    text = _LINK_TARGET.sub("", text)
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + (_WIDE - 1) * wide


def length_ratio(pairs: Sequence[tuple[str, str]]) -> float:
    """How much longer the targets are. Few pairs move it little from 1."""
    logs = [math.log((length(target) + 1) / (length(source) + 1)) for source, target in pairs]
    return math.exp(float(np.median(logs)) * len(logs) / (len(logs) + 3)) if logs else 1


def length_scores(sources: Sequence[str], targets: Sequence[str], ratio: float) -> Array:
    """By source and target. The spread of a translation's length grows as its root (Gale and Church 1993)."""
    one = np.array([length(text) * ratio for text in sources], np.float32)[:, None]
    other = np.array([length(text) for text in targets], np.float32)[None, :]
    mean = (one + other) / 2
    result: Array = _SAME_LENGTH - (one - other) ** 2 / (2 * (30 + 2.5 * mean + 0.004 * mean**2))
    return result


def length_fit(source: str, target: str, ratio: float) -> float:
    return float(length_scores([source], [target], ratio)[0, 0])


def word_scores(sources: Sequence[str], targets: Sequence[str]) -> Array:
    """By source and target."""
    cognates = _shared(sources, targets, _cognates, is_weighed=True)
    literals = _shared(sources, targets, _literals, is_weighed=False)
    counts = [np.array([len(_literals(text)) for text in side], np.float32) for side in (sources, targets)]
    unshared = counts[0][:, None] + counts[1][None, :] - 2 * literals
    result: Array = _SHARED * np.minimum(cognates + literals, _MOST_SHARED) + _UNSHARED * unshared
    return result


def is_translated(source: str, target: str, languages: Languages) -> bool:
    """Whether the target is more than a copy of the source, or of an older version of it."""
    if primary(languages.source) == primary(languages.target):
        return True
    if not any(map(str.isalpha, _LITERAL.sub("", source))):
        return False
    words = [set(re.findall(r"\w+", _LITERAL.sub("", text).lower())) for text in (source, target)]
    is_copy = len(words[0] & words[1]) >= 0.8 * len(words[1])
    is_left = identification.shows_its_words(target, languages.source) and 2 * len(words[0] & words[1]) >= len(words[1])
    return not (is_copy or is_left)


@lru_cache(_TEXTS_KEPT)
def _literals(text: str) -> set[str]:
    return {code or number for code, number in _LITERAL.findall(_LINK_TARGET.sub("", text))}


@lru_cache(_TEXTS_KEPT)
def _cognates(text: str) -> set[str]:
    return {word[:_COGNATE_LETTERS] for word in _WORD.findall(unaccented(text.lower()))}


def _shared(
    sources: Sequence[str], targets: Sequence[str], features: Callable[[str], set[str]], is_weighed: bool
) -> Array:
    """By source and target: how many features both have. Weighed, one that many texts have counts for less."""
    holders: list[dict[str, list[int]]] = [defaultdict(list), defaultdict(list)]
    of_targets = set[str]().union(*map(features, targets))
    for side, texts in zip(holders, (sources, targets), strict=True):
        for number, text in enumerate(texts):
            for feature in features(text) & of_targets:
                side[feature].append(number)
    shared = np.zeros((len(sources), len(targets)), np.float32)
    for feature, rows in holders[0].items():
        columns = holders[1][feature]
        shared[np.ix_(rows, columns)] += 1 / max(len(rows), len(columns)) ** 0.5 if is_weighed else 1
    return shared
