"""A target that is its source, though that has words to translate."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from transpot.assist.checks import masking
from transpot.assist.checks.findings import Finding
from transpot.segment import Segment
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


@lru_cache(2**14)
def _words(text: str) -> list[str]:
    return _WORD.findall(_MARKER.sub("", masking.wording(text)))


class Copies:
    """A name or a loanword rightly stays. So a copy needs a sentence, or a word that the file translates.

    In another script, any word in lower case will do, unless the file keeps it.
    """

    def __init__(self, languages: Languages, may_be_padded: bool) -> None:
        self._may_be_padded = may_be_padded
        self._total = 0
        self._copies = 0
        # By word: how many segments have it in their source alone, on both sides, and as all of a copy.
        self._translated, self._kept, self._alone = Counter[str](), Counter[str](), Counter[str]()
        # The segments that those do not count yet, by the identity of their list. Most files never need them.
        self._uncounted: dict[int, tuple[Sequence[Segment], int]] = {}
        self._languages = languages
        self._grammar = function_words.function_words(primary(languages.source))
        self._is_one_script = script_of(languages.source) == script_of(languages.target)

    def count(self, units: Sequence[Segment], times: int) -> None:
        """Takes some of the file's segments into account, or with -1 out of it."""
        self._total += times * len(units)
        self._copies += times * sum(unit.source == unit.target for unit in units)
        if self._uncounted.pop(id(units), None) is None:
            self._uncounted[id(units)] = units, times

    def findings(self, unit: Segment) -> Iterator[Finding]:
        """Judges a copy."""
        is_padded = self._may_be_padded and self._copies >= max(_PADDED_COUNT, _PADDED_SHARE * self._total)
        if is_padded or primary(self._languages.source) == primary(self._languages.target):
            return
        words = [word for word in _words(unit.source) if not word.isupper()]
        if words and (self._is_a_sentence(words) or self._has_a_word_to_translate(words)):
            yield Finding("unchanged", "This is the same as its source.", "")

    def _is_a_sentence(self, words: Sequence[str]) -> bool:
        small = [word for word in words if word.islower()]
        return len(small) >= 3 or (len(words) >= 3 and len(small) >= 2 and any(word in self._grammar for word in small))

    def _has_a_word_to_translate(self, words: Sequence[str]) -> bool:
        self._count_words()
        translated = self._translated
        unkept = [word for word in words if self._times_kept(word) <= _KEPT_SHARE * translated[word.lower()]]
        is_mostly_translated = 2 * sum(translated[word.lower()] > 0 for word in unkept) > len(words)
        if not is_mostly_translated or any(map(self._is_a_name, words)):
            # A word with a capital may be a part of a name.
            unkept = [word for word in unkept if word.islower() or translated[word.lower()] >= _OFTEN]
        return any(translated[word.lower()] or self._is_foreign(word) for word in unkept)

    def _is_foreign(self, word: str) -> bool:
        return not self._is_one_script and word.islower() and len(word) > _SYMBOL_LETTERS

    def _is_a_name(self, word: str) -> bool:
        """It has a capital inside, or has one and is kept wherever else it stands."""
        is_always_kept = self._times_kept(word) > 0 and not self._translated[word.lower()]
        return not word[1:].islower() or (word[0].isupper() and is_always_kept)

    def _times_kept(self, word: str) -> int:
        alone = self._alone[word.lower()]
        return self._kept[word.lower()] + (alone if alone > _SLIPS else 0)

    def _count_words(self) -> None:
        while self._uncounted:
            _, (units, times) = self._uncounted.popitem()
            for unit in units:
                if unit.source != unit.target:
                    target = _MARKER.sub("", unit.target).lower()
                    for word in set(re.findall(r"\w+", unit.source.lower())):
                        (self._kept if word[: max(len(word) - 1, 4)] in target else self._translated)[word] += times
                elif len(words := _words(unit.source.lower())) == 1:
                    self._alone[words[0]] += times
