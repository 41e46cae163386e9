"""Turkish nouns: a stem, then the plural, the possessive and a case. The dictionary cuts too deep, to a verb's root."""

import re
from collections import Counter
from collections.abc import Iterator

from transpot.text.morphology.analysis import Analysis, Usage
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.morphology.patterns import ends_with

_VOWELS = "aeıioöuü"
_CASE = "[dt][ae](?:n|ki(?:l[ae]r)?)?"
_AFTER_POSSESSIVE = f"(?:n[ıiuüae]|n[ıiuü]n|n{_CASE}|yl[ae])?"
_ENDINGS = {
    # After a consonant, and after a vowel.
    False: f"[ıiuü]{_AFTER_POSSESSIVE}|[ıiuü]n[ıiuü]z\\w{{0,3}}|[ae]|[ıiuü]n|{_CASE}|l[ae]|",
    True: f"s[ıiuü]{_AFTER_POSSESSIVE}|n[ıiuü]z\\w{{0,3}}|y[ıiuüae]|n[ıiuü]n|{_CASE}|yl[ae]|",
}
_INFLECTION = {
    after_a_vowel: re.compile(f"(?:l[ae]r(?:{_ENDINGS[False]})|{endings})(?:[dt][ıiuü]r)?")
    for after_a_vowel, endings in _ENDINGS.items()
}
# Words that stand before a noun as adjectives do, by their ending or as they are.
_ADJECTIVE = (
    "l[ıiuü]|s[ıiuü]z|[dt][ae]ki|ki|m[ıiuü]ş|[ae]c[ae]k|(?<=...)[ae]n|s[ae]l|^(ilk|son|sol|sağ|üst|alt|ana|yeni|iç|dış)"
)
# A noun made of a verb, with its endings. The dictionary gives the verb.
_NOUN_OF_A_VERB = "m[ae]|c[ıiuü]|[ıiuü][mşk]|g[ıiuü]|l[ıiuü]|s[ıiuü]z"
_HARD = str.maketrans("ğgcbd", "kkçpt")
_SOFT = str.maketrans("kçp", "ğcb")
_HARMONY = str.maketrans("aeoö", "ıiuü")
_SHORTEST = 2


class Turkish:
    def __init__(self, uses: WordUses, dictionary: Dictionary) -> None:
        self._uses = uses
        self._dictionary = dictionary
        # By stem: how many words may be forms of it.
        self._forms = Counter(stem for word in uses.counts for stem in set(_stems(word)))

    def analysis(self, word: str) -> Analysis:
        lemma = self._dictionary.listed(word)
        base = self._base(word, lemma)
        is_a_verb = lemma and len(lemma) < len(base) and not ends_with(_NOUN_OF_A_VERB, base)
        if not lemma or not is_a_verb or self._uses.differ(word, lemma):
            return Analysis(base, base, word, is_known=lemma is not None)
        return Analysis(lemma, word, word, lemma, True)

    def _base(self, word: str, lemma: str | None) -> str:
        stems = [stem for stem in _stems(word) if not self._uses.differ(word, stem)]
        if agreeing := [stem for stem in stems if stem != word and self._uses.agree(word, stem)]:
            # "-le" is a case, and also makes verbs: ek, ekle.
            is_a_verb = word.endswith(("la", "le")) and word + "r" in self._uses.counts and self._forms[word] > 4
            return word if is_a_verb and lemma == word else min(agreeing, key=len)
        if lemma in stems:
            return lemma
        known = [stem for stem in stems if stem in self._uses.counts or self._dictionary.listed(stem)]
        return max(known, key=lambda stem: (self._forms[stem], len(stem) < len(word) - 1, len(stem)), default=word)


def as_last_noun(base: str, word: str, before: str, usage: Usage) -> str:
    """After another noun it has the possessive, as in "metin kutusu", and after an adjective it has none."""
    plural = "lar" if _last_vowel(before) in "aıou" else "ler"
    is_after_a_noun = any(usage.count(before + ending) for ending in (plural, plural + "ı", plural + "i"))
    is_after_a_noun |= bool(usage.count(_possessed(before)))
    if word == base or ends_with(_ADJECTIVE, before) or not is_after_a_noun:
        return base
    # The text shows how the stem changes before a vowel.
    stem = re.match(rf"{re.escape(base[:-2])}\w{{1,2}}?s?[ıiuü]", word) if base[-1] not in _VOWELS else None
    return stem[0] if stem and len(stem[0]) >= len(base) and not word.startswith(base + "l") else _possessed(base)


def _last_vowel(word: str) -> str:
    return next((letter for letter in reversed(word) if letter in _VOWELS), "e")


def _possessed(noun: str) -> str:
    vowel = _last_vowel(noun).translate(_HARMONY)
    if noun[-1] in _VOWELS:
        return f"{noun}s{vowel}"
    is_long = sum(letter in _VOWELS for letter in noun) > 1
    return noun[:-1] + (noun[-1].translate(_SOFT) if is_long else noun[-1]) + vowel


def _stems(word: str) -> Iterator[str]:
    for cut in range(_SHORTEST, len(word) + 1):
        stem = word[:cut]
        if not _INFLECTION[stem[-1] in _VOWELS].fullmatch(word, cut):
            continue
        yield stem
        if cut < len(word) and word[cut] in _VOWELS:
            # A last consonant is softened before a vowel: kaynak, kaynağı.
            yield stem[:-1] + stem[-1].translate(_HARD)
