"""Adds a term pair to the end of a glossary, in that file's own encoding and line ends."""

import codecs
import re
from pathlib import Path
from xml.sax.saxutils import escape
from zlib import crc32

from transpot.errors import TranspotError
from transpot.files.formats import archives, decoding
from transpot.files.formats.characters import cleaned, line_end_of
from transpot.files.formats.interface import File
from transpot.files.formats.tbx import Tbx
from transpot.files.tables.delimited import Delimited, TableSyntax
from transpot.text.languages import Languages


def can_add_to(path: Path) -> bool:
    return path.suffix.lower() in (*Delimited.suffixes, *Tbx.suffixes) and archives.holder(path) == path


def add_term(path: Path, languages: Languages, source: str, target: str) -> None:
    """`languages` run in the file's own direction. A file that does not exist is made."""
    file = File(path, languages, has_terms=True)
    terms = [" ".join(cleaned(term).split()) for term in (source, target)]
    if not all(terms):
        raise TranspotError("A term pair needs both a source and a target.")
    try:
        data = path.read_bytes() if path.exists() else b""
        encoding = decoding.encoding_of_text(data, file)
        text = data.decode(encoding, "replace")
        line_end = line_end_of(text)
        if path.suffix.lower() in Tbx.suffixes:
            at = data.rfind("</body>".encode(encoding))
            if at < 0:
                raise file.error(None, "it has no </body>, so no term can be added. Mend the file first.")
            new = (concept(languages, terms[0], terms[1], 3 if "<conceptEntry" in text else 2) + line_end).encode(
                encoding, "xmlcharrefreplace"
            )
        else:
            at = len(data)
            new = _row(file, text.removeprefix("\ufeff"), terms).replace("\n", line_end).encode(encoding)
        with path.open("r+b" if data else "wb") as stream:
            stream.seek(at)
            stream.write((b"" if data else codecs.BOM_UTF8) + new + data[at:])
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        raise file.error(None, f"its encoding has no “{letter}”. Save it as UTF-8, then add the term again.") from None
    except OSError as error:
        raise file.error(None, f"it cannot be written ({error.strerror}). Close it in other programs.") from None


def concept(languages: Languages, source: str, target: str, version: int, note: str = "") -> str:
    """One entry of a TBX file."""
    entry, language, group = ("conceptEntry", "langSec", "termSec") if version == 3 else ("termEntry", "langSet", "tig")
    sections = "".join(
        f'<{language} xml:lang="{code}"><{group}><term>{escape(term)}</term></{group}></{language}>'
        for code, term in ((languages.source, source), (languages.target, target))
    )
    identifier = crc32(f"{source}\t{target}".encode())
    note_element = f"<note>{escape(note)}</note>" if note else ""
    return f'<{entry} id="c{identifier:08x}">{note_element}{sections}</{entry}>'


def _row(file: File, text: str, terms: list[str]) -> str:
    heading = ""
    if not text.strip():
        separator = "," if file.path.suffix.lower() == ".csv" else "\t"
        heading = f"{file.languages.source}{separator}{file.languages.target}\n"
    syntax = TableSyntax(file, re.sub("\r\n?", "\n", text + heading))
    layout = syntax.reader.layout
    if not syntax.columns():
        raise file.error(None, f"it has no columns for {file.languages}. Add them, headed with these codes.")
    cells = [""] * max(2, len(layout.columns) if layout.header_row >= 0 else 0, *(n + 1 for n in syntax.columns()))
    for number, term in zip(syntax.columns(), terms, strict=True):
        cells[number] = syntax.escaping.cell(term)
    for column, code in zip(layout.code_columns(), (file.languages.source, file.languages.target), strict=False):
        cells += [""] * (column.number + 1 - len(cells))
        cells[column.number] = code
    line_end = "\n" if text and text[-1] not in "\r\n" else ""
    return line_end + heading + syntax.escaping.separator.join(cells) + "\n"
