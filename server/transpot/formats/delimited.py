"""Tables in plain text, one pair a row."""

import re
from collections.abc import Iterator
from itertools import islice

from transpot.formats import decoding
from transpot.formats.base import Declared, File
from transpot.formats.columns import HEADER_ROWS, Header, find_header
from transpot.formats.entries import Complain, EditableFormat, Entry, Spans, Syntax


class TableSyntax(Syntax):
    """Cells may be quoted as spreadsheets do it (RFC 4180). A quote that does not fit that rule is text."""

    boundary = r"^"
    escapes = re.compile('""')

    def __init__(self, file: File, head: str) -> None:
        self._separator = "\t"
        # A quoted cell holds no tab, so that a stray quote cannot swallow the rows below it.
        self._cell = re.compile(r'"((?:[^"\t]++|"")*+)"(?=\t|\r?\n|\Z)|([^\t\n]*?)(?=\t|\r?\n|\Z)')
        rows = list(islice(self._rows(head), 2 * HEADER_ROWS))
        self.header: Header = find_header([[self.text(head, [cell]) for cell in row] for row in rows], file.languages)
        self._preamble = head[: rows[self.header.row][-1][1]] if self.header.row >= 0 else ""
        self._columns = self.header.columns(file.languages)

    def _rows(self, text: str, at: int = 0) -> Iterator[Spans]:
        while at < len(text):
            row: Spans = []
            while cell := self._cell.match(text, at):
                row.append(cell.span(cell.lastindex or 0))
                at = cell.end() + 1
                if not text.startswith(self._separator, at - 1):
                    break
            at += text.startswith("\r\n", at - 1)
            yield row

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        skipped = len(self._preamble) if text.startswith(self._preamble) else 0
        for row in self._rows(text):
            start, end = row[0]
            if start < skipped:
                continue
            if len(row) == 1 and text[start:end].strip() and text[start] != "#":
                complain(start, "this row has one column, so it is skipped. Put a tab before its translation.")
            source, target = (row[column : column + 1] if column >= 0 else [] for column in self._columns)
            yield Entry(start, source, target)

    def text(self, raw: str, spans: Spans) -> str:
        start, end = spans[0]
        return raw[start:end].replace('""', '"') if raw[start - 1 : start] == '"' else raw[start:end]

    def unescape(self, found: re.Match[str]) -> str:
        return '"'

    def escape(self, text: str, before: str) -> str:
        text = re.sub(r"[\t\r\n]+", " ", text)
        return text.replace('"', '""') if before.startswith('"') else text

    def cut(self, text: str) -> int:
        """After the last line that leaves no quote open, or failing that the last line."""
        end = last = text.rfind("\n") + 1
        quotes = text.count('"', 0, end)
        for _ in range(100):
            if quotes % 2 == 0 and end:
                return end
            start = text.rfind("\n", 0, max(end - 1, 0)) + 1
            quotes, end = quotes - text.count('"', start, end), start
        return last


class Delimited(EditableFormat):
    name = "TSV"
    suffixes = (".tsv", ".tab")
    always_bilingual = False

    def declared(self, file: File) -> Declared:
        return TableSyntax(file, decoding.head(file)).header.declared(file)

    def syntax(self, file: File, head: str) -> Syntax:
        return TableSyntax(file, head)
