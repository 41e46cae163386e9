"""What each column of a table holds, by its heading and its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from transpot.files.core import omegat, unreviewed
from transpot.files.core.file import File
from transpot.files.core.format import Declared
from transpot.files.core.naming import pair_in_name
from transpot.files.formats.tables.column_kinds import Kind, kind_of
from transpot.files.formats.tables.column_names import SIDES, Heading, Role, heading_of
from transpot.files.formats.tables.header_row import Rows, filled_cells, find_header
from transpot.text import identification
from transpot.text.languages import UNKNOWN, common, primary

# A table is judged by so many rows.
SAMPLE_ROWS = 60
_MOST_COLUMNS = 256


@dataclass(frozen=True)
class Column:
    number: int
    # Its heading as it is written.
    title: str
    role: Role
    kind: Kind
    language: str | None
    cells: tuple[str, ...]

    def sample(self) -> str:
        return "\n".join(self.cells)

    def __str__(self) -> str:
        return f"{self.number + 1} (“{(self.title or next(iter(self.cells), ''))[:30]}”)"


@dataclass(frozen=True)
class Layout:
    # From 0, and -1 for a table with none.
    header_row: int
    columns: tuple[Column, ...]
    # How many cells the header row has.
    headings: int
    is_unreviewed: bool

    def texts(self) -> list[Column]:
        """The columns that may be a side."""
        return [column for column in self.columns if column.role in SIDES]

    def code_columns(self) -> list[Column]:
        """Where each row names its two languages, as in DeepL's glossaries."""
        columns = [column for column in self.columns if column.kind is Kind.LANGUAGE_CODE and column.role is Role.OTHER]
        return columns if len(columns) == 2 and not any(column.language for column in self.texts()) else []

    def declared(self, file: File) -> Declared:
        return replace(self._languages(file), is_unreviewed=self.is_unreviewed)

    def _languages(self, file: File) -> Declared:
        texts = self.texts()
        if len(texts) < 2:
            return Declared(objection="it has no two columns of text")
        if code_columns := self.code_columns():
            sources, targets = ([common(cell) or UNKNOWN for cell in column.cells] for column in code_columns)
            return Declared.among(list(dict.fromkeys([*sources, *targets])), sources[0])
        codes = list(dict.fromkeys(column.language for column in texts if column.language))
        if len(codes) > 1:
            stated = [column.language for column in texts if column.role is Role.SOURCE and column.language]
            # Two languages are read in their order. Of more, English is the source.
            return Declared.among(codes, stated[0] if stated else codes[0] if len(codes) == 2 else None)
        if pair := pair_in_name(file.path) or omegat.languages_of(file.path):
            return Declared(pair.source, (pair.target,))
        unlabelled = tuple(column.sample() for column in texts if not column.language)
        if not codes:
            return Declared(unlabelled=unlabelled)
        is_source = texts[0].language and texts[0].role is not Role.TARGET
        return Declared(codes[0], unlabelled=unlabelled) if is_source else Declared(UNKNOWN, (codes[0],))


def layout_of(rows: Rows, file: File, title: str = "") -> Layout:
    """`rows` are the first of the table. The `title` of a sheet may name its languages."""
    rows = [row[:_MOST_COLUMNS] for row in rows]
    given = [code for code in (file.languages.source, file.languages.target) if code != UNKNOWN]
    header_row, headings = find_header(rows, given, file.has_terms)
    titles = rows[header_row] if header_row >= 0 else ()
    body = zip_longest(*(row for row in rows[header_row + 1 :] if filled_cells(row) > 1), fillvalue="")
    described = enumerate(zip_longest(titles, headings, body))
    columns = [
        _column(number, name or "", heading or Heading(), cells or (), given)
        for number, (name, heading, cells) in described
    ]
    columns = _titled(_with_two_sides(columns, headings, given), title, given)
    is_unreviewed = any(unreviewed.is_the_mark(cell) for row in rows for cell in row)
    return Layout(header_row, tuple(columns), len(titles), is_unreviewed)


def _column(number: int, title: str, heading: Heading, cells: Sequence[str], given: list[str]) -> Column:
    filled = tuple(cell.strip() for cell in cells if cell.strip())
    kind = kind_of(filled)
    role = heading.role or (Role.TEXT if kind is Kind.TEXT else Role.STATUS if kind is Kind.STATUS else Role.OTHER)
    is_data = kind is Kind.NUMBER or (kind is Kind.LANGUAGE_CODE and not heading.languages and len(filled) > 1)
    if role in SIDES and is_data:
        role = Role.OTHER
    language = None if role is Role.OTHER else _language(heading.languages, "\n".join(filled), given)
    return Column(number, title.strip(), role, kind, language, filled)


def _language(readings: tuple[str, ...], sample: str, given: list[str]) -> str | None:
    """Of what a heading may name: one that its text is written in, and one that is asked for."""
    if len(readings) < 2:
        return next(iter(readings), None)
    asked = set(map(primary, given))

    def likelihood(code: str) -> tuple[bool, ...]:
        return identification.fits_script(sample, code), primary(code) in asked, identification.is_common(code)

    return max(readings, key=likelihood)


def _with_two_sides(columns: list[Column], headings: list[Heading], given: list[str]) -> list[Column]:
    """ID and NO are languages if they are asked for. Where a side is lacking, they and repeated texts stand in."""
    for is_last_resort in (False, True):
        for column in list(columns):
            heading = headings[column.number] if column.number < len(headings) else Heading()
            lacks_a_side = sum(other.role in SIDES for other in columns) < 2
            if column.role is not Role.OTHER or column.kind in (Kind.NUMBER, Kind.LANGUAGE_CODE):
                continue
            if heading.languages:
                is_asked = primary(heading.languages[0]) in map(primary, given) and column.kind is not Kind.KEY
                if is_asked or (lacks_a_side and is_last_resort):
                    columns[column.number] = replace(column, role=Role.TEXT, language=heading.languages[0])
            elif lacks_a_side and is_last_resort and not heading.role and column.cells:
                columns[column.number] = replace(column, role=Role.TEXT)
    return columns


def _titled(columns: list[Column], title: str, given: list[str]) -> list[Column]:
    """A sheet called "en-de" or "German" gives its languages to the columns that name none."""
    texts = [column for column in columns if column.role in SIDES]
    pair = pair_in_name(Path(re.sub(r"\W+", "-", title.lower()) + ".sheet"))
    heading = heading_of(title, given)
    if len(texts) != 2 or not (pair or (heading.languages and heading.role is Role.TEXT)):
        return columns
    codes = (pair.source, pair.target) if pair else (None, _language(heading.languages, texts[1].sample(), given))
    for column, code in zip(texts, codes, strict=True):
        if code and not column.language and code not in (other.language for other in texts):
            columns[column.number] = replace(column, language=code)
    return columns
