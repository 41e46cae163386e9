"""Trados memories: SQLite files, opened so that nothing is written. A pair's line is its unit's number."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.statuses import provenance_by
from transpot.segment import Segment
from transpot.text.characters import unescape
from transpot.text.dates import date_number
from transpot.text.languages import UNKNOWN, normalized

_TEXT = re.compile(r"<Text>\s*<Value(?:\s[^<>]*)?>([^<]*)</Value>")


def _address(path: Path) -> str:
    """SQLite refuses a host. It takes a share on Windows as a path that starts with two slashes."""
    address = path.as_uri()
    if not address.startswith("file:///"):
        address = address.replace("file://", "file:////", 1)
    return f"{address}?immutable=1"


def _rows(file: File, table: str, columns: str, optional: tuple[str, ...] = ()) -> Iterator[tuple[object, ...]]:
    """An `optional` column that the table lacks is empty."""
    on_disk = file.path.suffix.lower() == ".sdltm" and file.path.is_file()
    with closing(sqlite3.connect(_address(file.path) if on_disk else ":memory:", uri=True)) as database:
        if not on_disk:
            database.deserialize(file.read())
        database.text_factory = lambda data: data.decode(errors="replace")
        # So that a file that was cut off can still be read, up to the cut.
        database.execute("PRAGMA writable_schema = ON")
        # A view, a virtual table or a computed column would run the file's own code.
        if not database.execute("SELECT 1 FROM sqlite_master WHERE rootpage AND name = ?", [table]).fetchone():
            raise sqlite3.DatabaseError(f"it has no table {table}")
        present = {column[1] for column in database.execute(f"PRAGMA table_info({table})")}
        if absent := set(columns.split(", ")) - present:
            raise sqlite3.DatabaseError(f"it stores no column {min(absent)}")
        others = [name if name in present else "NULL" for name in optional]
        yield from database.execute(f"SELECT {', '.join([columns, *others])} FROM {table}")


class Sdltm(Format):
    name = "Trados .sdltm"
    suffixes = (".sdltm",)

    def declared(self, file: File) -> Declared | None:
        try:
            codes = next(_rows(file, "translation_memories", "source_language, target_language"), ("", ""))
        except (sqlite3.Error, UnicodeError) as error:
            raise file.error(None, f"this is not a sound Trados memory ({error}). Export it as TMX.") from None
        source, target = (normalized(str(code)) or UNKNOWN for code in codes)
        return Declared(source, (target,))

    def pairs(self, file: File) -> Iterator[Segment]:
        number = 0
        try:
            rows = _rows(file, "translation_units", "source_segment, target_segment", ("change_date", "change_user"))
            for number, (*segments, date, author) in enumerate(rows, 1):
                source, target = (unescape("".join(_TEXT.findall(str(segment)))) for segment in segments)
                name = str(author or "")
                yield Segment(
                    source, target, number, provenance=provenance_by(name), date=date_number(str(date)), author=name
                )
        except (sqlite3.Error, UnicodeError) as error:
            file.warn(number + 1, f"the memory is damaged from this unit on ({error}). Repair it in Trados.")
