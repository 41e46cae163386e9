"""Where the sentences of a paragraph start and end."""

import re

from icu4py.breakers import SentenceBreaker

# ICU knows few abbreviations. No sentence ends with an initial, or with a short word of these kinds.
_ABBREVIATED = re.compile(r"(?:^|[\s(.])(?:[^\W\d_]|M(?:r|rs|s|me|lle|M)|Dr|Prof|St|No|Nr|Fig|vs|cf|bzw|ca|art)\.$")
# A line that was merely wrapped, and does not end its sentence.
_WRAP = re.compile(r"(?<![\n:])\r?\n(?!\s*\n|\s*(?:[-*+•]|\d+[.)])\s)")


def pieces(paragraph: str, language: str) -> list[str]:
    """Its sentences, each with the white space after it."""
    whole: list[str] = []
    for piece in SentenceBreaker(paragraph, language.replace("-", "_")):
        if whole and (_ABBREVIATED.search(whole[-1][-12:].rstrip()) or not any(map(str.isalpha, whole[-1]))):
            whole[-1] += piece
        else:
            whole.append(piece)
    return whole


def sentence_spans(segment: str, language: str) -> list[tuple[int, int]]:
    """Without the white space between them."""
    spans = []
    at = 0
    for piece in pieces(_WRAP.sub(lambda wrap: " " * len(wrap[0]), segment), language):
        if piece.strip():
            spans.append((at + len(piece) - len(piece.lstrip()), at + len(piece.rstrip())))
        at += len(piece)
    return spans
