"""Where words start in text written without spaces: ICU's dictionaries, mended where they are known to fail."""

import regex
from icu4py.breakers import WordBreaker

# Thai and Lao make nouns with these, which the dictionary cuts off as words.
_PREFIXES = frozenset({"การ", "ความ", "ການ", "ຄວາມ"})
_KATAKANA = regex.compile(r"[\p{Katakana}ー]+")
_ENDS_WITH_KANJI = regex.compile(r"\p{Han}$")
# One hiragana that is no particle, and no form of する: the end of the word that a kanji opens, as in 高さ.
_OKURIGANA = regex.compile(r"[\p{Hiragana}--[のをにはがでともへやかなしすだ]]", regex.V1)


def word_starts(text: str) -> set[int]:
    starts = set()
    at = 0
    previous = ""
    for word in WordBreaker(text, "und"):
        # The passive and the causative of する open with a letter that also ends nouns.
        is_verb = text.startswith(("され", "させ"), at)
        is_inside_a_verb = previous == "さ" and word.startswith(("れ", "せ"))
        if is_verb or not (is_inside_a_verb or _continues(previous, word)):
            starts.add(at)
        at += len(word)
        previous = word
    return starts


def _continues(previous: str, word: str) -> bool:
    if previous in _PREFIXES:
        return True
    if len(word) > 1 and len(previous) > 1:
        return False
    # A loan word that the dictionary lacks falls into single letters: ナ|ビ|ゲ|ー|ション.
    if _KATAKANA.fullmatch(word) and _KATAKANA.fullmatch(previous):
        return True
    return bool(_OKURIGANA.fullmatch(word) and _ENDS_WITH_KANJI.search(previous))
