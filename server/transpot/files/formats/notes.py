"""What a file tells the translator about an entry."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from transpot.files.formats.xml_escaping import ATTRIBUTES, VALUE, XmlEscaping


class NoteKind(Enum):
    COMMENT = "comment"
    # Where the program uses the text.
    LOCATION = "location"
    # The source that a draft was made for.
    OLD_SOURCE = "old source"


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: str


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
