"""Misspelled words.

Most words that a dictionary lacks are names, loanwords and terms, and right. So unless the check is thorough, a word
must also be one slip of the keys away from a word of the memory, or of the dictionary.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import islice
from string import ascii_lowercase

from rapidfuzz import process
from rapidfuzz.distance import OSA

from transpot.assist.checks import masking
from transpot.assist.checks.dictionaries import DictionaryFile
from transpot.assist.checks.findings import Finding, replacing
from transpot.index.memory import Memory
from transpot.index.side import Side
from transpot.segment import Segment
from transpot.text.folding import fold, unaccented, with_case_of
from transpot.text.locales import script_of
from transpot.text.morphology.word_ends import shared_length
from transpot.text.tokens import is_unspaced

# Shorter words are mostly abbreviations, and near many others.
_LEAST_LETTERS = 5
_MOST_LETTERS = 40
_LETTERS = r"(?:[^\W\d_]++|[\u0300-\u036f\u0900-\u0dff])++"
# What stands between spaces and signs, and so is no part of a path or of a name that a program reads.
_WORD = re.compile(
    rf"(?<![^\s\"“„‘«‹(¿¡{masking.UNSEEN}])(?=\S{{{_LEAST_LETTERS}}}){_LETTERS}(?:['’-]{_LETTERS})*"
    rf"(?=[.,;:!?…\"”“’»›)]*(?:\s|\Z|{masking.UNSEEN}))"
)
_JOINTS = re.compile("['’-]")
# A word that the memory has so often stands in more than this one pair.
_OFTEN = 8
# A memory of so many pairs has the field's everyday words. A word that is near none of them is mostly right.
_EVERYDAY_PAIRS = 100
_SUGGESTED = 3
# In these scripts, most changes to a word give another word.
_WITHOUT_VOWELS = ("Arab", "Hebr")
_OPTIONAL_MARKS = str.maketrans("îûё", "iuе", "י")


class Speller:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, dictionary: DictionaryFile, thorough: bool) -> None:
        self._memory = memory
        self._is_thorough = thorough
        self._dictionary = dictionary
        self._knows = lru_cache(100_000)(self._look_up)
        self._odd_piece = lru_cache(200_000)(self._find_odd_piece)
        self._corrections = lru_cache(10_000)(self._find_corrections)

    def findings(self, unit: Segment) -> Iterator[Finding]:
        for word in _WORD.finditer(masking.wording(unit.target)) if unit.source != unit.target else ():
            piece = self._odd_piece(word[0])
            # The memory may hold the very entry that is being checked.
            if not piece or self._sources_of(piece) - {unit.source} or self._comes_from_the_source(piece, unit.source):
                continue
            corrections = self._corrections(piece)
            if corrections or self._is_thorough:
                start = word.start() + word[0].index(piece)
                span = start, start + len(piece)
                hint = (
                    f" Did you mean {' or '.join(f'“{one}”' for one in corrections[:_SUGGESTED])}?"
                    if corrections
                    else ""
                )
                fix = replacing(span, corrections[0]) if self._is_certain(piece, corrections) else None
                yield Finding("spelling", f"“{piece}” is not in the dictionary.{hint}", piece.lower(), span, fix)

    def _is_certain(self, word: str, corrections: list[str]) -> bool:
        """A slip of an accent, a double letter or the order, in a word of the memory. Else another may be meant."""
        if len(corrections) != 1 or set(unaccented(corrections[0])) != set(unaccented(word)):
            return False
        return self._count(corrections[0]) > 0

    def _look_up(self, word: str) -> bool:
        dictionary = self._dictionary.opened()
        return dictionary is None or dictionary.knows(unicodedata.normalize("NFC", word.replace("’", "'")))

    def _find_odd_piece(self, word: str) -> str:
        """The part of a word that neither the dictionary, the glossary nor the memory is sure of. Mostly empty."""
        pieces = (piece for piece in _JOINTS.split(word) if _LEAST_LETTERS <= len(piece) <= _MOST_LETTERS)
        plain = (piece for piece in pieces if piece[1:] == piece[1:].lower() and not is_unspaced(piece))
        rare = [piece for piece in plain if not self._is_in_several_pairs(piece) and not self._is_a_term(piece)]
        if not rare or self._knows(word):
            return ""
        # A label may start with a small letter, also where nouns have capitals.
        return next((piece for piece in rare if not self._knows(piece.capitalize())), "")

    def _count(self, word: str) -> int:
        return sum(self._count_in(shard.target, word) for shard in self._memory.shards)

    def _count_in(self, side: Side, word: str) -> int:
        number = side.words.find(fold(word, self._memory.target.language))
        return int(side.word_count[number]) if number >= 0 else 0

    def _is_a_term(self, word: str) -> bool:
        """Of the glossary in any inflection, or a word of the sources."""
        memory = self._memory
        keys = memory.glossary.shard.target.keys
        is_in_the_glossary = all(keys.find(reading.key) >= 0 for reading in memory.target.readings(word))
        return is_in_the_glossary or any(self._count_in(shard.source, word) for shard in memory.shards)

    def _comes_from_the_source(self, word: str, source: str) -> bool:
        """As it is, or with an ending of the target's language on a word that the dictionary lacks."""
        lower = word.lower()
        originals = (original for original in re.findall(r"[^\W\d_]{3,}", source.lower()) if original[:3] in lower)
        return any(
            lower == one or (one.removesuffix("s") in lower and not self._knows(one.capitalize())) for one in originals
        )

    def _is_in_several_pairs(self, word: str) -> bool:
        count = self._count(word)
        return count >= _OFTEN or (count > 1 and len(self._sources_of(word)) > 1)

    def _sources_of(self, word: str) -> set[str]:
        """Of the memory's pairs whose target has a rare word."""
        readings = self._memory.target.readings(word)
        sources: set[str] = set()
        for shard in self._memory.shards if self._count(word) else ():
            side = shard.target
            positions = side.positions(side.search([side.keys.find(reading.key) for reading in readings]))
            positions = positions[side.form_word[side.tokens[positions]] == side.words.find(readings[0].word)]
            sources.update(map(shard.source.text, shard.living(side.pairs_at(positions)).tolist()))
        return sources

    def _find_corrections(self, word: str) -> list[str]:
        """Those that the memory has, if there are any."""
        dictionary = self._dictionary.opened()
        assert dictionary
        lower = word.lower()
        near = process.extract(lower, self._vocabulary, scorer=OSA.distance, score_cutoff=1, limit=10)
        corrections = [one for one, _, _ in near if _is_a_slip(lower, one) and self._knows(one.capitalize())]
        if not corrections and script_of(self._memory.languages.target) not in _WITHOUT_VOWELS:
            letters = (dictionary.letters or ascii_lowercase) if len(self._memory) < _EVERYDAY_PAIRS else ""
            candidates = (one for one in dict.fromkeys(_slips_undone(lower, letters)) if _is_a_slip(lower, one))
            corrections = list(islice((one for one in candidates if dictionary.lists(one.capitalize())), _SUGGESTED))
        return [with_case_of(word, one) for one in sorted(corrections, key=self._count, reverse=True)]

    @cached_property
    def _vocabulary(self) -> list[str]:
        return self._memory.main.target.words.all()


def _is_a_slip(word: str, correction: str) -> bool:
    """Dictionaries lack many prefixes and endings, and the spellings that a reform has allowed."""
    if word[1:] == correction and word[0] != word[1]:
        return False
    if word.translate(_OPTIONAL_MARKS) == correction.translate(_OPTIONAL_MARKS):
        return False
    is_another_ending = shared_length(word, correction) >= max(len(word), len(correction)) - 1
    is_doubled = word[-1] == word[-2] or correction[-1] == correction[-2]
    return not is_another_ending or is_doubled or unaccented(word) == unaccented(correction)


def _slips_undone(word: str, letters: str) -> Iterator[str]:
    """Letters that have changed places, and doubling. With `letters`, also any that is extra, missing or wrong."""
    cuts = [(word[:place], word[place], word[place + 1 :]) for place in range(1, len(word))]
    for before, letter, after in cuts:
        yield before + after[:1] + letter + after[1:]
        yield before + after if before.endswith(letter) else before + letter * 2 + after
    for before, letter, after in cuts if letters else ():
        yield before + after
        yield from (before + other + rest for other in letters for rest in (letter + after, after))
