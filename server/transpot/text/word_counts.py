"""The size of a text, as translators charge for it."""

from typing import NamedTuple

from transpot.text.analyzer import Analyzer, Trait


class TextSize(NamedTuple):
    words: int
    # Without white space.
    characters: int
    # How many of the words are in a script without spaces.
    unspaced: int


def size_of(analyzer: Analyzer, text: str) -> TextSize:
    """A word is what white space parts, if it has a letter or a digit. Placeholders and tags count for nothing.

    In a script without spaces, the words are the dictionary's. Korean has spaces.
    """
    words = 0
    characters = 0
    unspaced = 0
    is_in_a_word = False
    for token in analyzer.tokens(text):
        traits = analyzer.read(token.form).traits
        is_in_a_word = is_in_a_word and not traits & Trait.SPACED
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
