"""Tables in plain text, one pair a row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from transpot.files.formats import archives, decoding
from transpot.files.formats.entries import Complain, Edit, EditableFormat, Entry, Syntax, ignore, parsed
from transpot.files.formats.escaping import Escaping, Spans, is_at_start
from transpot.files.formats.interface import Declared, File, Pair
from transpot.files.tables.layout import SAMPLE_ROWS, Layout, layout_of
from transpot.files.tables.rows import RowReader
from transpot.files.tables.sides import Sides
from transpot.text.codes import CodedText

# Likeliest first, since text is full of commas.
_SEPARATORS = "\t;|,"
_STATED = re.compile(r'"?sep=(.)"?\r?\n', re.I)
# The names of OmegaT's glossaries, in which # opens a comment.
_COMMENTED = (".txt", ".tab", ".utf8")
# An apostrophe before these signs keeps a spreadsheet from reading a cell as a formula.
FORMULA = re.compile(r"'*[-=+@\t\r]")
_SAMPLE_CHARACTERS = 2**14


def _rows(text: str, separator: str, width: int = 0) -> Iterator[Spans]:
    """Cells may be quoted as spreadsheets do it (RFC 4180). A quote that does not fit that rule is text.

    Many TSV files quote nothing, and a stray quote there must not swallow the cells after it. So a quoted cell holds a
    tab only where its lines would mostly not be rows of the usual `width`.
    """
    quoting = _cell_pattern(separator, '[^"]')
    usual = _cell_pattern(separator, r'[^"\t]') if separator == "\t" else quoting
    at = 0
    while at < len(text):
        row, end = _row(text, at, usual, separator)
        if usual is not quoting and text.find('"', at, end) >= 0:
            other, other_end = _row(text, at, quoting, separator)
            lines = text[at:other_end].rstrip("\r\n").split("\n")
            are_rows = 2 * sum(line.count("\t") + 1 == width for line in lines) > len(lines)
            if len(other) > 1 and not are_rows and (width in (0, len(other)) or other_end == end):
                row, end = other, other_end
        at = end
        yield row


def _cell_pattern(separator: str, quoted: str) -> re.Pattern[str]:
    """`quoted` matches a character that may stand between quotes."""
    sign = re.escape(separator)
    return re.compile(rf' *+"((?:{quoted}++|"")*+)"(?={sign}|\r?\n|\Z)|((?:[^{sign}\r\n]++|\r(?!\n))*+)')


def _row(text: str, at: int, pattern: re.Pattern[str], separator: str) -> tuple[Spans, int]:
    """Gives the cells of the row at an offset, and where the next row starts."""
    row: Spans = []
    while cell := pattern.match(text, at):
        row.append(cell.span(cell.lastindex or 0))
        at = cell.end() + 1
        if not text.startswith(separator, at - 1):
            break
    return row, at + text.startswith("\r\n", at - 1)


@dataclass(frozen=True)
class CellEscaping(Escaping):
    separator: str
    # Whether a spreadsheet may open the file.
    guards_formulas: bool
    # A translation that starts with this sign needs no guard, since its source does without one.
    unguarded: str = ""

    pattern = re.compile('""|\r\n')

    def text(self, raw: str, spans: Spans) -> str:
        if not spans:
            return ""
        start, end = spans[0]
        is_quoted = raw[start - 1 : start] == '"'
        text = raw[start:end].replace('""', '"').replace("\r\n", "\n") if is_quoted else raw[start:end]
        if text[:1] == "'" and self.guards_formulas and FORMULA.match(text):
            return text[1:] if is_quoted or not self._may_be_a_quotation(text) else text
        return text

    def _may_be_a_quotation(self, text: str) -> bool:
        """Few programs guard TSV, so there the apostrophe of `'--help' shows this` is text."""
        return self.separator == "\t" and text[:1] == "'" and "'" in text.lstrip("'")

    def unescape(self, match: re.Match[str]) -> str:
        return match[0][1]

    def escape(self, text: str, before: str) -> str:
        text = re.sub(r"[\t\r\n]+", " ", text)
        if before.startswith('"'):
            return text.replace('"', '""')
        # A cell can be quoted only as a whole, so in the middle of one the separator is left out.
        return self.cell(text) if is_at_start(before) else text.replace(self.separator, "")

    def coded(self, raw: str, spans: Spans) -> CodedText:
        """Some tables have a space after each separator."""
        text = self.text(raw, spans)
        return CodedText(text if text.strip() else "")

    def whole(self, text: CodedText, before: str) -> str:
        """In quotes, a cell may hold line ends and tabs."""
        return self._guarded(text.text).replace('"', '""') if before == '"' else self.cell(text.text)

    def translating(self, source: str) -> Escaping:
        return replace(self, unguarded=source[0]) if source[:1] != "'" and FORMULA.match(source) else self

    def _guarded(self, text: str) -> str:
        return "'" + text if self.guards_formulas and FORMULA.match(text) and text[0] != self.unguarded else text

    def cell(self, text: str) -> str:
        """A whole cell."""
        guarded = self._guarded(text)
        needs_quotes = self.separator in text or "\n" in text or text.lstrip(" ").startswith(('"', "#"))
        needs_quotes = needs_quotes or ('"' in text and self.separator != "\t")
        needs_quotes = needs_quotes or (guarded != text and self._may_be_a_quotation(guarded))
        return '"' + guarded.replace('"', '""') + '"' if needs_quotes else guarded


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
        lengths = Counter(len(row) for row in islice(_rows(head, separator), SAMPLE_ROWS) if len(row) > 1)
        usual_width = max(lengths, key=lengths.__getitem__, default=0)
        rows = list(islice(_rows(head, separator, usual_width), SAMPLE_ROWS))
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
        return str(self.columns())

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        skipped = len(self.preamble) if text.startswith(self.preamble) else 0
        separator = self.escaping.separator
        if not self.columns():
            return
        source, target = self.columns()
        for row in _rows(text, separator, self._width):
            start, end = row[0]
            if start < skipped or (self._commented and text.startswith("#", start) and text[start - 1 : start] != '"'):
                continue
            if len(row) == 1 and text[start:end].strip() and text[start] != "#":
                name = "a tab" if separator == "\t" else f"'{separator}'"
                complain(start, f"this row has one column, so it is skipped. Put {name} before its translation.")
            entry = Entry(start, row[source : source + 1], row[target : target + 1], self.escaping, cells=row)
            if len(row) <= target:
                row_end = row[-1][1] + text.startswith('"', row[-1][1])
                entry.vacancy = row_end, row_end, separator * (target + 1 - len(row)), ""
                entry.is_locked = text.startswith("#", start)
            yield entry

    def targets(self, text: str, complain: Complain) -> Iterator[Entry]:
        """A row may lack its empty cells."""
        entries = super().targets(text, ignore)
        return (entry for entry in entries if self.reader.is_in_order(self._cells(text, entry)))

    def typed(self, text: str, entry: Entry, cursor: int) -> list[Edit]:
        """Quotes a cell in which a quote or a separator was typed. A separator shows in the row's surplus cells."""
        cells = entry.cells or []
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

    def _cells(self, raw: str, entry: Entry) -> list[str]:
        return [self.escaping.text(raw, [cell]) for cell in entry.cells or ()]

    def pairs(self, raw: str, entry: Entry, line: int, complain: Complain) -> Iterable[Pair]:
        if self._is_plain:
            return super().pairs(raw, entry, line, complain)
        return self.reader.pairs(self._cells(raw, entry), line)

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


class Delimited(EditableFormat):
    name = "CSV/TSV"
    suffixes = (".tsv", ".csv", *_COMMENTED)
    always_bilingual = False
    is_table = True

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        dialect = _dialect(file, head)
        # Running text has the same extension, and may indent its paragraphs with tabs.
        is_prose = dialect.layout.header_row < 0 and (dialect.regularity < 0.6 or "\n\t" in head)
        return None if is_prose and archives.suffix_of(file.path.name) == ".txt" else dialect.layout.declared(file)

    def syntax(self, file: File, head: str) -> TableSyntax:
        return TableSyntax(file, head)

    def pairs(self, file: File) -> Iterator[Pair]:
        head = decoding.head(file)
        syntax = TableSyntax(file, head)
        if syntax.reader.layout.columns:
            syntax.reader.warn()
        return parsed(file, syntax)
