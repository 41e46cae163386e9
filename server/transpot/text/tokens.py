"""Cuts text into tokens without losing a character.

A *form* is a token together with its *lead*: the white space or joining hyphen before it. The forms of a text,
joined, give the text back, so the index stores no text and no offsets beside them.

In scripts written without spaces, and in Korean, each character is a token, so that a search never depends on how
a dictionary cuts the sentence. A character that continues a word has `GLUE` as its lead.
"""

from dataclasses import dataclass

import regex

from transpot.text.placeholders import MARKUP, SPACED_MARKUP
from transpot.text.word_breaks import word_starts

# Control characters, which readers never let through.
GLUE = "\x01"
CHUNK_END = "\x02"

_CHARACTERS = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}ーｰ〆"
_CLUSTERS = r"\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_UNSPACED = rf"[[{_CHARACTERS}{_CLUSTERS}]&&[\p{{L}}\p{{Nl}}]]"
_LETTER = rf"[[\p{{L}}\p{{N}}]--{_UNSPACED}]"
_MARK = r"[\p{M}\p{Cf}ﾞﾟ--\u200b]"
_RUN = rf"{_LETTER}[{_LETTER}{_MARK}]*"
APOSTROPHES = "'’ʼ‘´＇"
HYPHENS = "-‐‑"
ACCELERATORS = "&_~"

# Languages that write the apostrophe with the word before it (l'écran) or inside a word (об'єкт).
# The others write it with what follows (user's, Ankara'da).
_ELIDING = frozenset({"fr", "it", "ca", "oc", "co", "rm", "ht", "wa", "ga", "mt"})
_INNER_APOSTROPHE = frozenset({"uk", "be", "uz", "he"})

_IS_UNSPACED = regex.compile(_UNSPACED, regex.V1)
_LEAD = regex.compile(rf"[\s\p{{Cf}}{GLUE}]*(?=.)(?:[{HYPHENS}](?=[\p{{L}}\p{{N}}]))?", regex.S)
_CHUNK = regex.compile(rf"\s*(?:\w+|{SPACED_MARKUP}|\S)+")


@dataclass(frozen=True, slots=True)
class Token:
    """A token and its place in a text, in code points, end exclusive."""

    form: str
    text: str
    start: int
    end: int


def is_unspaced(text: str) -> bool:
    """Whether the text starts with a character that is a token by itself."""
    return _IS_UNSPACED.match(text) is not None


def without_lead(form: str) -> str:
    lead = _LEAD.match(form)
    return form[lead.end() :] if lead else form


def chunks(text: str) -> list[str]:
    """The text cut at white space, but not inside markup.

    A chunk keeps the white space before it, unless that is one plain space.
    """
    if _is_plain(text):
        return text.split()
    spaced: list[str] = _CHUNK.findall(text)
    return [chunk[1:] if chunk[0] == " " and not chunk[1].isspace() else chunk for chunk in spaced]


def marked_chunks(text: str) -> str:
    """Its `chunks`, and maybe empty ones, with `CHUNK_END` between them."""
    return text.replace(" ", CHUNK_END) if _is_plain(text) else CHUNK_END.join(chunks(text))


def _is_plain(text: str) -> bool:
    return text.isprintable() and "  " not in text and "<" not in text and "{" not in text


def _pattern(language: str) -> regex.Pattern[str]:
    apostrophe = f"[{APOSTROPHES}]"
    inner = rf"|{apostrophe}" if language in _INNER_APOSTROPHE else ""
    word = rf"(?:[&~]|_+)?{_RUN}(?:(?:[&~]|_+|(?<=\d)[.,](?=\d){inner}){_RUN})*_*"
    if language in _ELIDING:
        word += rf"(?:{apostrophe}(?=[{ACCELERATORS}]?\p{{L}}))?"
    else:
        word = rf"(?:(?<={_LETTER}){apostrophe}(?={_LETTER}))?{word}"
    hyphen = rf"(?<=[{_LETTER}\p{{M}}])[{HYPHENS}](?={_LETTER})"
    bracketed_accelerator = rf"[(（][{ACCELERATORS}][A-Za-z0-9][)）]"
    character = rf"(?:[\u1100-\u115f]+[\u1160-\u11ff]*|{_UNSPACED}){_MARK}*"
    markup = rf"(?=[%$&<{{}}:*\[\]h])(?:{MARKUP})"
    token = rf"{markup}|{word}|{character}|{bracketed_accelerator}|`+|\*+|\.{{2,}}|-{{2,}}|\S\p{{M}}*"
    return regex.compile(rf"(?:{hyphen}|[\s\p{{Cf}}]*)(?:{token})\p{{Cf}}*", regex.V1)


class Tokenizer:
    def __init__(self, language: str) -> None:
        self._form = _pattern(language)

    def forms(self, chunk: str) -> list[str]:
        """The forms of one of `chunks`. The first has a space as its lead, unless it brings its own."""
        if not chunk[0].isspace():
            chunk = " " + chunk
        forms: list[str] = self._form.findall(chunk)
        if chunk.isascii() or not _IS_UNSPACED.search(chunk):
            return forms
        starts = word_starts(chunk)
        at = 0
        after_character = False
        for number, form in enumerate(forms):
            is_character = is_unspaced(form)
            if is_character and after_character and at not in starts:
                forms[number] = GLUE + form
            after_character = is_character or is_unspaced(without_lead(form))
            at += len(form)
        return forms

    def tokens(self, text: str) -> list[Token]:
        body = text.lstrip()
        forms = [form for chunk in chunks(body) for form in self.forms(chunk)]
        tokens = []
        end = len(text) - len(body) - 1
        for form in forms:
            written = without_lead(form)
            end += len(form) - form.startswith(GLUE)
            tokens.append(Token(form, written, end - len(written), end))
        return tokens
