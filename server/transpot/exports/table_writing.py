"""Rows as CSV, TSV or XLSX, in which text stays text."""

import io
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from transpot.files.formats.tables.cells import FORMULA, CellEscaping
from transpot.files.prose.paragraphs import tidy

Rows: TypeAlias = Iterable[Sequence[str | int]]

SEPARATORS = {"csv": ",", "tsv": "\t"}


def as_delimited(rows: Rows, separator: str) -> str:
    """With a byte-order mark, by which Excel knows UTF-8."""
    escaping = CellEscaping(separator, guards_formulas=True)

    def cell(value: str | int) -> str:
        text = escaping.cell(tidy(str(value)))
        # RFC 4180 allows a quote only inside a quoted cell.
        return '"' + text.replace('"', '""') + '"' if '"' in text and text[0] != '"' else text

    return "\ufeff" + "".join(separator.join(map(cell, row)) + "\r\n" for row in rows)


def as_xlsx(rows: Rows) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.freeze_panes = "A2"
    for row_number, row in enumerate(rows, 1):
        for column_number, value in enumerate(row, 1):
            cell = sheet.cell(row_number, column_number, tidy(value) or None if isinstance(value, str) else value)
            if isinstance(value, str) and value:
                cell.data_type = "s"
                cell.quotePrefix = FORMULA.match(value) is not None
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
