"""simplemma's word lists."""

from transpot.text.morphology.grammars import grammar_of

_ALIASES = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs", "fil": "tl", "iw": "he"}
# Asked about more words than this, a list is unpacked: ten times as fast, and 100 to 400 MB more.
_MANY_WORDS = 60_000


class Dictionary:
    """Loading one takes up to four seconds, so it is done while indexing."""

    def __init__(self, language: str, words: int) -> None:
        """`words` is how many will be analysed."""
        from simplemma.strategies import DefaultStrategy
        from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY, LOW_MEMORY_DICTIONARY_FACTORY

        self._language = _ALIASES.get(language, language)
        questions = words * (4 if grammar_of(language).links else 1)
        factory = DEFAULT_DICTIONARY_FACTORY if questions > _MANY_WORDS else LOW_MEMORY_DICTIONARY_FACTORY
        self._strategy = DefaultStrategy(dictionary_factory=factory)
        try:
            self._lemmas = factory.get_dictionary(self._language)
        except ValueError:
            self._lemmas = {}

    def __bool__(self) -> bool:
        """Whether the language has one."""
        return bool(self._lemmas)

    def listed(self, word: str) -> str | None:
        """The lemma of a word that is in the list, with these capitals."""
        return self._lemmas.get(word)

    def guessed(self, word: str) -> str | None:
        """The lemma by simplemma's rules."""
        return self._strategy.get_lemma(word, self._language) if self else None
