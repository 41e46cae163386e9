"""Arabic and Hebrew, which write articles, conjunctions and prepositions as part of the next word.

Many words begin with the same letters, so a prefix is cut off only where the vocabulary speaks for it.
"""

from collections.abc import Mapping

from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.patterns import rewritten

ARTICLES = {"ar": "ال", "he": "ה"}
# Longest first. Those with an article, then those without.
_DEFINITE = {"ar": "وبال ولل وال بال كال فال لل ال".split(), "he": "ומה וה מה שה ה".split()}
_INDEFINITE = {"ar": "وب ول و ب ل ك".split(), "he": "וב ול ו ב ל כ מ".split()}
# From plurals, construct forms and the accusative to the base.
_ENDINGS = {
    "ar": (("ات", "ة"), ("ات", ""), ("ين|ون|ا", "")),
    "he": (("יות", "יה"), ("ות|ת", "ה"), ("אות", "ה"), ("ים|ות", "")),
}
_FINAL_LETTERS = str.maketrans("כמנפצ", "ךםןףץ")
_SHORTEST = 2


class Semitic:
    def __init__(self, language: str, counts: Mapping[str, int], dictionary: Dictionary) -> None:
        self._language = language
        self._article = ARTICLES[language]
        self._counts = counts
        self._dictionary = dictionary

    def analysis(self, word: str) -> Analysis:
        bare = self._bare(word)
        base = self._base(bare)
        return Analysis(base, base, bare, is_known=self._dictionary.listed(bare) is not None)

    def _uses(self, word: str) -> int:
        """By itself, and after an article."""
        return self._counts.get(word, 0) + self._counts.get(self._article + word, 0)

    def _bare(self, word: str) -> str:
        # An article never stands before a prefix.
        if self._article + word in self._counts:
            return word
        for prefix in _DEFINITE[self._language]:
            rest = word.removeprefix(prefix)
            if rest != word and len(rest) >= _SHORTEST and self._follows_an_article(word, rest):
                return rest
        for prefix in _INDEFINITE[self._language]:
            rest = word.removeprefix(prefix)
            if rest != word and len(rest) >= _SHORTEST and self._follows_a_particle(word, rest):
                return rest
        return word

    def _follows_an_article(self, word: str, rest: str) -> bool:
        if self._language == "ar":
            return True
        # Many Hebrew nouns begin with ה. They keep it after a preposition, where the article is dropped.
        if word[0] == self._article and any(particle + word in self._counts for particle in "בל"):
            return False
        return any(particle + rest in self._counts for particle in ("", "ב", "ל")) or not self._is_listed(word)

    def _follows_a_particle(self, word: str, rest: str) -> bool:
        if self._is_listed(word):
            return self._uses(rest) > 2 * self._counts.get(word, 0) and len(rest) > _SHORTEST and word[0] != "מ"
        return self._uses(rest) > 0 or self._is_listed(rest)

    def _is_listed(self, word: str) -> bool:
        return self._dictionary.listed(word) is not None

    def _base(self, bare: str) -> str:
        lemma = self._dictionary.listed(bare)
        if lemma == bare:
            return bare
        # Only the dictionary can tell a feminine adjective from a noun.
        if lemma and bare == lemma + "ة":
            return lemma
        for base in rewritten(_ENDINGS[self._language], bare):
            base = base[:-1] + base[-1:].translate(_FINAL_LETTERS)
            if len(base) >= _SHORTEST and (self._uses(base) or base == lemma):
                return base
        return bare
