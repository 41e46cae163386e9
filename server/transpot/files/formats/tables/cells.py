"""Where the cells of a table in plain text lie, and how they are quoted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from transpot.files.core.escaping import Escaping, Spans, is_at_start
from transpot.text.codes import CodedText

# An apostrophe before these signs keeps a spreadsheet from reading a cell as a formula.
FORMULA = re.compile(r"'*[-=+@\t\r]")


def rows_of(text: str, separator: str, width: int = 0) -> Iterator[Spans]:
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
