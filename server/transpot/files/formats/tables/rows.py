"""The pairs in a row of a table."""

from collections.abc import Iterator, Sequence
from itertools import product

from transpot.files.core import unreviewed
from transpot.files.core.file import File
from transpot.files.core.statuses import is_deprecated
from transpot.files.formats.tables.column_kinds import Kind, is_yes
from transpot.files.formats.tables.column_names import Role
from transpot.files.formats.tables.layout import Column, Layout
from transpot.files.formats.tables.sides import Sides, sides_of
from transpot.files.formats.tables.term_cells import CellTerm, terms_in
from transpot.segment import Segment
from transpot.text.languages import UNKNOWN, Languages, common

_MARKS = (Kind.FLAG, Kind.NUMBER, Kind.STATUS)


class RowReader:
    def __init__(self, layout: Layout, file: File, sides: Sides | None = None) -> None:
        self.layout = layout
        self.sides = sides or sides_of(layout, file)
        self._file = file
        self._code_columns = layout.code_columns()
        taken = (*self.sides.sources, *self.sides.targets)
        others = [column for column in layout.columns if column not in taken]
        self.notes = [column for column in others if column.role is Role.NOTE]
        if layout.header_row < 0:
            self.notes = [column for column in others if column.role is Role.TEXT or column.kind is Kind.LABEL]
        extras = [column for column in others if column.role in (Role.SYNONYM, Role.FORBIDDEN, Role.STATUS)]
        # By side.
        self._columns = [
            [*columns, *(column for column in extras if columns and self._owner(column, extras) in columns)]
            for columns in (self.sides.sources, self.sides.targets)
        ]

    def is_plain(self) -> bool:
        """Whether a row is just its two cells."""
        return not (self._file.has_terms or self.notes or self._code_columns) and sum(map(len, self._columns)) == 2

    def warn(self) -> None:
        """Where the columns are in doubt."""
        languages = self._file.languages
        if UNKNOWN in (languages.source, languages.target):
            languages = Languages("en", "fr")
        remedy = f"head the right columns with their languages, such as {languages.source} and {languages.target}."
        if len(self.layout.texts()) < 2:
            self._file.warn(None, f"no two columns of text were found. If there are some, {remedy}")
        elif not self.sides.is_sure:
            source = f"column {self.sides.sources[0]} is taken as the source"
            target = f"column {self.sides.targets[0]} as the target"
            self._file.warn(None, f"{source} and {target}. To say otherwise, {remedy}")

    def is_in_order(self, row: Sequence[str]) -> bool:
        """False where a row names its own languages, and they are not the source and then the target."""
        codes = self._codes(row)
        return not codes or self._file.sides_among(codes) == codes

    def _codes(self, row: Sequence[str]) -> tuple[str, ...]:
        return tuple(common(_cell(row, column)) or UNKNOWN for column in self._code_columns)

    def pairs(self, row: Sequence[str], line: int) -> Iterator[Segment]:
        if not all(self._columns):
            return
        columns = self._columns
        if self._code_columns:
            codes = self._codes(row)
            wanted = self._file.sides_among(codes)
            if wanted not in (codes, codes[::-1]):
                return
            columns = columns if wanted == codes else columns[::-1]
        sources = self._terms(row, columns[0], _cell(row, columns[1][0]))
        targets = self._terms(row, columns[1], _cell(row, columns[0][0]))
        notes = [_cell(row, column) for column in self.notes]
        for (source, is_source_deprecated), (target, is_target_deprecated) in product(sources, targets):
            note = "; ".join(filter(None, [source.note, target.note, *notes]))
            provenance = unreviewed.provenance_of(note)
            yield Segment(
                source.text, target.text, line, note, (is_source_deprecated, is_target_deprecated), provenance
            )

    def _terms(self, row: Sequence[str], columns: list[Column], opposite: str) -> list[tuple[CellTerm, bool]]:
        """Those of one side, and whether each is deprecated."""
        marks = [column for column in columns if _is_a_mark(column)]
        is_marked = any(_forbids(column, _cell(row, column)) for column in marks)
        terms = []
        for column in (column for column in columns if column not in marks):
            cell = _cell(row, column)
            listed = terms_in(cell, opposite) if self._file.has_terms else [CellTerm(cell)]
            terms += [(term, is_marked or column.role is Role.FORBIDDEN) for term in listed]
        return terms

    def _owner(self, column: Column, extras: list[Column]) -> Column | None:
        """The side that synonyms or marks belong to: that of their language, else the one before them."""
        texts = self.layout.texts()
        if column.language:
            return next((text for text in texts if text.language == column.language), None)
        before = [text for text in texts if text.number < column.number]
        is_the_only_one = sum(other.role is column.role for other in extras) == 1
        if not before or (_is_a_mark(column) and is_the_only_one):
            # One status is that of the row, and so of its translation.
            return self.sides.targets[0] if self.sides.targets else None
        return before[-1]


def _cell(row: Sequence[str], column: Column) -> str:
    return row[column.number].strip() if column.number < len(row) else ""


def _is_a_mark(column: Column) -> bool:
    return column.role is Role.STATUS or (column.role is Role.FORBIDDEN and column.kind in (*_MARKS, Kind.EMPTY))


def _forbids(column: Column, cell: str) -> bool:
    return is_deprecated(cell) or (column.role is Role.FORBIDDEN and is_yes(cell))
