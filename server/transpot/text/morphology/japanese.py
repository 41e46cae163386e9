"""Japanese verbs: a noun with a form of する, or a kanji with a conjugated ending."""

from collections.abc import Iterator

import regex

from transpot.text.morphology.analysis import Usage

_VERBAL = regex.compile(
    r"(?<=\p{Han}{2}|[\p{Katakana}ー]{2})(?:さ[れせ]|し[またてなよ]|す[るれ]|でき)\p{Hiragana}*$|(?<=\p{Han})[のな]$"
)
_KANA_AFTER_KANJI = regex.compile(r"(?<=\p{Han})\p{Hiragana}{1,12}$")
_AUXILIARY = regex.compile(r"|(?:ま[すせし]|[てでただば]|な[いかく]|れ[るてたま]?|られ)\p{Hiragana}*")
# The last letter of a verb's dictionary form, and what it becomes in the other forms.
_ROWS = {
    "く": "かきけい",
    "ぐ": "ぎげい",
    "す": "さしせ",
    "つ": "ちっ",
    "ぶ": "ばびべん",
    "む": "まみめん",
    "る": "らりれっ",
    "う": "わいえっ",
}
# A stem that ends with one of these may take る, and may serve as a noun.
_STEM_ENDS = "いきぎしじちびみりえけげせぜてでねべめれ"
_NEED_AN_ENDING = frozenset("かさばまらわ")


def root(phrase: str, usage: Usage) -> str:
    """A verb made of a noun as that noun, and another word in the dictionary form that the texts use most."""
    noun = _VERBAL.sub("", phrase)
    kana = _KANA_AFTER_KANJI.search(noun)
    if not kana:
        return noun
    before = noun[: kana.start() - 1]
    words = [noun[kana.start() - 1] + ending for ending in _dictionary_endings(kana[0])]
    attested = [word for word in words if usage.count(word) and _is_of_its_class(word, usage)]
    return before + max(attested, key=usage.count) if attested else noun


def is_a_noun(phrase: str, usage: Usage) -> bool:
    """Whether it is a verb's stem that mostly stands with no ending, as 貼り付け and 切り取り do."""
    kana = _KANA_AFTER_KANJI.search(phrase)
    if not kana or phrase[-1] not in _STEM_ENDS or (len(kana[0]) > 1 and phrase.endswith(("て", "で"))):
        return False
    return 2 * sum(usage.count(phrase + letter) for letter in "まてたるられな、") < usage.count(phrase)


def _dictionary_endings(kana: str) -> Iterator[str]:
    if kana.endswith("く"):
        yield kana[:-1] + "い"
    for place, letter in enumerate(kana):
        # 長さ is a noun, and no form of a verb.
        if not _AUXILIARY.fullmatch(kana, place + 1) or kana[place:] in _NEED_AN_ENDING:
            continue
        if letter in _STEM_ENDS:
            yield kana[: place + 1] + "る"
        yield from (kana[:place] + last for last, row in _ROWS.items() if letter in row)


def _is_of_its_class(word: str, usage: Usage) -> bool:
    """A verb and an adjective share two forms: 開く and 開い, 高く and 高い. Only the verb has 開いて and 開きます."""
    if not word.endswith(("く", "い")):
        return True
    is_a_verb = any(usage.count(word[:-1] + ending) for ending in ("いて", "きま"))
    return is_a_verb == word.endswith("く")
