"""Files that hold several tables, each with its own header and languages. A pair's line is its row."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TypeAlias

from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.formats.tables.layout import SAMPLE_ROWS, Layout, layout_of
from transpot.files.formats.tables.rows import RowReader
from transpot.segment import Segment
from transpot.text import identification
from transpot.text.languages import UNKNOWN

# A title, and rows.
Sheet: TypeAlias = tuple[str, Iterator[Sequence[str]]]


class SheetFormat(Format):
    always_bilingual = False
    is_table = True

    @abstractmethod
    def sheets(self, file: File) -> list[Sheet]: ...

    def declared(self, file: File) -> Declared:
        stated = [layout.declared(file) for layout, _ in self._laid_out(file)]
        usable = [declared for declared in stated if not declared.objection]
        if not usable:
            return Declared(objection="it has no two columns of text")
        first = max(usable, key=lambda declared: min(len(declared.codes()), 2))
        codes = (code for declared in usable for code in declared.codes() if code != first.source)
        is_unreviewed = any(declared.is_unreviewed for declared in usable)
        return replace(first, targets=tuple(dict.fromkeys(codes)) or (UNKNOWN,), is_unreviewed=is_unreviewed)

    def pairs(self, file: File) -> Iterator[Segment]:
        tables = [(RowReader(layout, file), rows) for layout, rows in self._laid_out(file)]
        headed = [
            reader.layout for reader, _ in tables if reader.layout.header_row >= 0 and len(reader.layout.texts()) > 1
        ]
        usable = [(reader, rows) for reader, rows in tables if len(reader.layout.texts()) > 1]
        for reader, rows in usable or tables[:1]:
            if headed and reader.layout.header_row < 0 and not _continues(reader, headed, file):
                continue
            reader.warn()
            for line, row in islice(enumerate(rows, 1), reader.layout.header_row + 1, None):
                yield from reader.pairs(row, line)

    def _laid_out(self, file: File) -> Iterator[tuple[Layout, Iterator[Sequence[str]]]]:
        for title, rows in self.sheets(file):
            first = list(islice(rows, SAMPLE_ROWS))
            yield layout_of(first, file, title), chain(first, rows)


def _continues(reader: RowReader, headed: list[Layout], file: File) -> bool:
    """Whether a sheet with no header is like one that has a header, rather than a page of instructions."""
    taken = {column.number for column in (*reader.sides.sources, *reader.sides.targets)}
    if not (taken and any(taken <= {column.number for column in layout.texts()} for layout in headed)):
        return False
    sample = reader.sides.targets[0].sample()
    others = {column.language for layout in headed for column in layout.texts() if column.language}
    shortfall = identification.shortfall(file.languages.target, sample)
    return all(shortfall <= identification.shortfall(language, sample) for language in others)
