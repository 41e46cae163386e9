"""The text of office documents, which are zipped XML. No XML parser sees them."""

import io
import re
import zipfile
from dataclasses import replace

from transpot.base.limits import WHOLE_FILE_BYTES
from transpot.files.core import archives, decoding
from transpot.files.core.file import File
from transpot.text.characters import unescape

_RUNS = re.compile(r"<w:t(?: [^<>]*)?>([^<]*)|<w:(?:tab|br|cr)\b|<w:(noBreakHyphen)")


def packed_xml(file: File, member: str, kind: str, program: str) -> str:
    """The text of the part whose name matches `member`."""
    try:
        data = file.read()
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            part = next(part for part in package.infolist() if re.fullmatch(member, part.filename))
            if part.file_size > WHOLE_FILE_BYTES:
                raise file.too_large()
            archives.check_growth(file.path, len(data), part.file_size)
            return decoding.whole(replace(file, opener=lambda: archives.open_member(package, part)))
    except (zipfile.BadZipFile, archives.Damaged, StopIteration, RuntimeError, ValueError):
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
