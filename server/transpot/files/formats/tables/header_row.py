"""Which row of a table is its header, if any is."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from transpot.files.formats.tables.column_kinds import Kind, kind_of
from transpot.files.formats.tables.column_names import (
    SIDES,
    WIDELY_SPOKEN,
    Heading,
    Role,
    are_stand_ins,
    heading_of,
    spelled_out,
)
from transpot.text.languages import common

Rows: TypeAlias = Sequence[Sequence[str]]

# A header is looked for so far down.
_HEADER_ROWS = 12


def filled_cells(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def find_header(rows: Rows, given: list[str], has_terms: bool) -> tuple[int, list[Heading]]:
    """Its number, or -1, and its headings. Title rows may stand above it."""
    widest = max(map(filled_cells, rows), default=0)
    full_rows = 0
    for number, row in enumerate(rows[:_HEADER_ROWS]):
        if filled_cells(row) < 2:
            continue
        headings = _headings(spelled_out(row), given, is_thorough=not full_rows)
        if has_terms and not full_rows and are_stand_ins(row):
            return number, headings
        if _is_header(row, headings, rows[number + 1 :], is_first=not full_rows):
            return number, headings
        # Below two full rows we are in the data, where "no" and "it" are words.
        full_rows += filled_cells(row) >= widest and not row[0].startswith("#")
        if full_rows >= 2:
            break
    return -1, []


def _headings(row: Sequence[str], given: list[str], is_thorough: bool) -> list[Heading]:
    spoken = [*given, *(code for cell in row for code in heading_of(cell, ()).languages[:1])]
    headings = [heading_of(cell, spoken) for cell in row]
    is_unclear = sum(heading.role in SIDES and heading.is_understood for heading in headings) < 2
    # Loading so many languages' names takes a while.
    if is_thorough and is_unclear and all(len(cell.split()) <= 3 for cell in row):
        return [heading_of(cell, [*spoken, *WIDELY_SPOKEN]) for cell in row]
    return headings


def _is_header(row: Sequence[str], headings: list[Heading], below: Rows, is_first: bool) -> bool:
    columns = list(zip(row, zip_longest(*below, fillvalue=""), strict=False))
    # A code above more codes is no heading.
    if any(common(cell) and kind_of([cell, *cells]) is Kind.LANGUAGE_CODE and any(cells) for cell, cells in columns):
        return False
    understood = [heading for heading in headings if heading.is_understood]
    sides = {heading for heading in understood if heading.role in SIDES or heading.languages}
    if len(sides) > 1 and not all(heading.role is Role.TEXT and not heading.languages for heading in sides):
        return True
    if not is_first:
        return False
    if sides and len(set(understood)) > 1:
        return True
    # A row such as "source, Quelle" or "English, anglais" is a term and its translation.
    if len(understood) == filled_cells(row):
        return False
    if any(kind_of(cells) in (Kind.NUMBER, Kind.FLAG, Kind.KEY) and _is_a_title(cell, row) for cell, cells in columns):
        return True
    names_a_language = any(heading.languages and len(cell) > 3 for cell, heading in zip(row, headings, strict=True))
    has_capitals = any(cell[:1].isupper() and all(one[:1].islower() for one in cells if one) for cell, cells in columns)
    return names_a_language or bool(sides and has_capitals)


def _is_a_title(cell: str, row: Sequence[str]) -> bool:
    """Whether a cell heads the numbers, flags or keys below it, and is no faulty value such as n/a."""
    heading = heading_of(cell, ())
    if heading.role is Role.OTHER and heading.is_understood:
        return True
    is_a_word = re.fullmatch(r"(?!nan$|inf|null$|none$)[^\W\d][^\d/#]*", cell.strip(), re.I) is not None
    has_one_case = len({one.strip()[0].islower() for one in row if one.strip()}) == 1
    return is_a_word and has_one_case and kind_of([cell]) is Kind.TEXT
