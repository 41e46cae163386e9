"""Adds a term pair to the end of a glossary, in that file's own encoding and line ends."""

import codecs
from dataclasses import astuple, dataclass
from pathlib import Path
from xml.sax.saxutils import escape
from zlib import crc32

from transpot.base.replacing import update_file
from transpot.errors import TranspotError
from transpot.files.formats import archives, decoding
from transpot.files.formats.characters import LINE_END, cleaned, line_end_of
from transpot.files.formats.interface import File
from transpot.files.formats.tbx import Tbx
from transpot.files.tables.delimited import Delimited, TableSyntax
from transpot.text.languages import Languages

_NOTE_HEADING = "note"


@dataclass(frozen=True)
class NewTerm:
    source: str
    target: str
    note: str = ""


def can_add_to(path: Path) -> bool:
    return path.suffix.lower() in (*Delimited.suffixes, *Tbx.suffixes) and archives.holder(path) == path


def add_term(path: Path, languages: Languages, term: NewTerm) -> None:
    """`languages` run in the file's own direction. A file that does not exist is made."""
    file = File(path, languages, has_terms=True)
    term = NewTerm(*(" ".join(cleaned(field).split()) for field in astuple(term)))
    if not (term.source and term.target):
        raise TranspotError("A term pair needs both a source and a target.")
    try:
        update_file(path, lambda data: _with_term(file, data, term))
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        raise file.error(None, f"its encoding has no “{letter}”. Save it as UTF-8, then add the term again.") from None


def _with_term(file: File, data: bytes, term: NewTerm) -> bytes:
    encoding = decoding.encoding_of_text(data, file)
    text = data.decode(encoding, "replace")
    line_end = line_end_of(text)
    if file.path.suffix.lower() in Tbx.suffixes:
        at = data.rfind("</body>".encode(encoding))
        if at < 0:
            raise file.error(None, "it has no </body>, so no term can be added. Mend the file first.")
        entry = concept(file.languages, term.source, term.target, 3 if "<conceptEntry" in text else 2, term.note)
        return data[:at] + (entry + line_end).encode(encoding, "xmlcharrefreplace") + data[at:]
    heading, row = _row(file, text.removeprefix("\ufeff"), term)
    at = _end_of_header(file, text, encoding) if heading else len(data)
    start = data[:at] if data else codecs.BOM_UTF8
    return start + heading.encode(encoding) + data[at:] + row.replace("\n", line_end).encode(encoding)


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


def _end_of_header(file: File, text: str, encoding: str) -> int:
    """In bytes."""
    lines = _syntax(file, text.removeprefix("\ufeff")).preamble.count("\n")
    line_ends = [line_end.start() for line_end in LINE_END.finditer(text)]
    return len(text[: [*line_ends, len(text)][lines]].encode(encoding, "replace"))


def _syntax(file: File, text: str) -> TableSyntax:
    return TableSyntax(file, LINE_END.sub("\n", text))


def _row(file: File, text: str, term: NewTerm) -> tuple[str, str]:
    """What the header row gains, which is a column for the first note, and what goes at the file's end."""
    header = ""
    if not text.strip():
        separator = "," if file.path.suffix.lower() == ".csv" else "\t"
        headings = [file.languages.source, file.languages.target, *([_NOTE_HEADING] if term.note else [])]
        header = separator.join(headings) + "\n"
    syntax = _syntax(file, text + header)
    layout = syntax.reader.layout
    if not syntax.columns():
        raise file.error(None, f"it has no columns for {file.languages}. Add them, headed with these codes.")
    cells = [""] * max(2, len(layout.columns) if layout.header_row >= 0 else 0, *(n + 1 for n in syntax.columns()))
    for number, side in zip(syntax.columns(), (term.source, term.target), strict=True):
        cells[number] = syntax.escaping.cell(side)
    for column, code in zip(layout.code_columns(), (file.languages.source, file.languages.target), strict=False):
        cells += [""] * (column.number + 1 - len(cells))
        cells[column.number] = code
    heading = ""
    if term.note:
        number = next((column.number for column in syntax.reader.notes), max(len(cells), len(layout.columns)))
        cells += [""] * (number + 1 - len(cells))
        cells[number] = syntax.escaping.cell(term.note)
        if layout.header_row >= 0 and not syntax.reader.notes:
            heading = syntax.escaping.separator * (number + 1 - layout.headings) + _NOTE_HEADING
    line_end = "\n" if text and text[-1] not in "\r\n" else ""
    return heading, line_end + header + syntax.escaping.separator.join(cells) + "\n"
