"""simplemma's word lists."""

from functools import lru_cache

from transpot.text.morphology.grammars import grammar_of

_ALIASES = {"no": "nb", "hr": "hbs", "sr": "hbs", "bs": "hbs", "fil": "tl", "iw": "he"}
# Asked about more words than this, a list is unpacked: ten times as fast, and 100 to 400 MB more.
_MANY_WORDS = 100_000
_REMEMBERED = 150_000


def dictionary_for(language: str, words: int) -> "Dictionary":
    """`words` is how many will be analysed. The shards of a memory share one, and what it has been asked."""
    questions = words * (4 if grammar_of(language).links else 1)
    return _shared(_ALIASES.get(language, language), questions > _MANY_WORDS)


class Dictionary:
    """Loading one takes up to four seconds, so it is done while indexing."""

    def __init__(self, language: str, unpacked: bool) -> None:
        from simplemma.strategies import DefaultStrategy
        from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY, LOW_MEMORY_DICTIONARY_FACTORY

        self._language = language
        factory = DEFAULT_DICTIONARY_FACTORY if unpacked else LOW_MEMORY_DICTIONARY_FACTORY
        self._strategy = DefaultStrategy(dictionary_factory=factory)
        try:
            self._lemmas = factory.get_dictionary(language)
        except ValueError:
            self._lemmas = {}
        self._listed = self._lemmas.get if unpacked else lru_cache(_REMEMBERED)(self._lemmas.get)
        self._guessed = lru_cache(_REMEMBERED)(self._strategy.get_lemma)

    def __bool__(self) -> bool:
        """Whether the language has one."""
        return bool(self._lemmas)

    def listed(self, word: str) -> str | None:
        """The lemma of a word that is in the list, with these capitals."""
        return self._listed(word)

    def guessed(self, word: str) -> str | None:
        """The lemma by simplemma's rules."""
        return self._guessed(word, self._language) if self else None


_shared = lru_cache(2)(Dictionary)
