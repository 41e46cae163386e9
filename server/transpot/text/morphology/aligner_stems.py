"""The stems that the aligner counts. The more forms of a word share one, the sooner a small memory learns it."""

from collections.abc import Callable

from transpot.text.analyzer import Analyzer
from transpot.text.morphology import korean
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.semitic import ARTICLES


def stemmer(analyzer: Analyzer, words: int) -> Callable[[str], str]:
    """`words` is how many it will be asked about."""
    language = analyzer.language
    grammar = grammar_of(language)
    if language == "ko":
        return korean.stem
    # A stemmer alone does as well in a language with few forms, and in Arabic.
    if grammar.head is None or not grammar.has_cases or language in ARTICLES:
        return analyzer.inflection.stem
    dictionary = Dictionary(language, words)

    def stem(word: str) -> str:
        lemma = dictionary.listed(word) or dictionary.listed(word.capitalize()) or word
        return analyzer.inflection.stem(lemma.casefold())

    return stem
