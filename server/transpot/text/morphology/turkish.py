"""Turkish nouns: a stem, then the plural, the possessive and a case. The dictionary cuts too deep, to a verb's root."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from transpot.text.morphology.analysis import Analysis
from transpot.text.morphology.dictionary import Dictionary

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
# After a consonant, "-in" alone is the genitive and "-i" may be the accusative. In a term it is mostly the possessive.
_POSSESSED = re.compile(r"(?:l[ae]r)?s?[ıiuü](?!n$)")
_HARD = str.maketrans("ğgcbd", "kkçpt")
_SOFT = str.maketrans("kçpt", "ğcbd")
_HARMONY = str.maketrans("aeoö", "ıiuü")
_SHORTEST = 2


class Turkish:
    def __init__(self, counts: Mapping[str, int], dictionary: Dictionary) -> None:
        self._counts = counts
        self._dictionary = dictionary
        # By stem: how many words may be forms of it.
        self._forms = Counter(stem for word in counts for stem in set(_stems(word)))

    def analysis(self, word: str) -> Analysis:
        lemma = self._dictionary.listed(word)
        stems = [stem for stem in _stems(word) if stem in self._counts or self._dictionary.listed(stem)]
        base = lemma if lemma in stems else max(stems, key=self._merit, default=word)
        root = lemma if lemma and lemma != base and not base.endswith(("cı", "ci", "cu", "cü")) else ""
        return Analysis(base, base, word, root, lemma is not None)

    def _merit(self, stem: str) -> tuple[int, bool, int]:
        return self._forms[stem], stem in self._counts, len(stem)


def as_second_noun(word: str, base: str) -> str:
    """The last word of a phrase without its case. After another noun it keeps its possessive: metin kutusu."""
    ending = word[len(base) :]
    if not _POSSESSED.match(ending):
        return base
    if not ending.startswith(("lar", "ler")):
        return word[: len(base) + 1 + ending.startswith("s")]
    vowel = next((letter for letter in reversed(base) if letter in _VOWELS), "e").translate(_HARMONY)
    if base[-1] in _VOWELS:
        return f"{base}s{vowel}"
    is_long = sum(letter in _VOWELS for letter in base) > 1
    return base[:-1] + (base[-1].translate(_SOFT) if is_long and base[-1] != "t" else base[-1]) + vowel


def _stems(word: str) -> Iterator[str]:
    for cut in range(_SHORTEST, len(word) + 1):
        stem = word[:cut]
        if not _INFLECTION[stem[-1] in _VOWELS].fullmatch(word, cut):
            continue
        yield stem
        if cut < len(word) and word[cut] in _VOWELS:
            # A last consonant is softened before a vowel: kaynak, kaynağı.
            yield stem[:-1] + stem[-1].translate(_HARD)
