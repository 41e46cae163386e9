"""The text of office documents, which are zipped XML. No XML parser sees them."""

import io
import re
import zipfile
import zlib
from dataclasses import replace
from html import unescape

from transpot.base.limits import WHOLE_FILE_BYTES
from transpot.files.formats import decoding
from transpot.files.formats.interface import File

_RUNS = re.compile(r"<w:t(?: [^<>]*)?>([^<]*)|<w:(?:tab|br|cr)\b|<w:(noBreakHyphen)")


def packed_xml(file: File, member: str, kind: str, program: str) -> str:
    """The text of the part whose name matches `member`."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.read())) as package:
            name = next(name for name in package.namelist() if re.fullmatch(member, name))
            if package.getinfo(name).file_size > WHOLE_FILE_BYTES:
                raise file.too_large()
            return decoding.whole(replace(file, opener=lambda: package.open(name)))
    except (zipfile.BadZipFile, zlib.error, StopIteration, EOFError, RuntimeError, ValueError):
        remedy = f"Open it in {program} and save it again."
        raise file.error(None, f"it is damaged, locked or no {kind} file. {remedy}") from None


def docx_body(file: File) -> str:
    text = packed_xml(file, r"word/document\d*\.xml", "DOCX", "Word")
    # A text box is stored twice.
    return "".join(piece.rpartition("</mc:Fallback>")[2] for piece in text.split("<mc:Fallback>"))


def docx_text(paragraph: str) -> str:
    """With tracked changes accepted (ECMA-376, part 1, 17.3)."""
    return "".join(
        unescape(run[1]) if run[1] is not None else "-" if run[2] else " " for run in _RUNS.finditer(paragraph)
    )
