"""A phrase of the text, as a glossary would hold it."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum

from transpot.text.folding import CAPITAL_NOUNS, lower
from transpot.text.morphology import japanese, korean, russian, turkish
from transpot.text.morphology.analysis import Usage, Wanted, Word
from transpot.text.morphology.grammars import Grammar, Head, grammar_of
from transpot.text.morphology.semitic import ARTICLES
from transpot.text.morphology.word_ends import ends_with, shared_length

# A Hungarian noun's last letter and its possessive, which is long before a case: oldal háttere, oldal hátteréhez.
_POSSESSED = re.compile(r"(?:[^ae]|.j)(?:[áé]|[ae]$)|.?(?<=r)[áé]")
# Of an adjective that serves as a noun, as in Polish "baza danych".
_GENITIVE_PLURAL = "[yýií]ch|их|ων"
_SHORT = str.maketrans("áé", "ae")


class Headwords:
    def __init__(self, language: str, usage: Usage) -> None:
        self._language = language
        self._grammar = grammar_of(language)
        self._usage = usage

    def of(self, words: Sequence[Word], wanted: Wanted) -> str:
        """A plural is only made in Russian. Elsewhere it has to be chosen among the forms of the text."""
        if self._language == "ja":
            return self._japanese("".join(word.lead + word.text for word in words), wanted)
        texts = self._changed(words, wanted)
        return "".join(word.lead + self._cased(text, word.text) for word, text in zip(words, texts, strict=True))

    def head(self, words: Sequence[Word]) -> int | None:
        """The place of the word that takes the phrase's case and number. None in a phrase that a preposition rules."""
        if words[0].is_grammar or (self._grammar.head is None and len(words) > 1):
            return None
        # What follows a preposition or a conjunction belongs to that.
        length = next((n for n, word in enumerate(words) if word.is_grammar), len(words))
        if self._grammar.head is Head.FIRST:
            return 0
        if self._grammar.head is Head.AFTER_ADJECTIVES:
            return next(n for n in range(length) if n == length - 1 or not words[n].analysis.is_adjective)
        if self._language in CAPITAL_NOUNS:
            nouns = [n for n in range(length) if not words[n].analysis.base.islower()]
            return nouns[-1] if nouns else length - 1
        return length - 1

    def is_plural(self, words: Sequence[Word]) -> bool:
        """As a glossary would hold it: in the nominative, and indefinite."""
        head = self.head(words)
        if head is None:
            return False
        analysis = words[head].analysis
        if analysis.bare == analysis.base or (analysis.infinitive and self._language == "en"):
            return False
        if self._language == "de":
            return analysis.base.istitle() and not analysis.bare.endswith(("es", "ern", "eln"))
        return ends_with(self._grammar.plural, analysis.bare)

    def _changed(self, words: Sequence[Word], wanted: Wanted) -> list[str]:
        texts = [word.text for word in words]
        if self._language == "ko":
            return self._korean(texts, wanted)
        if self._language == "ru":
            return self._russian(words, wanted)
        if self._language in ARTICLES:
            return self._semitic(words, wanted)
        head = self.head(words)
        if head is None or wanted is Wanted.PLURAL:
            return texts
        noun = words[head]
        if wanted is Wanted.INFINITIVE and len(words) == 1 and noun.analysis.infinitive:
            return [noun.analysis.infinitive]
        if len(words) > 1 and self._is_a_clause(words):
            return texts
        texts[head] = self._base(noun, words[head - 1] if head else None)
        # A German adjective may be declined where its noun is not.
        if texts[head].lower() == noun.text.lower() and self._language != "de":
            return texts
        for n in self._beside(words, head):
            adjective = _agreeing(self._language, self._grammar, words[n], noun, self._usage)
            if adjective is None:
                break
            texts[n] = adjective
        # An adjective may follow its noun too, as in Polish, if no other noun follows that.
        is_postposed = head == len(words) - 2 and not ends_with(_GENITIVE_PLURAL, words[-1].text)
        if self._grammar.head is Head.AFTER_ADJECTIVES and is_postposed:
            texts[-1] = _agreeing(self._language, self._grammar, words[-1], noun, self._usage) or texts[-1]
        return texts

    def _is_a_clause(self, words: Sequence[Word]) -> bool:
        """Whether a verb rules the phrase, so that its noun is rightly inflected."""
        if self._language == "en":
            return False
        # A participle before a noun is an adjective, so only a verb that no rule changes counts there.
        analyses = [words[-1].analysis] if self._language == "tr" else [words[0].analysis, words[-1].analysis]
        return any(analysis.infinitive and analysis.base == analysis.bare for analysis in analyses)

    def _beside(self, words: Sequence[Word], head: int) -> list[int]:
        """The places of the words that may agree with the head, nearest first."""
        places = range(head + 1, len(words)) if self._grammar.head is Head.FIRST else range(head - 1, -1, -1)
        beside = []
        for n in places:
            if words[n].is_grammar:
                break
            is_joined = n + 1 < len(words) and words[n + 1].lead != " "
            if not is_joined:
                beside.append(n)
        return beside

    def _base(self, noun: Word, before: Word | None) -> str:
        base = noun.analysis.base
        if before and self._language == "tr":
            return turkish.as_last_noun(base, noun.analysis.bare, before.analysis.bare)
        if before and self._language == "hu" and (possessed := _POSSESSED.match(noun.analysis.bare, len(base) - 1)):
            return possessed.string[: possessed.end() - 1] + possessed[0][-1].translate(_SHORT)
        return base

    def _japanese(self, phrase: str, wanted: Wanted) -> str:
        is_a_participle = wanted is Wanted.PARTICIPLE and phrase.endswith("た")
        if is_a_participle or japanese.is_a_noun(phrase, self._usage):
            return phrase
        return japanese.root(phrase, self._usage)

    def _korean(self, texts: list[str], wanted: Wanted) -> list[str]:
        last = korean.without_particles(texts[-1], self._usage)
        root = korean.root(texts[-1], self._usage)
        if root == last or (wanted is Wanted.PARTICIPLE and len(texts) == 1 and not last.endswith("다")):
            return [*texts[:-1], last]
        # Once the verb is a noun, its subject or object needs no particle.
        return [*(korean.without_particles(text, self._usage) for text in texts[:-1]), root]

    def _russian(self, words: Sequence[Word], wanted: Wanted) -> list[str]:
        texts = [word.text.lower() for word in words]
        if len(words) == 1 and not russian.is_known(texts[0]) and self._usage.count(words[0].analysis.base):
            return [words[0].analysis.base]
        # Of words that hyphens join, the last is declined.
        places = [n for n in range(len(words)) if n + 1 == len(words) or words[n + 1].lead != "-"]
        declined = russian.nominative([texts[n] for n in places], wanted)
        by_place = dict(zip(places, declined, strict=True))
        changed = [by_place.get(n, text) for n, text in enumerate(texts)]
        # The lemmatizer writes ё wherever it belongs, and most texts do not.
        return [new if "ё" in old else new.replace("ё", "е") for old, new in zip(texts, changed, strict=True)]

    def _semitic(self, words: Sequence[Word], wanted: Wanted) -> list[str]:
        first, *others = words
        if first.is_grammar:
            return [word.text for word in words]
        if not others:
            return [first.analysis.bare if wanted is Wanted.PLURAL else first.analysis.base]
        article = ARTICLES[self._language]
        # An adjective has an article only if its noun has. An Arabic noun keeps its own after another noun.
        is_definite = (
            first.text.removesuffix(first.analysis.bare).endswith(article[-1] * 2) or article in first.text[:3]
        )
        if self._language == "ar" and not (is_definite and first.text != first.analysis.bare):
            return [first.analysis.bare, *(word.text for word in others)]
        return [first.analysis.bare, *(w.analysis.bare if w.text.startswith(article) else w.text for w in others)]

    def _cased(self, text: str, written: str) -> str:
        """With the capitals of the word as it was written."""
        if written.isupper() and len(written) > 1:
            return written
        shared = shared_length(lower(text, self._language), lower(written, self._language))
        if not shared and written[:1].isupper():
            return text[:1].upper() + text[1:]
        return written[:shared] + text[shared:]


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


def _agreeing(language: str, grammar: Grammar, word: Word, noun: Word, usage: Usage) -> str | None:
    """Makes an adjective agree with a noun in its dictionary form. None for a word that is no adjective of it."""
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
