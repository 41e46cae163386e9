"""Tables in documents of Word and LibreOffice Writer."""

import re

from transpot.files.core.file import File
from transpot.files.formats.tables.sheets import Sheet, SheetFormat
from transpot.files.prose.office import docx_body, docx_text, packed_xml
from transpot.text.characters import unescape

_SPANNED = re.compile(r'<w:gridSpan w:val="(\d{1,2})"')
_ODT_ASIDES = re.compile(r"<(office:annotation|text:note)(?:\s[^<>]*)?(?<!/)>.*?(?:</\1>|\Z)", re.S)
_ODT_BLANKS = re.compile(r"<text:(?:s|tab|line-break)\b[^<>]*>")


def _pieces(text: str, name: str) -> list[str]:
    """The content of each such element, up to its end or to one nested in it."""
    return [piece.partition(f"</{name}>")[0] for piece in re.split(rf"<(?:{name})(?:\s[^<>]*)?>", text)[1:]]


class DocumentTables(SheetFormat):
    name = "DOCX/ODT tables"
    suffixes = (".docx", ".odt")
    is_read_unasked = False

    def sheets(self, file: File) -> list[Sheet]:
        if ".odt" in file.path.name.lower():
            text = _ODT_ASIDES.sub("", packed_xml(file, r"content\.xml", "ODT", "LibreOffice"))
            return [("", map(_odt_row, _pieces(table, "table:table-row"))) for table in _pieces(text, "table:table")]
        return [("", map(_docx_row, _pieces(table, "w:tr"))) for table in _pieces(docx_body(file), "w:tbl")]


def _docx_row(row: str) -> list[str]:
    cells = []
    for cell in _pieces(row, "w:tc"):
        spanned = _SPANNED.search(cell)
        cells.append("\n".join(map(docx_text, cell.split("</w:p>"))).strip())
        cells += [""] * (int(spanned[1]) - 1 if spanned else 0)
    return cells


def _odt_row(row: str) -> list[str]:
    cells = _pieces(row, "table:(?:covered-)?table-cell/?")
    marked = (_ODT_BLANKS.sub(" ", cell).replace("</text:p>", "\n") for cell in cells)
    return [unescape(re.sub(r"<[^<>]*>", "", cell)).strip() for cell in marked]
