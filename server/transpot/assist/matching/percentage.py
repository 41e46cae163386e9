"""How alike two sources are."""

import unicodedata

from rapidfuzz.distance import Levenshtein

from transpot.text.folding import without_accelerator

# Of a match that differs in nothing that a reader would notice, or that was put together.
NEARLY = 99
# A match below this is quicker to translate anew than to mend. No part of a segment or of a pair counts below it.
USEFUL = 70


def plain(text: str) -> str:
    """Without capitals and accelerator, with single spaces, and in one Unicode form."""
    return " ".join(unicodedata.normalize("NFC", without_accelerator(text)).lower().split())


def _percent(one: str, other: str) -> int:
    longer = max(len(one), len(other), 1)
    return 100 * (longer - Levenshtein.distance(one, other)) // longer


def _is_shouted(text: str) -> bool:
    """Its placeholders may have small letters."""
    return sum(map(str.isupper, text)) > 2 * sum(map(str.islower, text))


def score(segment: str, source: str) -> int:
    """100 × (1 - edit distance / the longer length), in characters, rounded down. 100 only if they are identical.

    Texts that differ only in capitals, accelerator and white space lose one point, as does a text in capitals.
    """
    if segment == source:
        return 100
    if plain(segment) == plain(source):
        return NEARLY
    percent = _percent(segment, source)
    is_shouted = _is_shouted(segment) or _is_shouted(source)
    return max(percent, _percent(segment.lower(), source.lower()) - 1) if is_shouted else percent
