"""Gives an export the encoding and the line ends of the file that it replaces."""

import codecs
import re
from contextlib import suppress
from dataclasses import replace

from transpot.errors import TranspotError
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.text.characters import LINE_END, line_end_of

_MARK = "\ufeff"
_DECLARED_ENCODING = re.compile(r"""<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
# How XML, JSON lines and a table begin.
_STARTS = (re.compile(r"\s*<"), re.compile(r"\["), re.compile(r"[^\r\n]*[,;\t]"))


def encoded_for(file: File, text: str) -> bytes:
    """As UTF-8, unless the file holds such text already."""
    start = _start_of(file)
    encoding = decoding.encoding_of_text(start, replace(file, on_warning=lambda message: None))
    earlier = start.decode(encoding, "replace")
    is_wide = encoding.startswith(("utf-16", "utf-32"))
    if not (is_wide or (_kind(earlier) and _kind(earlier) is _kind(text))):
        return text.encode(errors="replace")
    if LINE_END.search(earlier):
        text = LINE_END.sub(line_end_of(earlier), text)
    declaration = _DECLARED_ENCODING.search(earlier)
    if start.isascii() and not (is_wide or declaration):
        return text.encode(errors="replace")

    recoded = (_MARK if earlier.startswith(_MARK) else "") + text.removeprefix(_MARK)
    encoding = decoding.stated_subset(start, encoding)
    if text.startswith("<?xml"):
        name = declaration[1] if declaration and _names(declaration[1], encoding) else _xml_name(encoding)
        return recoded.replace('"UTF-8"', f'"{name}"', 1).encode(encoding, "xmlcharrefreplace")
    try:
        return recoded.encode(encoding)
    except UnicodeEncodeError as error:
        file.warn(None, f"its encoding has no “{error.object[error.start]}”, so it is now UTF-8.")
        return text.encode(errors="replace")


def _start_of(file: File) -> bytes:
    with suppress(OSError, TranspotError):
        if file.path.is_file():
            with file.open() as stream:
                return stream.read(decoding.BLOCK_BYTES)
    return b""


def _kind(text: str) -> re.Pattern[str] | None:
    return next((start for start in _STARTS if start.match(text.removeprefix(_MARK))), None)


def _names(name: str, encoding: str) -> bool:
    with suppress(LookupError):
        return codecs.lookup(name).name == codecs.lookup(encoding).name
    return False


def _xml_name(encoding: str) -> str:
    return re.sub("-[LB]E$", "", encoding.upper()).replace("CP125", "windows-125")
