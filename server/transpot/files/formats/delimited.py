"""Tables in plain text, one pair a row."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from transpot.files.formats import archives, decoding
from transpot.files.formats.columns import HEADER_ROWS, Header, find_header
from transpot.files.formats.entries import Complain, EditableFormat, Entry, Spans, Syntax
from transpot.files.formats.interface import Declared, File

# Likeliest first, since text is full of commas.
_SEPARATORS = "\t;|,"
_STATED = re.compile(r'"?sep=(.)"?\r?\n', re.I)
# The names of OmegaT's glossaries, in which # opens a comment.
_COMMENTED = (".txt", ".tab", ".utf8")
# An apostrophe before these signs keeps a spreadsheet from reading a cell as a formula.
FORMULA = re.compile(r"'*[-=+@\t\r]")
_SAMPLE_ROWS = 50
_SAMPLE_CHARACTERS = 2**14


def _rows(text: str, separator: str) -> Iterator[Spans]:
    """Cells may be quoted as spreadsheets do it (RFC 4180). A quote that does not fit that rule is text."""
    sign = re.escape(separator)
    # A quoted cell holds no tab, so that a stray quote in a TSV file cannot swallow the rows below it.
    inside = r'[^"\t]' if separator == "\t" else '[^"]'
    pattern = re.compile(rf' *+"((?:{inside}++|"")*+)"(?={sign}|\r?\n|\Z)|((?:[^{sign}\r\n]++|\r(?!\n))*+)')
    at = 0
    while at < len(text):
        row: Spans = []
        while cell := pattern.match(text, at):
            row.append(cell.span(cell.lastindex or 0))
            at = cell.end() + 1
            if not text.startswith(separator, at - 1):
                break
        at += text.startswith("\r\n", at - 1)
        yield row


class TableSyntax(Syntax):
    boundary = r"^"
    escapes = re.compile('""')

    def __init__(self, file: File, head: str) -> None:
        suffix = archives.plain(file.path).suffix.lower()
        self._commented = suffix in _COMMENTED
        self._guarded = suffix == ".csv"
        stated = _STATED.match(head)
        skipped = stated[0] if stated else ""
        head = head[stated.end() if stated else 0 :][:_SAMPLE_CHARACTERS]
        tabs_only = suffix == ".txt" or (suffix != ".csv" and "\t" in head)
        candidates = stated[1] if stated else "\t" if tabs_only else _SEPARATORS
        trials = [self._tried(head, separator, file) for separator in candidates]
        best = max(range(len(trials)), key=lambda n: (trials[n][0].row >= 0, trials[n][1]))
        self.header, self.regularity, preamble = trials[best]
        self.separator = candidates[best] if self.regularity or stated else "," if suffix == ".csv" else "\t"
        self._preamble = skipped + preamble
        self.columns = self.header.columns(file.languages)

    def _tried(self, head: str, separator: str, file: File) -> tuple[Header, float, str]:
        """With one separator: the header, the share of rows that it parts alike, and the text before the data."""
        rows = list(islice(_rows(head, separator), _SAMPLE_ROWS))
        cells = [[self.text(head, [cell]) for cell in row] for row in rows]
        header = find_header(cells[: 2 * HEADER_ROWS], file.languages)
        widths = Counter(len(row) for row in cells if any(row) and not row[0].startswith("#"))
        parted = [count for width, count in widths.items() if width > 1]
        regularity = (sum(parted) + max(parted, default=0)) / max(2 * widths.total(), 1)
        return header, regularity, head[: rows[header.row][-1][1]] if header.row >= 0 else ""

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        skipped = len(self._preamble) if text.startswith(self._preamble) else 0
        for row in _rows(text, self.separator):
            start, end = row[0]
            if start < skipped or (self._commented and text.startswith("#", start) and text[start - 1 : start] != '"'):
                continue
            if len(row) == 1 and text[start:end].strip() and text[start] != "#":
                name = "a tab" if self.separator == "\t" else f"'{self.separator}'"
                complain(start, f"this row has one column, so it is skipped. Put {name} before its translation.")
            source, target, note, status = (row[at : at + 1] if at >= 0 else [] for at in self.columns)
            yield Entry(start, source, target, note=note, status=status)

    def text(self, raw: str, spans: Spans) -> str:
        start, end = spans[0]
        text = raw[start:end].replace('""', '"') if raw[start - 1 : start] == '"' else raw[start:end]
        return text[1:] if self._guarded and text[:1] == "'" and FORMULA.match(text) else text

    def unescape(self, match: re.Match[str]) -> str:
        return '"'

    def escape(self, text: str, before: str) -> str:
        text = re.sub(r"[\t\r\n]+", " ", text)
        if before.startswith('"'):
            return text.replace('"', '""')
        # A cell can be quoted only as a whole, so in the middle of one the separator is left out.
        return self.cell(text) if len(before) <= 1 else text.replace(self.separator, "")

    def cell(self, text: str) -> str:
        """A whole cell."""
        text = "'" + text if self._guarded and FORMULA.match(text) else text
        needs_quotes = self.separator in text or "\n" in text or text.startswith(('"', "#"))
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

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
    name = "CSV, TSV"
    suffixes = (".tsv", ".csv", *_COMMENTED)
    always_bilingual = False
    is_table = True

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        syntax = TableSyntax(file, head)
        # Running text has the same extension, and may indent its paragraphs with tabs.
        is_prose = syntax.header.row < 0 and (syntax.regularity < 0.6 or "\n\t" in head)
        return None if is_prose and archives.plain(file.path).suffix.lower() == ".txt" else syntax.header.declared(file)

    def syntax(self, file: File, head: str) -> TableSyntax:
        return TableSyntax(file, head)
