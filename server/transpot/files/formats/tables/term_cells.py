"""The terms in a cell of a glossary, which may list synonyms and carry notes in brackets."""

import re
from dataclasses import dataclass

_LABEL = (
    r"(?:[mfnv]|nt|n[mf]|s[mf]|v[tib]|adj|adv|pl|sg|sing|subst|abbr|abk|masc|fem|neut|noun|verb|adjective|adverb|plural"
    r"|nom|verbe|substantiv|sustantivo|der|die|das|сущ|гл|прил|[мжс]|ср|мн|名词|动词|名詞|動詞)\.?"
)
GRAMMAR_LABEL = re.compile(rf"{_LABEL}(?:[ ,/]*{_LABEL}){{0,3}}", re.I)
_BRACKETED = re.compile(r"\s*[(\[{（]([^()\[\]{}（）]+)[)\]}）]$")
# Outside brackets, and not at the end of an entity.
_BETWEEN = r"(?:{signs})(?![^()\[\]]*[)\]])"
_SYNONYMS = re.compile(_BETWEEN.format(signs=r"[;；|\n]"))
_WITH_SLASHES = re.compile(_BETWEEN.format(signs=r"[;；|\n]| / "))
_ENTITY = re.compile(r"&#?\w+;")
# A longer cell is a sentence, and one with more parts is a list.
_LONGEST = 300
_MOST_WORDS = 8


@dataclass(frozen=True)
class CellTerm:
    text: str
    note: str = ""


def terms_in(cell: str, opposite: str) -> list[CellTerm]:
    """Slashes or brackets that the `opposite` cell has too are a part of the term, as in "on / off"."""
    if len(cell) > _LONGEST:
        return [CellTerm(cell)]
    pieces = (_SYNONYMS if "/" in opposite else _WITH_SLASHES).split(cell)
    if _ENTITY.search(cell) or any(len(piece.split()) > _MOST_WORDS for piece in pieces):
        pieces = [cell]
    return [_without_note(piece.strip(), opposite) for piece in pieces if piece.strip()]


def _without_note(text: str, opposite: str) -> CellTerm:
    bracketed = _BRACKETED.search(text)
    # In "file(s)" the brackets are a part of the word.
    if not bracketed or not bracketed.start() or bracketed[0][0] in "([{":
        return CellTerm(text)
    facing = _BRACKETED.search(opposite.strip()[-_LONGEST:])
    is_shared = facing is not None and not GRAMMAR_LABEL.fullmatch(facing[1])
    is_placeholder = "{" in bracketed[0] or "%" in bracketed[0]
    if GRAMMAR_LABEL.fullmatch(bracketed[1]) or not (is_shared or is_placeholder):
        return CellTerm(text[: bracketed.start()], bracketed[1])
    return CellTerm(text)
