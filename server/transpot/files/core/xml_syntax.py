"""What the syntaxes of the XML formats share: entities, limits, and the faults that a strict parser finds."""

import re
from collections.abc import Iterable
from xml.parsers import expat
from zlib import crc32

from transpot.base.limits import ENTITY_CHARACTERS, XML_DEPTH
from transpot.files.core.entries import Complain, Entry, PastLimit
from transpot.files.core.file import File
from transpot.files.core.notes import xml_notes
from transpot.files.core.syntax import Syntax, blanked
from transpot.files.core.xml_escaping import XmlEscaping, stray_ampersands
from transpot.files.core.xml_scanning import masked
from transpot.segment import Note
from transpot.text.characters import LineCounter
from transpot.text.edits import Fault

_TOO_DEEP = re.compile(rf"<[A-Za-z][^<>]*+(?<!/)>[^<]*+(?:<[A-Za-z][^<>]*+(?<!/)>[^<]*+){{{XML_DEPTH}}}")
_ENTITY = re.compile(r"""<!ENTITY\s+(\w+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)""")
_XML = re.compile(r"\s*<[?!A-Za-z]")
_ENTITY_NAME = re.compile(r"<!ENTITY\s+([\w.:-]+)")
_BARE_BRACKET = re.compile(r"<[^<>=]*\Z")
_REACH = 300
# Where XLIFF, TMX and Qt keep their entries, and text between tags.
_BODY = re.compile(r"<(?:body|context|unit)\b")
_TEXT = re.compile(r"(?<!<name)>\s*+[^<]")
# Stands for the rest of the file, so that the parser judges all that comes before.
_STAND_IN = "_"


class XmlSyntax(Syntax):
    def __init__(self, file: File, head: str) -> None:
        self.file = file
        self._entity_names = frozenset(_ENTITY_NAME.findall(head))
        # All that declares them, as a number.
        self._declarations = crc32(head[: head.find("]>") + 1].encode(errors="replace")) if self._entity_names else 0

    def state(self) -> str:
        return str(self._declarations)

    def may_end(self, text: str) -> bool:
        return "<!" not in text or masked(text + "x")[-1] == "x"

    def strictly(
        self, text: str, faults: list[Fault], opening: str | None, is_last: bool
    ) -> tuple[list[Fault], str | None]:
        """Expat loads no other file, and limits how far entities expand."""
        if opening == "" and not _XML.match(text):
            return faults, None
        taken = {fault.start for fault in faults if fault.fix is not None}
        faults = [*faults, *(fault for fault in stray_ampersands(text, self._entity_names) if fault.start not in taken)]
        if opening is None:
            return faults, None
        fault, opening = _first_fault(blanked(text, faults), opening, is_last)
        first = min((fault.start for fault in faults if fault.fix is None), default=len(text) + 1)
        return [*faults, fault] if fault and fault.start < first else faults, opening


class XmlCatalogue(XmlSyntax):
    """Serves a format that has both languages in one file."""

    # The names that the outermost element may have, as a pattern.
    root: str

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        lines = LineCounter(head)
        try:
            self.escaping = XmlEscaping(entities_in(head, lambda at, message: file.warn(lines.at(at), message)))
        except PastLimit as fault:
            raise file.error(lines.at(fault.offset), str(fault)) from None

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return xml_notes(text[slice(*self.window(text, entry.start + 1))])

    def refusal(self, text: str) -> tuple[int, str] | None:
        too_deep = _TOO_DEEP.search(masked(text))
        return too_deep and (too_deep.start(), f"elements nest deeper than the limit of {XML_DEPTH} here. Close them.")

    def has_text(self, text: str) -> bool:
        body = _BODY.search(text)
        return body is not None and _TEXT.search(masked(text), body.end()) is not None

    def cut_off(self, end: str) -> str:
        if re.search(rf"</(?:\w+:)?(?:{self.root})\s*>|<(?:{self.root})\b[^<>]*/>", end):
            return ""
        return "the file ends before its last element is closed. It may have been cut off."


def entities_in(head: str, complain: Complain) -> dict[str, str]:
    """Those that a file declares for itself."""
    entities: dict[str, str] = {}
    for entity in _ENTITY.finditer(masked(head)) if "<!ENTITY" in head else ():
        if entity.lastindex == 1:
            complain(entity.start(), f"&{entity[1]}; names another file, which is never loaded. It stays as it is.")
            entities[entity[1]] = f"&{entity[1]};"
            continue
        value = entity[2] or entity[3] or ""
        text = XmlEscaping(entities).text(value, [(0, len(value))])
        if len(text) > ENTITY_CHARACTERS:
            limit = f"the limit of {ENTITY_CHARACTERS:,} characters"
            raise PastLimit(entity.start(), f"the entity &{entity[1]}; expands past {limit}. Remove it.")
        entities[entity[1]] = text
    return entities


def _first_fault(text: str, opening: str, is_last: bool) -> tuple[Fault | None, str | None]:
    """Gives the fault, or else the next opening: the file's prolog, and a start tag for each open element."""
    data = (opening + text + ("" if is_last else f"<{_STAND_IN}>")).encode(errors="replace")
    parser = expat.ParserCreate("utf-8")
    names: list[str] = []
    root = 0

    def enter(name: str, attributes: object) -> None:
        nonlocal root
        root = root if names else parser.CurrentByteIndex
        names.append(name)

    if not is_last:
        parser.StartElementHandler = enter
        parser.EndElementHandler = lambda name: names.pop()
    try:
        parser.Parse(data)
        if names[-1:] != [_STAND_IN]:
            parser.Parse(b"", True)
    except expat.ExpatError as error:
        offset = len(data[: parser.ErrorByteIndex].decode(errors="ignore")) - len(opening)
        return _explained(text, min(max(offset, 0), len(text)), expat.ErrorString(error.code)), None
    return None, data[:root].decode() + "".join(f"<{name}>" for name in names[:-1])


def _explained(text: str, offset: int, cause: str) -> Fault:
    if cause == expat.errors.XML_ERROR_INVALID_TOKEN and (
        sign := _BARE_BRACKET.search(text, max(offset - _REACH, 0), offset)
    ):
        return Fault(sign.start(), "this < starts no whole tag. As text, write it as &lt;.", sign.start() + 1, "&lt;")
    if cause == expat.errors.XML_ERROR_TAG_MISMATCH:
        return Fault(max(offset - 2, 0), "this tag does not close the one that is open. Close that one first.")
    return Fault(offset, f"this is not valid XML ({cause}).")
