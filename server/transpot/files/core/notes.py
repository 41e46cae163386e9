"""What a file tells the translator about an entry, and the limit of length that this may state."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from transpot.files.core.xml_escaping import ATTRIBUTES, VALUE, XmlEscaping
from transpot.segment import LengthLimit, Note, NoteKind

_LIMIT = re.compile(
    r"(?:\bchar(?:acter)?s?[ _-]?limit|\bmax(?:imum)?[ _.-]{0,2}(?:length|len|char(?:acter)?s))"
    r"\s?(?:[:=]|is|of)?\s?(\d{1,5})"
    r"|(?:\bmax(?:imum)?\b(?:\.|:| of)?|\bat most|\bno (?:more|longer) than|\blimit(?:ed)? to)\s?(\d{1,5})\s?char"
    r"|\b(\d{1,5})[ -]char(?:acter)?s? (?:max|limit|at most|or (?:less|fewer))",
    re.I,
)
# A quick test of a whole file, in lower case: each match of `_LIMIT` holds one of these. Each starts with a literal.
_WORDS_OF_A_LIMIT = [
    re.compile(pattern)
    for pattern in (
        r"char(?:(?<=\d.{4})|(?<=\d[ -].{4})|\w*\W{0,3}(?:is |of )?\d)",
        r"l(?:imit|en(?:gth)?)\W{0,3}(?:is |of )?\d",
    )
]
_LIMIT_REACH = 30
# Those of XLIFF, TMX, Qt, .resx, Trados and memoQ.
_ELEMENTS = re.compile(
    rf"<((?:\w+:)?(note|context|extracomment|translatorcomment|comment|oldsource))({ATTRIBUTES})(?<!/>)(.*?)</\1\s*>",
    re.S,
)
_QT_LOCATION = re.compile(rf"""<location\s+filename={VALUE}["'](?:\s+line=["'](\d+))?""")
_LINE_COMMENT = re.compile(r"[ \t]*(?:#+|!|//)(.*)", re.S)
_BLOCK_COMMENTS = (("<!--", "-->"), ("/*", "*/"))
# A comment is looked for this far before its message.
_REACH = 2000


def xml_notes(unit: str) -> Iterator[Note]:
    for element in _ELEMENTS.finditer(unit):
        _, name, attributes, _ = element.groups()
        text = XmlEscaping().text(unit, [element.span(4)])
        if name == "oldsource":
            yield Note(NoteKind.OLD_SOURCE, text)
        elif "sourcefile" in attributes or '"location"' in attributes:
            yield Note(NoteKind.LOCATION, text)
        elif "linenumber" not in attributes:
            yield Note(NoteKind.COMMENT, text)
    for location in _QT_LOCATION.finditer(unit):
        yield Note(NoteKind.LOCATION, ":".join(filter(None, location.groups())))


def comment_before(text: str, start: int) -> Iterator[Note]:
    """The one that ends on the line above a message, or on its own."""
    before = text[max(start - _REACH, 0) : start].rstrip('"').rstrip(" \t").removesuffix("\n").rstrip(" \t\r")
    for opening, closing in _BLOCK_COMMENTS:
        if before.endswith(closing) and opening in before:
            yield Note(NoteKind.COMMENT, before[before.rindex(opening) + len(opening) : -len(closing)])
            return
    lines: list[str] = []
    for line in reversed(before.split("\n")):
        comment = _LINE_COMMENT.fullmatch(line)
        if comment is None:
            break
        lines.insert(0, comment[1].strip())
    if lines:
        yield Note(NoteKind.COMMENT, " ".join(lines))


# Each entry of a keyed file asks about the block that holds its source.
@lru_cache(64)
def may_state_a_limit(text: str) -> bool:
    lower = text.lower()
    signs = (sign for words in _WORDS_OF_A_LIMIT for sign in words.finditer(lower))
    return any(_LIMIT.search(lower, max(sign.start() - _LIMIT_REACH, 0), sign.end() + _LIMIT_REACH) for sign in signs)


def stated_limit(notes: Iterable[Note]) -> LengthLimit | None:
    """As comments have it: `[CHAR LIMIT=20]`, `max length: 20`, `at most 20 characters`."""
    for note in notes:
        stated = _LIMIT.search(note.text) if note.kind is NoteKind.COMMENT else None
        if stated and (most := int(stated[stated.lastindex or 0])):
            return LengthLimit(most)
    return None
