"""A quick test that spares most pairs the search for habits."""

import re
from functools import lru_cache

from transpot.assist.checks.sentence import CODE
from transpot.assist.checks.suspects import NOUN_SHARE, Lexicon
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented
from transpot.text.tokens import is_unspaced

_WORD = re.compile(r"[^\W\d_]+")
# One word has several senses, and a long sentence is mostly reworded.
_MOST_WORDS = 14
# A word may have a habit if it has so many occurrences, and is linked to one word in this share of them.
_LEAST_COUNT = 5
_LEAST_SHARE = 0.8
# The start of a word that stands for all its forms has at least so many letters, and lacks so many.
_STEM = 3
_ENDING = 2


class Screen:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._stems = lru_cache(100_000)(self._find_stems)

    def lacking(self, source: str, target: str) -> set[str]:
        """The source's nouns that have one usual translation, of which the target shows no sign."""
        if source.count(" ") > 2 * _MOST_WORDS:
            return set()
        words = _WORD.findall(CODE.sub(" ", source).lower())
        if not source.isascii() and any(map(is_unspaced, words)):
            words = [reading.word for reading in self._lexicon.memory.source.readings(source)]
        if not 1 < len(words) <= _MOST_WORDS:
            return set()
        lower = target.lower()
        unseen = [word for word in words if (stems := self._stems(word)) and not any(stem in lower for stem in stems)]
        plain = unaccented(lower) if unseen else ""
        return {word for word in unseen if not any(unaccented(stem) in plain for stem in self._stems(word))}

    def _find_stems(self, word: str) -> tuple[str, ...]:
        """Of the words that translate it. None unless it may have a habit."""
        memory = self._lexicon.memory
        reading = memory.source.read(f" {word}")
        links = self._lexicon.forward.of(memory.main.source.keys.find(reading.key))
        if reading.traits & Trait.NO_CONTENT or links.seen < _LEAST_COUNT or links.strongest < _LEAST_SHARE:
            return ()
        if self._lexicon.source_noun_share((reading,)) < NOUN_SHARE:
            return ()
        side = memory.main.target
        partners = [(memory.target.read(f" {side.word_of(key)}"), side.keys[key]) for key in links.partners]
        return tuple(_stem(partner.word, key) for partner, key in partners if not partner.traits & Trait.NO_CONTENT)


def _stem(word: str, key: str) -> str:
    return word[: max(_STEM, min(len(word) - _ENDING, len(key)))]
