"""A target that is its source, though that has words to translate."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Finding
from transpot.files.documents.units import Unit
from transpot.text import function_words
from transpot.text.languages import Languages, primary
from transpot.text.locales import script_of

# Not a part of a path, of a name with dots, or of anything else that a program reads.
_WORD = re.compile(r"(?<![^\s\"“‘«(¿¡*\ufff9])[^\W\d_]{2,}(?![\w/\\@=(]|[.-]\w)")
_MARKER = re.compile(r"(?<!\w)[&_~](?=\w)|&(?=\w)")
# Some tools fill all that is untranslated with the source. That shows in so large a share of copies, and so many.
_PADDED_SHARE = 0.2
_PADDED_COUNT = 10
# A word may seem kept so often, for each time that it is translated: its letters turn up in placeholders and in words.
_KEPT_SHARE = 0.25
_OFTEN = 4
# Units and keywords have at most so many.
_SYMBOL_LETTERS = 4
# A word that is copied in more entries than this is kept on purpose.
_SLIPS = 2


def _words(text: str) -> list[str]:
    return _WORD.findall(_MARKER.sub("", masking.wording(text)))


class Copies:
    """A name or a loanword rightly stays. So a copy needs a sentence, or a word that the file translates.

    In another script, any word in lower case will do, unless the file keeps it.
    """

    def __init__(self, units: Sequence[Unit], languages: Languages, may_be_padded: bool = True) -> None:
        self._may_be_padded = may_be_padded
        self._units = units
        self._languages = languages
        self._grammar = function_words.function_words(primary(languages.source))
        self._is_one_script = script_of(languages.source) == script_of(languages.target)

    def finding(self, unit: Unit) -> Finding | None:
        if unit.source != unit.target or primary(self._languages.source) == primary(self._languages.target):
            return None
        words = [word for word in _words(unit.source) if not word.isupper()]
        if words and not self._is_padded and (self._is_a_sentence(words) or self._has_a_word_to_translate(words)):
            return Finding("unchanged", "This is the same as its source.", "")
        return None

    def _is_a_sentence(self, words: Sequence[str]) -> bool:
        small = [word for word in words if word.islower()]
        return len(small) >= 3 or (len(words) >= 3 and len(small) >= 2 and any(word in self._grammar for word in small))

    def _has_a_word_to_translate(self, words: Sequence[str]) -> bool:
        translated, kept = self._fates
        unkept = [word for word in words if kept[word.lower()] <= _KEPT_SHARE * translated[word.lower()]]
        is_mostly_translated = 2 * sum(translated[word.lower()] > 0 for word in unkept) > len(words)
        if not is_mostly_translated or any(map(self._is_a_name, words)):
            # A word with a capital may be a part of a name.
            unkept = [word for word in unkept if word.islower() or translated[word.lower()] >= _OFTEN]
        return any(translated[word.lower()] or self._is_foreign(word) for word in unkept)

    def _is_foreign(self, word: str) -> bool:
        return not self._is_one_script and word.islower() and len(word) > _SYMBOL_LETTERS

    def _is_a_name(self, word: str) -> bool:
        """It has a capital inside, or has one and is kept wherever else it stands."""
        translated, kept = self._fates
        is_always_kept = kept[word.lower()] > 0 and not translated[word.lower()]
        return not word[1:].islower() or (word[0].isupper() and is_always_kept)

    @cached_property
    def _is_padded(self) -> bool:
        copies = sum(unit.source == unit.target for unit in self._units)
        return self._may_be_padded and copies >= max(_PADDED_COUNT, _PADDED_SHARE * len(self._units))

    @cached_property
    def _fates(self) -> tuple[Counter[str], Counter[str]]:
        """By word of a copy: how many other entries have it in their source alone, and how many on both sides."""
        copies = (unit.source.lower() for unit in self._units if unit.source == unit.target)
        counts = Counter(tuple(_words(copy)) for copy in copies)
        copied = {word for words in counts for word in words}
        translated = Counter[str]()
        kept = Counter({words[0]: count for words, count in counts.items() if len(words) == 1 and count > _SLIPS})
        for unit in self._units:
            if unit.source != unit.target:
                target = _MARKER.sub("", unit.target).lower()
                for word in copied.intersection(re.findall(r"\w+", unit.source.lower())):
                    (kept if word[: max(len(word) - 1, 4)] in target else translated)[word] += 1
        return translated, kept
