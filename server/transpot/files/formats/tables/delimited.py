"""Tables in plain text, one pair a row."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.core import archives, chunks, decoding
from transpot.files.core.entries import Complain, Entry
from transpot.files.core.escaping import Spans
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.syntax import Syntax
from transpot.files.formats.tables.cells import CellEscaping, rows_of
from transpot.files.formats.tables.layout import SAMPLE_ROWS, Layout, layout_of
from transpot.files.formats.tables.rows import RowReader
from transpot.files.formats.tables.sides import Sides
from transpot.segment import Segment
from transpot.text.characters import LINE_END, line_end_of
from transpot.text.edits import Edit

# Likeliest first, since text is full of commas.
_SEPARATORS = "\t;|,"
_STATED = re.compile(r'"?sep=(.)"?\r?\n', re.I)
# The names of OmegaT's glossaries, in which # opens a comment.
_COMMENTED = (".txt", ".tab", ".utf8")
_SAMPLE_CHARACTERS = 2**14
_NOTE_HEADING = "note"


@dataclass(frozen=True)
class _Dialect:
    escaping: CellEscaping
    layout: Layout
    # The share of rows that the separator parts alike.
    regularity: float
    # The text before the data.
    preamble: str
    # How many cells most rows have.
    width: int


def _dialect(file: File, head: str) -> _Dialect:
    suffix = archives.suffix_of(file.path.name)
    stated = _STATED.match(head)
    skipped = stated[0] if stated else ""
    head = head[len(skipped) :][:_SAMPLE_CHARACTERS]

    def tried(separator: str) -> _Dialect:
        escaping = CellEscaping(separator, guards_formulas=suffix not in _COMMENTED)
        lengths = Counter(len(row) for row in islice(rows_of(head, separator), SAMPLE_ROWS) if len(row) > 1)
        usual_width = max(lengths, key=lengths.__getitem__, default=0)
        rows = list(islice(rows_of(head, separator, usual_width), SAMPLE_ROWS))
        cells = [[escaping.text(head, [cell]) for cell in row] for row in rows]
        is_comment = [suffix in _COMMENTED and head.startswith("#", row[0][0]) for row in rows]
        layout = layout_of([[] if is_comment[number] else row for number, row in enumerate(cells)], file)
        widths = Counter(len(row) for row in cells if any(row) and not row[0].startswith("#"))
        parted = [count for width, count in widths.items() if width > 1]
        regularity = (sum(parted) + max(parted, default=0)) / max(2 * widths.total(), 1)
        header = head[: rows[layout.header_row][-1][1]] if layout.header_row >= 0 else ""
        return _Dialect(escaping, layout, regularity, skipped + header, usual_width)

    if stated:
        return tried(stated[1])
    tabs_only = suffix == ".txt" or (suffix != ".csv" and "\t" in head)
    usual = "," if suffix == ".csv" else "\t"
    trials = [tried(separator) for separator in ("\t" if tabs_only else _SEPARATORS) if separator in head]
    return max(trials or [tried(usual)], key=lambda trial: (trial.layout.header_row >= 0, trial.regularity))


@dataclass(slots=True)
class _RowEntry(Entry):
    cells: Spans = field(default_factory=list)


class TableSyntax(Syntax):
    boundary = r"^"

    def __init__(self, file: File, head: str) -> None:
        dialect = _dialect(file, head)
        self._commented = archives.suffix_of(file.path.name) in _COMMENTED
        self.preamble = dialect.preamble
        self._width = dialect.width
        self.escaping = dialect.escaping
        layout = dialect.layout
        # OmegaT's third column is always the note.
        is_omegat = self._commented and layout.header_row < 0 and len(layout.texts()) > 2
        self.reader = RowReader(
            layout, file, Sides(tuple(layout.texts()[:1]), tuple(layout.texts()[1:2])) if is_omegat else None
        )
        # The sampled rows may all be untranslated.
        self._is_plain = self.reader.is_plain() or not layout.columns

    def columns(self) -> list[int]:
        """Those of the source and the target. A table that is still being typed has them first."""
        sides = self.reader.sides
        if sides.sources:
            return [sides.sources[0].number, sides.targets[0].number]
        return [0, 1] if self.reader.layout.header_row < 0 else []

    def state(self) -> str:
        others = [column.number for column in (*self.reader.notes, *self.reader.layout.code_columns())]
        return f"{self.columns()} {others} {self._is_plain} {self._width} {self.escaping} {self.preamble}"

    def may_end(self, text: str) -> bool:
        """A header, and a cell in quotes, may have several lines."""
        unclosed = rf'(?:^|{re.escape(self.escaping.separator)}) *"(?:[^"]|""){{0,{SEGMENT_CHARACTERS}}}+\Z'
        return not (self.preamble.startswith(text) or ('"' in text and re.search(unclosed, text, re.M)))

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        skipped = len(self.preamble) if text.startswith(self.preamble) else 0
        separator = self.escaping.separator
        if not self.columns():
            return
        source, target = self.columns()
        for row in rows_of(text, separator, self._width):
            start, end = row[0]
            if start < skipped or (self._commented and text.startswith("#", start) and text[start - 1 : start] != '"'):
                continue
            if len(row) == 1 and text[start:end].strip() and text[start] != "#":
                name = "a tab" if separator == "\t" else f"'{separator}'"
                complain(start, f"this row has one column, so it is skipped. Put {name} before its translation.")
            entry = _RowEntry(start, row[source : source + 1], row[target : target + 1], self.escaping, cells=row)
            if len(row) <= target:
                row_end = row[-1][1] + text.startswith('"', row[-1][1])
                entry.vacancy = row_end, row_end, separator * (target + 1 - len(row)), ""
                entry.is_locked = text.startswith("#", start)
            yield entry

    def targets(self, text: str, entries: Iterable[Entry]) -> Iterator[Entry]:
        return (entry for entry in super().targets(text, entries) if self.reader.is_in_order(self._texts(text, entry)))

    def typed(self, text: str, entry: Entry, cursor: int) -> list[Edit]:
        """Quotes a cell in which a quote or a separator was typed. A separator shows in the row's surplus cells."""
        cells = _cells_of(entry)
        if not entry.target or text[entry.target[0][0] - 1 : entry.target[0][0]] == '"':
            return []
        first = cells.index(entry.target[0])
        surplus = len(cells) - (self.reader.layout.headings or self._width)
        reached = [cell for cell in cells[first + 1 : first + 1 + max(surplus, 0)] if cell[0] <= cursor]
        start, end = entry.target[0][0], (reached or entry.target)[-1][1]
        written = text[start:end]
        if written.lstrip(" ").startswith('"') and written.endswith('"') and written.count('"') > 3:
            # The cell had quotes of its own.
            written = written.lstrip(" ")[1:-1]
        elif not reached and ('"' not in written or self.escaping.separator == "\t"):
            return []
        return [Edit(start, end, '"' + written.replace('"', '""') + '"')]

    def _texts(self, text: str, entry: Entry) -> list[str]:
        return [self.escaping.text(text, [cell]) for cell in _cells_of(entry)]

    def pairs(self, text: str, entry: Entry, line: int, complain: Complain) -> Iterable[Segment]:
        if self._is_plain:
            return super().pairs(text, entry, line, complain)
        return self.reader.pairs(self._texts(text, entry), line)

    def cut(self, text: str) -> int:
        """After the last line that leaves no quote open, or failing that the last line."""
        end = last = text.rfind("\n") + 1
        quotes = text.count('"', 0, end)
        for _ in range(100):
            if quotes % 2 == 0 and end:
                return end
            start = text.rfind("\n", 0, max(end - 1, 0)) + 1
            quotes -= text.count('"', start, end)
            end = start
        return last


def _cells_of(entry: Entry) -> Spans:
    assert isinstance(entry, _RowEntry)
    return entry.cells


class Delimited(Format):
    name = "CSV/TSV"
    suffixes = (".tsv", ".csv", *_COMMENTED)
    always_bilingual = False
    is_table = True
    takes_terms = True
    has_entries = True

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        dialect = _dialect(file, head)
        # Running text has the same extension, and may indent its paragraphs with tabs.
        is_prose = dialect.layout.header_row < 0 and (dialect.regularity < 0.6 or "\n\t" in head)
        return None if is_prose and archives.suffix_of(file.path.name) == ".txt" else dialect.layout.declared(file)

    def syntax(self, file: File, head: str) -> TableSyntax:
        return TableSyntax(file, head)

    def pairs(self, file: File) -> Iterator[Segment]:
        head = decoding.head(file)
        syntax = TableSyntax(file, head)
        if syntax.reader.layout.columns:
            syntax.reader.warn()
        return chunks.streamed(file, syntax)

    def with_term(self, file: File, data: bytes, encoding: str, term: Segment) -> bytes:
        text = data.decode(encoding, "replace")
        heading, row = _row(file, text.removeprefix("\ufeff"), term)
        at = _end_of_header(file, text, encoding) if heading else len(data)
        start = data[:at] if data else codecs.BOM_UTF8
        return start + heading.encode(encoding) + data[at:] + row.replace("\n", line_end_of(text)).encode(encoding)


def _end_of_header(file: File, text: str, encoding: str) -> int:
    """In bytes."""
    lines = _syntax(file, text.removeprefix("\ufeff")).preamble.count("\n")
    line_ends = [line_end.start() for line_end in LINE_END.finditer(text)]
    return len(text[: [*line_ends, len(text)][lines]].encode(encoding, "replace"))


def _syntax(file: File, text: str) -> TableSyntax:
    return TableSyntax(file, LINE_END.sub("\n", text))


def _row(file: File, text: str, term: Segment) -> tuple[str, str]:
    """What the header row gains, which is a column for the first note, and what goes at the file's end."""
    header = ""
    if not text.strip():
        separator = "," if file.path.suffix.lower() == ".csv" else "\t"
        headings = [file.languages.source, file.languages.target, *([_NOTE_HEADING] if term.note else [])]
        header = separator.join(headings) + "\n"
    syntax = _syntax(file, text + header)
    layout = syntax.reader.layout
    if not syntax.columns():
        raise file.error(None, f"it has no columns for {file.languages}. Add them, headed with these codes.")
    cells = [""] * max(2, len(layout.columns) if layout.header_row >= 0 else 0, *(n + 1 for n in syntax.columns()))
    for number, side in zip(syntax.columns(), (term.source, term.target), strict=True):
        cells[number] = syntax.escaping.cell(side)
    for column, code in zip(layout.code_columns(), (file.languages.source, file.languages.target), strict=False):
        cells += [""] * (column.number + 1 - len(cells))
        cells[column.number] = code
    heading = ""
    if term.note:
        number = next((column.number for column in syntax.reader.notes), max(len(cells), len(layout.columns)))
        cells += [""] * (number + 1 - len(cells))
        cells[number] = syntax.escaping.cell(term.note)
        if layout.header_row >= 0 and not syntax.reader.notes:
            heading = syntax.escaping.separator * (number + 1 - layout.headings) + _NOTE_HEADING
    line_end = "\n" if text and text[-1] not in "\r\n" else ""
    return heading, line_end + header + syntax.escaping.separator.join(cells) + "\n"
