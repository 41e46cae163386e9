"""Syntax errors in a file of entries: what our readers complain of, and what they bear but other tools refuse."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias
from xml.parsers import expat

from transpot.files.formats.entries import Entry
from transpot.files.keyed.json_scanning import TOKENS

# An offset, and what is wrong there.
Fault: TypeAlias = tuple[int, str]

_JSON_SUFFIXES = (".json", ".arb", ".xcstrings")
_XML = re.compile(r"\s*<[?!A-Za-z]")
_XML_BYTES_A_STEP = 2**17
_BARE_AMPERSAND = re.compile(r"&[#\w]*\Z")
_BARE_BRACKET = re.compile(r"<[^<>=]*\Z")
_REACH = 300


def of_escapes(text: str, entry: Entry) -> list[Fault]:
    faults = entry.escaping.faults
    return [(start + at, message) for start, end in entry.target for at, message in faults(text[start:end])]


def with_those_of_parsers(faults: list[Fault], text: str, suffix: str, is_table: bool) -> Iterator[list[Fault]]:
    """Our reader's `faults`, and those of a strict parser, in small steps. One that both find is told once."""
    if suffix in _JSON_SUFFIXES:
        # After a stray quote, our reader takes the wrong one for the fault.
        faults = _json_faults(text) or faults
    yield list(dict.fromkeys(faults))
    first = min((offset for offset, _ in faults), default=len(text) + 1)
    if _XML.match(text) and not is_table:
        for step in _xml_faults(text):
            yield [fault for fault in step if fault[0] < first]


# A file of many languages is checked once for each.
@lru_cache(1)
def _json_faults(text: str) -> list[Fault]:
    """Browser extensions allow comments."""
    bare = TOKENS.sub(lambda token: " " * len(token[0]) if token[0][0] == "/" else token[0], text)
    try:
        json.loads(bare if bare.strip() else "{}")
    except json.JSONDecodeError as error:
        if text[error.pos - 1 : error.pos] == '"' and text[error.pos : error.pos + 1] not in "\r\n":
            return [(error.pos - 1, 'a quote inside this string is not escaped. Write it as \\".')]
        return [(error.pos, f"this is not valid JSON ({error.msg.removesuffix(' at').lower()}).")]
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
    origin = max(offset - _REACH, 0)
    if cause == expat.errors.XML_ERROR_INVALID_TOKEN:
        if sign := _BARE_AMPERSAND.search(text, origin, offset):
            return sign.start(), "XML does not allow & by itself. Write it as &amp;."
        if sign := _BARE_BRACKET.search(text, origin, offset):
            return sign.start(), "this < starts no whole tag. As text, write it as &lt;."
    if cause == expat.errors.XML_ERROR_TAG_MISMATCH:
        return max(offset - 2, 0), "this tag does not close the one that is open. Close that one first."
    return offset, f"this is not valid XML ({cause})."
