"""Makes an adjective agree with a noun in its dictionary form."""

from collections import Counter
from enum import IntEnum

from transpot.text.morphology.analysis import Usage, Word
from transpot.text.morphology.grammars import Grammar, Head
from transpot.text.morphology.word_ends import ends_with


class Gender(IntEnum):
    MASCULINE = 0
    FEMININE = 1
    NEUTER = 2


# German articles, and the genders that each is found with in the singular.
_ARTICLES = {
    **dict.fromkeys(("den", "einen", "jeden", "diesen", "keinen", "jeder"), (Gender.MASCULINE,)),
    **dict.fromkeys(("die", "eine", "einer", "zur", "diese", "jede", "keine"), (Gender.FEMININE,)),
    **dict.fromkeys(("das", "dieses", "jedes", "ins"), (Gender.NEUTER,)),
    **dict.fromkeys(("ein", "dem", "einem", "im", "zum"), (Gender.MASCULINE, Gender.NEUTER)),
    **dict.fromkeys(("der", "dieser"), (Gender.MASCULINE, Gender.FEMININE)),
}
_STRONG_ENDINGS = ("er", "e", "es")
_SCANDINAVIAN = frozenset({"sv", "da", "nb", "nn", "no"})
_FINNISH_ADJECTIVE = "nen|t[uy]|v[aä]|[uy]t|t[oö]n|[eo][aä]|oin|uusi|yksi|suora|vasen|pieni|suuri|oma|sama|tyhjä"


def agreeing(language: str, grammar: Grammar, word: Word, noun: Word, usage: Usage) -> str | None:
    """None for a word that is no adjective of the noun's."""
    base = word.analysis.base
    if language == "de":
        return _german(grammar, word, noun, usage)
    if language in _SCANDINAVIAN:
        return _scandinavian(word, noun, usage)
    if language in ("fi", "et"):
        return base if _is_finnic_adjective(language, word, noun) else None
    if grammar.head is Head.FIRST:
        return _singular(language, word)
    for ending, *by_gender in grammar.adjectives:
        if word.analysis.is_adjective and base.endswith(ending):
            return base.removesuffix(ending) + by_gender[_gender(grammar, noun.analysis.base)]
    return None


def _gender(grammar: Grammar, noun: str) -> Gender:
    if ends_with(grammar.neuter, noun):
        return Gender.NEUTER
    return Gender.FEMININE if ends_with(grammar.feminine, noun) else Gender.MASCULINE


def _german(grammar: Grammar, word: Word, noun: Word, usage: Usage) -> str | None:
    """The strong nominative. The gender is read off the articles that the noun, or its last part, has in the texts."""
    if not ends_with("e[mnrs]?", word.text) or not word.analysis.base.islower() or not noun.text[0].isupper():
        return None
    nouns = [noun.analysis.base, *(part.base for part in noun.analysis.parts[-1:])]
    votes = Counter({_gender(grammar, noun.analysis.base): 1.5})
    if word.text.endswith("es") and noun.text == noun.analysis.base:
        votes[Gender.NEUTER] += 2
    for text in nouns:
        # Such a noun is its own plural, which takes "die".
        may_be_plural = text.endswith(("er", "el", "en"))
        for article, count in usage.words_before(text).items():
            genders = _ARTICLES.get(article, ())
            if not may_be_plural or article not in ("die", "diese", "keine", "der", "dieser", "den", "diesen"):
                votes.update(dict.fromkeys(genders, count))
    [(gender, _)] = votes.most_common(1)
    return word.text[: word.text.rindex("e")] + _STRONG_ENDINGS[gender]


def _scandinavian(word: Word, noun: Word, usage: Usage) -> str | None:
    base = word.analysis.base
    if not ends_with("[ae]", word.text) or word.analysis.infinitive:
        return None
    if base == word.text.lower():
        return word.text
    head = noun.analysis.base
    is_neuter = ends_with("ets?", noun.text) or usage.count(head + "et") > usage.count(head + "en")
    if not is_neuter or base.endswith("t"):
        return base
    return base.removesuffix("d") + ("tt" if ends_with("[yåi]", base) else "t")


def _is_finnic_adjective(language: str, word: Word, noun: Word) -> bool:
    """An adjective has its noun's case. A noun before another has the genitive, so in that case its shape decides."""
    text = word.text.lower()
    if text == word.analysis.base:
        return False
    if language == "et":
        return text[-2:] == noun.text[-2:] or ends_with("ne|v|ik", word.analysis.base)
    is_genitive = text.endswith("n") and not ends_with(r"(\w)\1n", text)
    return not is_genitive or (noun.text.endswith("n") and ends_with(_FINNISH_ADJECTIVE, word.analysis.base))


def _singular(language: str, word: Word) -> str | None:
    """Of an adjective after a Romance noun that loses its plural. It keeps its gender."""
    text = word.text.lower()
    base = word.analysis.base
    if text == base:
        return None
    if language == "it":
        return text[:-1] + "a" if text.endswith("e") and base.endswith("o") else base
    if not text.endswith(("s", "x")):
        return None
    is_feminine = text.endswith("as") or (language == "fr" and text.endswith("es"))
    return text[:-1] if is_feminine else base
