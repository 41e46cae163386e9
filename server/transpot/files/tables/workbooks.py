"""Workbooks of Excel and LibreOffice."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from transpot.errors import TranspotError
from transpot.files.formats import archives
from transpot.files.formats.interface import File
from transpot.files.tables.sheets import Sheet, SheetFormat

_COLUMNS = 256
_ROWS = 2**20


def _checked_bytes(file: File) -> io.BytesIO:
    data = io.BytesIO(file.read())
    if zipfile.is_zipfile(data):
        unpacked = sum(member.file_size for member in zipfile.ZipFile(data).infolist())
        archives.check_growth(file.path, len(data.getbuffer()), unpacked)
    data.seek(0)
    return data


def _unopened(file: File, error: BaseException) -> TranspotError:
    return file.error(None, f"this workbook cannot be opened ({error}). Save it again, with no password.")


def _texts(row: Any) -> list[str]:
    cells = (int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in row[:_COLUMNS])
    return ["" if cell is None else str(cell) for cell in cells]


class Xlsx(SheetFormat):
    """openpyxl streams the rows. calamine would hold the whole rectangle up to the last stray cell."""

    name = "XLSX"
    suffixes = (".xlsx", ".xlsm")

    def sheets(self, file: File) -> list[Sheet]:
        from openpyxl import load_workbook

        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(_checked_bytes(file), read_only=True, data_only=True, keep_links=False)
        except TranspotError:
            raise
        except Exception as error:  # The library raises whatever its parts raise.
            raise _unopened(file, error) from None
        return [(sheet.title, self._rows(file, sheet)) for sheet in book.worksheets]

    @staticmethod
    def _rows(file: File, sheet: Any) -> Iterator[list[str]]:
        line = 0
        try:
            sheet.reset_dimensions()
            for line, row in enumerate(islice(sheet.values, _ROWS), 1):  # noqa: B007
                yield _texts(row)
        except Exception as error:
            file.warn(line + 1, f"the sheet is damaged from this row on ({error}). Save it again in Excel.")


class OtherWorkbooks(SheetFormat):
    name = "XLS/XLSB/ODS"
    suffixes = (".xls", ".xlsb", ".ods")

    def sheets(self, file: File) -> list[Sheet]:
        from python_calamine import CalamineWorkbook

        try:
            book = CalamineWorkbook.from_filelike(_checked_bytes(file))
            sheets = [book.get_sheet_by_name(name) for name in book.sheet_names]
            return [(sheet.name, map(_texts, sheet.to_python(skip_empty_area=False))) for sheet in sheets]
        except (TranspotError, KeyboardInterrupt):
            raise
        except BaseException as error:  # A panic in the library is no Exception.
            raise _unopened(file, error) from None
