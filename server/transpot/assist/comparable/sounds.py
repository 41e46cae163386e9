"""Spellings by which a word can be found in another language or script."""

import re

import regex
from anyascii import anyascii

_SAME_SOUND = str.maketrans("kqzy", "ccsi")
# A loan word loses its vowels, and these differences, on its way into another script. They apply in this order.
_LOAN_RULES = tuple(
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"ti(?=on)|ts|sch|[sct]h|c(?=[eiy])|z", "s"),
        (r"x", "ks"),
        (r"[cq]|g(?=[st])", "k"),
        (r"ph|f", "p"),
        (r"v", "b"),
        (r"dg|j", "g"),
        (r"r(?![aeiouy])", ""),
        (r"r", "l"),
        (r"(.)\1", r"\1"),
        (r"[aeiouyhw]", ""),
    )
)
# Ideographs stand for a meaning.
_IDEOGRAPH = regex.compile(r"\p{Han}")
# It doubles the next consonant.
_SMALL_TSU = "ッ"


def spelling(text: str) -> str:
    """In Latin letters, without what two languages commonly spell in different ways."""
    latin = _latin(text).replace("ph", "f").replace("th", "t").translate(_SAME_SOUND)
    return re.sub(r"(.)\1", r"\1", latin) or text


def consonants(text: str) -> str:
    """The same for "contrast", контраст and コントラスト. Empty for a word with an ideograph."""
    if _IDEOGRAPH.search(text):
        return ""
    latin = _latin(text.replace(_SMALL_TSU, ""))
    for pattern, sound in _LOAN_RULES:
        latin = pattern.sub(sound, latin)
    return latin


def _latin(text: str) -> str:
    return re.sub(r"\W", "", anyascii(text).lower())
