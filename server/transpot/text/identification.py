"""Which language a text is in. Scripts and function words settle most cases, and py3langid's model the others."""

import threading
from collections import Counter
from functools import lru_cache
from typing import Any

import regex

from transpot.text import function_words
from transpot.text.languages import UNKNOWN, primary
from transpot.text.locales import script_of
from transpot.text.placeholders import MARKUP

_SAMPLE_CHARACTERS = 4_000
_NO_WORDS = regex.compile(rf"{MARKUP}|`[^`]*`|\S*[_/\\@]\S*")
_WORD = regex.compile(r"\p{L}+")
# The scripts of Unicode that make up these writing systems.
_MIXED_SCRIPTS = {"Hans": ["Han"], "Hant": ["Han"], "Jpan": ["Han", "Hira", "Kana"], "Kore": ["Hang", "Han"]}
# Text in another script has fewer of a language's letters than this. Latin letters get into any text.
_LEAST_IN_SCRIPT = 0.15
_LEAST_LATIN = 0.6
# A text with fewer different letters shows nothing.
_FEWEST_LETTERS = 8
# The model must favour a language by this much in all, in natural logarithms, and by this much for each letter.
_SURE_MARGIN = 25
_SURE_MARGIN_PER_LETTER = 0.25
# Added for a language with many translators, which the model likes no better than its small neighbours.
_COMMON_BONUS = 10
# The model takes 100 MB and a second to load, so it is kept only for a while.
_SECONDS_KEPT = 20


def fits_script(text: str, language: str) -> bool:
    """False only if the text is plainly written in another script than the language's."""
    script = script_of(language)
    letters = "".join(_WORD.findall(_sample(text)))
    names = "".join(rf"\p{{Script={name}}}" for name in _MIXED_SCRIPTS.get(script, [script]))
    try:
        count = len(regex.findall(f"[{names}]", letters)) if script else len(letters)
    except regex.error:
        return True
    return count >= len(letters) * (_LEAST_LATIN if script == "Latn" else _LEAST_IN_SCRIPT)


def shows_its_words(text: str, language: str) -> bool:
    """Whether a language's function words are in the text, and no other language has more."""
    counts = _function_word_counts(text)
    return fits_script(text, language) and counts[primary(language)] >= max(3, *counts.values())


def instead_of(language: str, text: str) -> str | None:
    """The language that a text is surely in, if that is not the expected one."""
    if language == UNKNOWN or len(set("".join(_WORD.findall(_sample(text))))) < _FEWEST_LETTERS:
        return None
    if not fits_script(text, language):
        return likeliest(text)
    counts = _function_word_counts(text)
    if not is_common(language) or max(counts.values()) < 2 * counts[primary(language)] + 3:
        return None
    return likeliest(text) if is_unlikely(language, text) else None


def is_unlikely(language: str, text: str) -> bool:
    """Whether the model is sure that the text is in another language. It also judges lists of terms."""
    if not fits_script(text, language):
        return True
    letters = sum(map(len, _WORD.findall(_sample(text))))
    return shortfall(language, text) > max(_SURE_MARGIN, _SURE_MARGIN_PER_LETTER * letters)


def shortfall(language: str, text: str) -> float:
    """How much less likely a language is than the likeliest, in natural logarithms. 0 if the model lacks it."""
    scores = _scores(_sample(text))
    best = max(scores.values())
    return best - scores.get(primary(language), best)


def is_common(language: str) -> bool:
    return function_words.has_lists(primary(language))


def has_model_for(language: str) -> bool:
    return primary(language) in _scores("")


def likeliest(text: str) -> str:
    scores = _scores(_sample(text))
    return max(scores, key=scores.__getitem__)


@lru_cache(64)
def _sample(text: str) -> str:
    return _NO_WORDS.sub(" ", text[:_SAMPLE_CHARACTERS])


def _function_word_counts(text: str) -> Counter[str]:
    words = Counter(word for word in _WORD.findall(_sample(text).lower()) if len(word) > 1)
    lists = {language: function_words.function_words(language) for language in function_words.listed_languages()}
    return Counter({language: sum(words[word] for word in lists[language] & words.keys()) for language in lists})


@lru_cache(256)
def _scores(sample: str) -> dict[str, float]:
    scores = {primary(code): score for code, score in _model().rank(sample) if len(code) == 2}
    return {code: score + (_COMMON_BONUS if is_common(code) else 0) for code, score in scores.items()}


@lru_cache(1)
def _model() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    release = threading.Timer(_SECONDS_KEPT, _model.cache_clear)
    release.daemon = True
    release.start()
    return LanguageIdentifier.from_model_file(MODEL_FILE)
