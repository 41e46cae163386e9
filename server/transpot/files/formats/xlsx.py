"""Excel workbooks. Each sheet is a table, and a pair's line is its row."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from transpot.errors import TranspotError
from transpot.files.formats import archives
from transpot.files.formats.columns import HEADER_ROWS, Header, find_header
from transpot.files.formats.interface import Declared, File, Format, Pair, is_deprecated

_COLUMNS = 256
_ROWS = 2**20


def _rows(file: File, sheet: Any) -> Iterator[list[str]]:
    line = 0
    try:
        sheet.reset_dimensions()
        for line, row in enumerate(islice(sheet.values, _ROWS), 1):  # noqa: B007
            yield ["" if cell is None else str(cell) for cell in row[:_COLUMNS]]
    except Exception as error:  # The library raises whatever its parts raise.
        file.warn(line + 1, f"the sheet is damaged from this row on ({error}). Save it again in Excel.")


def _sheets(file: File) -> list[tuple[Header, Iterator[list[str]]]]:
    """Those with a header, or else all."""
    from openpyxl import load_workbook

    data = io.BytesIO(file.read())
    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(data).infolist())
        archives.check_growth(file.path, len(data.getbuffer()), unpacked)
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(data, read_only=True, data_only=True, keep_links=False)
    except TranspotError:
        raise
    except Exception as error:
        raise file.error(None, f"this workbook cannot be opened ({error}). Save it again, with no password.") from None
    sheets: list[tuple[Header, Iterator[list[str]]]] = []
    for sheet in book.worksheets:
        rows = _rows(file, sheet)
        first = list(islice(rows, 2 * HEADER_ROWS))
        sheets.append((find_header(first, file.languages), chain(first, rows)))
    return [sheet for sheet in sheets if sheet[0].row >= 0] or sheets


class Xlsx(Format):
    name = "XLSX"
    suffixes = (".xlsx", ".xlsm")
    always_bilingual = False
    is_table = True

    def declared(self, file: File) -> Declared | None:
        return next((header.declared(file) for header, _ in _sheets(file)), None)

    def pairs(self, file: File) -> Iterator[Pair]:
        for header, rows in _sheets(file):
            columns = header.columns(file.languages)
            for line, row in islice(enumerate(rows, 1), header.row + 1, None):
                source, target, note, status = (row[at] if 0 <= at < len(row) else "" for at in columns)
                yield Pair(source, target, line, note, (False, is_deprecated(status)))
