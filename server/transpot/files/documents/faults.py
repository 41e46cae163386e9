"""Syntax errors in a file of entries: what our readers complain of, and what they bear but other tools refuse."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from xml.parsers import expat

from transpot.files.formats.entries import Edit, applied
from transpot.files.formats.escaping import STRAY_QUOTE, Fault
from transpot.files.formats.xml_escaping import stray_ampersands
from transpot.files.keyed.json_scanning import TOKENS

_JSON_SUFFIXES = (".json", ".arb", ".xcstrings")
_XML = re.compile(r"\s*<[?!A-Za-z]")
_XML_BYTES_A_STEP = 2**17
_ENTITY = re.compile(r"<!ENTITY\s+([\w.:-]+)")
_BARE_BRACKET = re.compile(r"<[^<>=]*\Z")
_REACH = 300


def with_those_of_parsers(faults: list[Fault], text: str, suffix: str, is_table: bool) -> Iterator[list[Fault]]:
    """Gives our reader's `faults`, and those of a strict parser, in small steps. One that both find is told once.

    A strict parser stops at its first fault. So it reads the text without those that have a fix.
    """
    is_xml = _XML.match(text) and not is_table
    ampersands = stray_ampersands(text, set(_ENTITY.findall(text))) if is_xml else ()
    fixable = {fault.start: fault for fault in (*ampersands, *faults) if fault.fix is not None}
    others = list(dict.fromkeys(fault for fault in faults if fault.fix is None))
    blanked = applied(text, (Edit(start, fault.end, "x" * (fault.end - start)) for start, fault in fixable.items()))
    if suffix in _JSON_SUFFIXES:
        # After a stray bracket, our reader takes the wrong place for the fault.
        others = _json_faults(blanked) or others
    yield sorted([*fixable.values(), *others], key=lambda fault: fault.start)
    first = min((fault.start for fault in others), default=len(text) + 1)
    for step in _xml_faults(blanked) if is_xml else ():
        yield [fault for fault in step if fault.start < first]


# A file of many languages is checked once for each.
@lru_cache(1)
def _json_faults(text: str) -> list[Fault]:
    """Browser extensions allow comments."""
    bare = TOKENS.sub(lambda token: " " * len(token[0]) if token[0][0] == "/" else token[0], text)
    try:
        json.loads(bare if bare.strip() else "{}")
    except json.JSONDecodeError as error:
        if text[error.pos - 1 : error.pos] == '"' and text[error.pos : error.pos + 1] not in "\r\n":
            return [Fault(error.pos - 1, STRAY_QUOTE, error.pos, '\\"')]
        return [Fault(error.pos, f"this is not valid JSON ({error.msg.removesuffix(' at').lower()}).")]
    except (RecursionError, ValueError):
        pass  # Our reader has named the limit.
    return []


def _xml_faults(text: str) -> Iterator[list[Fault]]:
    """Expat loads no other file, and limits how far entities expand."""
    data = text.encode(errors="replace")
    parser = expat.ParserCreate("utf-8")
    try:
        for start in range(0, len(data), _XML_BYTES_A_STEP):
            parser.Parse(data[start : start + _XML_BYTES_A_STEP])
            yield []
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        offset = len(data[: parser.ErrorByteIndex].decode(errors="ignore"))
        yield [_explained(text, offset, expat.ErrorString(error.code))]


def _explained(text: str, offset: int, cause: str) -> Fault:
    if cause == expat.errors.XML_ERROR_INVALID_TOKEN and (
        sign := _BARE_BRACKET.search(text, max(offset - _REACH, 0), offset)
    ):
        return Fault(sign.start(), "this < starts no whole tag. As text, write it as &lt;.", sign.start() + 1, "&lt;")
    if cause == expat.errors.XML_ERROR_TAG_MISMATCH:
        return Fault(max(offset - 2, 0), "this tag does not close the one that is open. Close that one first.")
    return Fault(offset, f"this is not valid XML ({cause}).")
