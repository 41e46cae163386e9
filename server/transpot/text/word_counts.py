"""The size of a text, as translators charge for it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from transpot.text.analyzer import Analyzer, Trait
from transpot.text.codes import Code, CodedText

# Markup that parts words as white space does: HTML's breaks and blocks, which a code may hold, and ICU's selectors.
_BREAK = re.compile(
    r"(?:<|&lt;)/?(?:[bh]r|p|div|[uod]l|li|d[dt]|h[1-6]|t[rdh]|table|t(?:head|body|foot)|blockquote|pre|section|option)"
    r"(?![\w-])|\A\}.*\{\Z",
    re.I | re.S,
)
_SPACE_REFERENCE = re.compile(r"&(?:nbsp|ensp|emsp|thinsp|#0*(?:9|10|32|160)|#x0*[aA]0?);")


class TextSize(NamedTuple):
    words: int
    # Without white space.
    characters: int
    # How many of the words are in a script without spaces.
    unspaced: int


def size_of(analyzer: Analyzer, text: str, codes: Sequence[Code] = ()) -> TextSize:
    """A word is what white space parts, if it has a letter or a digit. Placeholders and tags count for nothing.

    In a script without spaces, the words are the dictionary's. Korean has spaces.
    """
    words = 0
    characters = 0
    unspaced = 0
    is_in_a_word = False
    breaks = {code.start for code in codes if _BREAK.search(code.markup)}
    text = CodedText(text).edited(((at, at), " ") for at in breaks if at >= 0).text
    for token in analyzer.tokens(_SPACE_REFERENCE.sub(" ", text)):
        traits = analyzer.read(token.form).traits
        is_in_a_word = is_in_a_word and not traits & Trait.SPACED and not _BREAK.match(token.text)
        if traits & Trait.MARKUP and not token.text.startswith("http"):
            continue
        characters += len(token.text) + bool(traits & Trait.HYPHENATED)
        if traits & Trait.CHARACTER and analyzer.language != "ko":
            is_new = not traits & Trait.GLUED
            words += is_new
            unspaced += is_new
            is_in_a_word = False
        elif not (traits & Trait.PUNCTUATION or is_in_a_word):
            words += 1
            is_in_a_word = True
    return TextSize(words, characters, unspaced)
