"""Japanese verbs that are a noun and a form of する."""

import regex

_VERBAL = regex.compile(
    r"(?<=\p{Han}{2}|[\p{Katakana}ー]{2})(?:さ[れせ]|し[またてなよ]|す[るれ]|でき)\p{Hiragana}*$|(?<=\p{Han})[のな]$"
)


def root(phrase: str) -> str:
    return _VERBAL.sub("", phrase)
