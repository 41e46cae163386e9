"""The cells of a workbook as text. calamine runs in a process of its own."""

import io
from collections.abc import Sequence

_COLUMNS = 256


def cell_texts(row: Sequence[object]) -> list[str]:
    cells = (int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in row[:_COLUMNS])
    return ["" if cell is None else str(cell) for cell in cells]


def calamine_sheets(data: bytes) -> list[tuple[str, list[list[str]]]]:
    """A sheet is a rectangle up to its last stray cell, so most of its rows may be empty."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheets.append((name, [cell_texts(row) if row.count("") < len(row) else [] for row in rows]))
    return sheets
