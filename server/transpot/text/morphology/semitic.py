"""Arabic and Hebrew, which write articles, conjunctions and prepositions as part of the next word.

Many words begin with the same letters, so a prefix is cut off only where the vocabulary speaks for it.
"""

from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.morphology.word_ends import rewritten

ARTICLES = {"ar": "ال", "he": "ה"}
# Longest first. Those with an article, then those without.
_DEFINITE = {"ar": "وبال ولل وال بال كال فال لل ال".split(), "he": "ומה וה מה שה ה".split()}
_INDEFINITE = {"ar": "وب ول و ب ل ك".split(), "he": "וב ול ו ב ל כ מ".split()}
# From plurals, construct forms and the accusative to the base.
_ENDINGS = {
    "ar": (("ات", "ة"), ("ات|ة|ين|ون|ا|ك", "")),
    "he": (("יות", "יה"), ("ות|ת", "ה"), ("אות", "ה"), ("יים|ית|יות", "י"), ("ים|ות|י", "")),
}
_FINAL_LETTERS = str.maketrans("כמנפצ", "ךםןףץ")
_SHORTEST = 2


class Semitic:
    def __init__(self, language: str, uses: WordUses, dictionary: Dictionary) -> None:
        self._language = language
        self._article = ARTICLES[language]
        self._uses = uses
        self._counts = uses.counts
        self._dictionary = dictionary

    def analysis(self, word: str) -> Analysis:
        bare = self._bare(word)
        base = self._base(word, bare)
        return Analysis(base, base, bare, is_known=self._dictionary.listed(bare) is not None)

    def _spellings(self, base: str) -> list[str]:
        """Those that the memory has: by itself, and after the commonest prefixes."""
        prefixes = ("", self._article, *_INDEFINITE[self._language][2:5])
        return [prefix + base for prefix in prefixes if prefix + base in self._counts]

    def _agrees(self, word: str, base: str) -> bool:
        return any(self._uses.agree(word, other) for other in self._spellings(base) if other != word)

    def _bare(self, word: str) -> str:
        # An article never stands before a prefix.
        if self._article + word in self._counts:
            return word
        for prefix in (*_DEFINITE[self._language], *_INDEFINITE[self._language]):
            rest = word.removeprefix(prefix)
            if rest != word and len(rest) >= _SHORTEST and self._is_a_prefix(prefix, rest):
                return rest
        return word

    def _is_a_prefix(self, prefix: str, rest: str) -> bool:
        word = prefix + rest
        has_an_article = prefix in _DEFINITE[self._language]
        if has_an_article and self._language == "ar":
            return True
        # Many Hebrew nouns begin with ה. They keep it after a preposition, where the article is dropped.
        if prefix == self._article and any(particle + word in self._counts for particle in "בל"):
            return False
        # מ makes nouns too, and ל infinitives.
        if prefix == "מ" or (prefix == "ל" and self._is_listed(word) and self._article + rest not in self._counts):
            return self._uses.agree(word, self._article + rest) and not self._is_listed(word)
        if self._agrees(word, rest):
            return True
        if self._is_listed(word) or self._uses.differ(word, rest):
            return False
        return has_an_article or rest in self._counts or self._article + rest in self._counts or self._is_listed(rest)

    def _is_listed(self, word: str) -> bool:
        return self._dictionary.listed(word) is not None

    def _base(self, word: str, bare: str) -> str:
        lemma = self._dictionary.listed(bare)
        bases = [base[:-1] + base[-1:].translate(_FINAL_LETTERS) for base in rewritten(_ENDINGS[self._language], bare)]
        # Only the dictionary knows the plurals that change a word within.
        is_broken_plural = self._language == "ar" and lemma and len(lemma) <= len(bare) and lemma[0] in bare[:2]
        for base in [*bases, *([lemma] if lemma and is_broken_plural else [])]:
            if lemma != bare and len(base) >= _SHORTEST and self._agrees(word, base):
                return base
        is_refuted = lemma and any(self._uses.differ(word, other) for other in (lemma, self._article + lemma))
        return lemma if lemma in bases and not is_refuted and not bare.endswith("ا") else bare
