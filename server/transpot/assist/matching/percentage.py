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


def score(segment: str, source: str) -> int:
    """100 × (1 - edit distance / the longer length), in characters, rounded down. 100 only if they are identical.

    Capitals, accelerators and white space together cost one point at most.
    """
    if segment == source:
        return 100
    return max(_percent(segment, source), _percent(plain(segment), plain(source)) - 1)
