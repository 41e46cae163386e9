"""Workbooks of Excel and LibreOffice."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from transpot.base import isolation
from transpot.errors import TranspotError
from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.formats.tables.sheets import Sheet, SheetFormat
from transpot.files.formats.tables.workbook_cells import calamine_sheets, cell_texts

_ROWS = 2**20


def _checked_bytes(file: File) -> bytes:
    """Each part is unpacked once beforehand, since openpyxl would trust the size that it states."""
    data = file.read()
    if zipfile.is_zipfile(io.BytesIO(data)):
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            archives.check_growth(file.path, len(data), sum(part.file_size for part in package.infolist()))
            for part in package.infolist():
                with archives.open_member(package, part) as stream:
                    _skip_to_the_end(stream)
    return data


def _skip_to_the_end(stream: IO[bytes]) -> None:
    """Other damage is told when its row is read."""
    try:
        while stream.read(2**20):
            pass
    except archives.LargerThanStated:
        raise
    except archives.Damaged:
        pass


def _unopened(file: File, error: BaseException) -> TranspotError:
    return file.error(None, f"this workbook cannot be opened ({error}). Save it again, with no password.")


class Xlsx(SheetFormat):
    """openpyxl streams the rows. calamine would hold the whole rectangle up to the last stray cell."""

    name = "XLSX"
    suffixes = (".xlsx", ".xlsm")

    def sheets(self, file: File) -> list[Sheet]:
        from openpyxl import load_workbook

        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(io.BytesIO(_checked_bytes(file)), read_only=True, data_only=True, keep_links=False)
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
                yield cell_texts(row)
        except Exception as error:
            file.warn(line + 1, f"the sheet is damaged from this row on ({error}). Save it again in Excel.")


class OtherWorkbooks(SheetFormat):
    name = "XLS/XLSB/ODS"
    suffixes = (".xls", ".xlsb", ".ods")

    def sheets(self, file: File) -> list[Sheet]:
        try:
            return [(name, iter(rows)) for name, rows in isolation.parsed_apart(calamine_sheets, _checked_bytes(file))]
        except isolation.Stopped as error:
            raise file.error(None, f"{error}. Delete any stray cells far from its table, or save it as XLSX.") from None
        except (isolation.Failed, archives.Damaged, zipfile.BadZipFile, RuntimeError, ValueError) as error:
            raise _unopened(file, error) from None
