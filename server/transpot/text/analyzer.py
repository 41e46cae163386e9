"""One language's tokenizing, folding and word classes behind one object."""

import re
from dataclasses import dataclass
from functools import lru_cache

from transpot.text import function_words
from transpot.text.folding import Inflection, fold
from transpot.text.languages import Languages, primary
from transpot.text.placeholders import MARKUP
from transpot.text.tokens import GLUE, HYPHENS, Tokenizer, is_unspaced, without_lead


class Trait:
    """Bits that describe a form. Plain numbers, since they live in arrays."""

    PUNCTUATION = 1  # No letter and no digit.
    FUNCTION = 2
    DETERMINER = 4
    PREPOSITION = 8
    GLUED = 16  # Continues a word written without spaces.
    HYPHENATED = 32  # Joined by a hyphen to the token before.
    SPACED = 64  # Follows white space, or opens the segment.
    CAPITAL = 128
    LITERAL = 256  # A number, placeholder or tag: copied rather than translated.
    CHARACTER = 512  # One character of a script written without spaces.
    OPENING = 1024
    CLOSING = 2048
    # Set by the index on a form with a capital: inside sentences its word mostly has one, or mostly has none.
    NAME = 4096
    COMMON = 8192
    MARKUP = 16384  # A placeholder, a tag or a piece of a message's syntax. It is literal too.
    GRAMMAR = FUNCTION | DETERMINER | PREPOSITION
    NO_CONTENT = FUNCTION | PUNCTUATION


# A role and the target of a link are known by the grave accent after them, which is no part of their token.
_MARKUP = re.compile(rf"(?:{MARKUP})`$")
_NUMBER = re.compile(r"\d[\d.,]*$")
_BRACKETED_ACCELERATOR = re.compile(r"\(.\)$")
_FORMS_REMEMBERED = 50_000


@dataclass(frozen=True, slots=True)
class Reading:
    """What a form is, wherever it stands."""

    word: str
    key: str
    traits: int
    # As SHIFT and URLs.
    is_in_capitals: bool = False


class Analyzer:
    def __init__(self, language: str) -> None:
        """`language` is a primary code, such as `pt`."""
        self.language = language
        self.tokenizer = Tokenizer(language)
        self.tokens = self.tokenizer.tokens
        self.inflection = Inflection(language)
        self._classes = (
            (function_words.function_words(language), Trait.FUNCTION),
            (function_words.determiners(language), Trait.DETERMINER),
            (function_words.prepositions(language), Trait.PREPOSITION),
        )
        self.read = lru_cache(_FORMS_REMEMBERED)(self._read)

    def readings(self, text: str) -> list[Reading]:
        return [self.read(token.form) for token in self.tokens(text)]

    def _read(self, form: str) -> Reading:
        text = without_lead(form)
        word = fold(text, self.language)
        traits = self._shape(form, text, word)
        if not traits & Trait.GLUED:
            traits |= sum(trait for words, trait in self._classes if word in words)
        # Stemmers mangle short function words into content words: French "des" and "dé", "on" and "one".
        key = word if traits & Trait.FUNCTION else self.inflection.key(word)
        return Reading(word, key, traits, _is_in_capitals(text))

    @staticmethod
    def _shape(form: str, text: str, word: str) -> int:
        traits = 0
        if form[0].isspace():
            traits |= Trait.SPACED
        if form[0] == GLUE:
            traits |= Trait.GLUED
        if not text.isalnum() and _MARKUP.match(text + "`"):
            return traits | Trait.MARKUP | Trait.LITERAL
        is_literal = _NUMBER.match(text) is not None
        is_sign = not is_literal and not any(map(str.isalnum, word))
        if is_sign or _BRACKETED_ACCELERATOR.match(word):
            traits |= Trait.PUNCTUATION
            if text in "([{«「『（《【“":
                traits |= Trait.OPENING
            if text in ")]}»」』）》】”":
                traits |= Trait.CLOSING
            return traits
        if form[0] in HYPHENS:
            traits |= Trait.HYPHENATED
        if text.lstrip("&_~")[:1].isupper():
            traits |= Trait.CAPITAL
        if is_literal:
            traits |= Trait.LITERAL
        if is_unspaced(text):
            traits |= Trait.CHARACTER
        return traits


def _is_in_capitals(text: str) -> bool:
    return sum(map(str.isupper, text)) > 1 and text.removesuffix("s").isupper()


def analyzers_for(languages: Languages) -> tuple[Analyzer, Analyzer]:
    return Analyzer(primary(languages.source)), Analyzer(primary(languages.target))
