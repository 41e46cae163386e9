"""Analyses all the words of a text at once, so that each can be judged by the others."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from transpot.text.folding import CAPITAL_NOUNS
from transpot.text.function_words import function_words
from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.compounds import Splitter
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.learning import Analogy, learned_bases
from transpot.text.morphology.patterns import ends_with, rewritten, shared_length
from transpot.text.morphology.semitic import ARTICLES, Semitic
from transpot.text.morphology.turkish import Turkish

# Their dictionaries cut derivations off too, and their words hardly inflect.
_UNINFLECTED = frozenset({"id", "ms", "tl", "fil", "vi"})


def analyses(language: str, counts: Mapping[str, int]) -> dict[str, Analysis]:
    """The words are in lower case, but for nouns where those have capitals."""
    dictionary = Dictionary(language, len(counts))
    if language in _UNINFLECTED:
        return {word: Analysis(word, word, word, is_known=dictionary.listed(word) is not None) for word in counts}
    if language in ARTICLES:
        return dict(zip(counts, map(Semitic(language, counts, dictionary).analysis, counts), strict=True))
    if language == "tr":
        return dict(zip(counts, map(Turkish(counts, dictionary).analysis, counts), strict=True))
    return _Vocabulary(language, counts, dictionary).analyses()


class _Vocabulary:
    def __init__(self, language: str, counts: Mapping[str, int], dictionary: Dictionary) -> None:
        self._language = language
        self._grammar = grammar_of(language)
        self._counts = counts
        self._dictionary = dictionary
        self._lemmas = {word: lemma for word in counts if (lemma := self._listed(word))}
        self._learned = {} if dictionary else learned_bases(counts)
        self._analogy = Analogy(pair for pair in self._lemmas.items() if not self._is_verb(*pair))

    def analyses(self) -> dict[str, Analysis]:
        result = {word: self._analysis(word) for word in self._counts}
        if not self._grammar.links:
            return result
        base_counts: Counter[str] = Counter()
        for word, analysis in result.items():
            base_counts[analysis.base.lower()] += self._counts[word]
        splitter = Splitter(self._part_base, base_counts, self._grammar.links, function_words(self._language))
        return {word: self._split(word, analysis, splitter) for word, analysis in result.items()}

    def _listed(self, word: str) -> str | None:
        lemma = self._dictionary.listed(word)
        return lemma if lemma is None or self._language in CAPITAL_NOUNS else lemma.lower()

    def _is_verb(self, word: str, lemma: str) -> bool:
        """Or some other form whose lemma is no fit heading for it."""
        if self._language == "en":
            return word != lemma and not word.endswith(("s", "men"))
        return lemma.islower() and ends_with(self._grammar.infinitive, lemma) and not self._is_declined(word, lemma)

    def _is_declined(self, word: str, lemma: str) -> bool:
        """A noun that ends as an infinitive does, with an ending after it: fichiers, lugares."""
        return word.startswith(lemma) and word[len(lemma) :] in ("s", "es")

    def _analysis(self, word: str) -> Analysis:
        lemma = self._lemmas.get(word)
        if lemma is None:
            base = self._learned.get(word) or self._guessed(word)
            return Analysis(base, base, word)
        if self._is_verb(word, lemma):
            return Analysis(lemma, self._participle(word, lemma), word, lemma, True)
        if word.islower() and self._language == "de":
            # The dictionary takes comparatives for their adjectives.
            return Analysis(lemma, self._participle(word, lemma) if word != lemma else word, word, is_known=True)
        return Analysis(lemma, lemma, word, is_known=True)

    def _participle(self, word: str, lemma: str) -> str:
        """The base of a participle or a verbal noun. Another form of a verb stays as it is."""
        if word == lemma or self._language == "en":
            return word
        for base in rewritten(self._grammar.participles, word):
            if base in self._counts or self._listed(base) in (lemma, base):
                return base
        return word if self._is_verb(word, lemma) else lemma

    def _guessed(self, word: str) -> str:
        """For a word that the dictionary lacks."""
        by_rule = self._dictionary.guessed(word)
        if by_rule and self._language not in CAPITAL_NOUNS:
            by_rule = by_rule.lower()
        if by_rule and self._is_verb(word, by_rule):
            by_rule = None
        if by_rule in self._counts:
            return by_rule
        guesses = list(self._analogy.guesses(word))
        for base, _ in guesses:
            if base in self._counts or self._listed(base):
                return base
        for base in rewritten(self._grammar.participles, word):
            if base in self._counts:
                return base
        return by_rule or next((base for base, is_sure in guesses if is_sure), word)

    def _part_base(self, text: str) -> str | None:
        if not self._dictionary:
            return self._learned.get(text, text) if text in self._counts else None
        lemma = self._listed(text.capitalize()) if self._language in CAPITAL_NOUNS else None
        lemma = lemma or self._listed(text)
        if lemma is None:
            return text if text in self._counts or text.capitalize() in self._counts else None
        return text if self._is_verb(text, lemma) else lemma.lower()

    def _split(self, word: str, analysis: Analysis, splitter: Splitter) -> Analysis:
        parts = splitter.parts(word.lower())
        if not parts:
            return analysis
        last = parts[-1]
        if analysis.is_known or (last.base == last.text and analysis.base != word):
            # The whole word's base says how its last part is inflected.
            before = len(word) - len(last.text)
            if shared_length(word, analysis.base) > before:
                parts = (*parts[:-1], last._replace(base=analysis.base[before:]))
            return replace(analysis, parts=parts)
        base = word.removesuffix(last.text) + last.base
        return Analysis(base, base, word, parts=parts)
