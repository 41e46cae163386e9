"""Turkish nouns: a stem, then the plural, the possessive and a case. The dictionary cuts too deep, to a verb's root."""

import re
from collections import Counter
from collections.abc import Iterator

from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.dictionary import Dictionary
from transpot.text.morphology.evidence_of_use import WordUses
from transpot.text.morphology.word_ends import ends_with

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
    "l[ıiuü]|s[ıiuü]z|ki|m[ıiuü]ş|[ae]c[ae]k|(?<=...)[ae]n|(?<=..)[ae][ly]"
    "|^(ilk|son|sol|sağ|üst|alt|ana|yeni|iç|dış|büyük|küçük|yüksek|düşük|ters|mevcut|boş|açık|tüm|tam|tek|çift)"
)
# The possessive, or the accusative that is spelled like it. After a consonant, "-in" alone is the genitive.
_POSSESSED = re.compile(r"(?:l[ae]r)?s?[ıiuü](?!n$)")
_VERBAL_NOUN = "m[ae]"
# What follows a verb's stem starts so.
_VERB_ENDING = re.compile(r"$|y?[ıiuü][nlyrp]|[ae]?r|y?[ae][bcnr]|[dt][ıiuü]|m[aeıiuü]|s[aeıiuü]|[nl][aeıiuümds]")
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
        verb = self._verb(word)
        if verb is None or (base != word and not ends_with(_VERBAL_NOUN, base) and len(base) > len(verb)):
            return Analysis(base, base, word, is_known=lemma is not None)
        if ends_with(_VERBAL_NOUN, base):
            return Analysis(base, base, word, verb, True)
        return Analysis(verb, word, word, verb, True)

    def _verb(self, word: str) -> str | None:
        """The stem that the word is a form of. It is also the imperative, which heads a verb in a list of commands."""
        for cut in range(_SHORTEST, len(word) + 1):
            stem = word[:cut]
            uses = [stem + ending for ending in ("mak", "mek", "ma", "me") if stem + ending in self._uses.counts]
            if uses and _VERB_ENDING.match(word, cut) and any(self._uses.agree(word, use) for use in uses):
                return stem
        return None

    def _base(self, word: str, lemma: str | None) -> str:
        may_be_a_base = self._forms[word] > 2
        stems = [stem for stem in _stems(word) if not (may_be_a_base and self._uses.differ(word, stem))]
        if agreeing := [stem for stem in stems if stem != word and self._uses.agree(word, stem)]:
            return min(agreeing, key=len)
        if lemma and (lemma in stems or word.startswith(lemma + lemma[-1])):
            return lemma
        known = [stem for stem in stems if stem in self._uses.counts or self._dictionary.listed(stem)]
        return max(known, key=lambda stem: (self._forms[stem], len(stem) < len(word) - 1, len(stem)), default=word)


def as_last_noun(base: str, word: str, before: str) -> str:
    """After another noun it keeps its possessive, as in "metin kutusu". After an adjective it has none."""
    # A stem may lose a vowel before an ending: metin, metni.
    length = len(base) if word[: len(base) - 1] == base[:-1] else len(base) - 1
    ending = word[length:]
    if not _POSSESSED.match(ending) or ends_with(_ADJECTIVE, before):
        return base
    if ending.startswith("l"):
        return _possessed(base)
    return word[: length + 1 + ending.startswith("s")]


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
