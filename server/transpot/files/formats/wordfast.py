"""Wordfast memories: tab-separated rows of date, user, counter, then language and text for each side."""

import re
from collections.abc import Iterator
from functools import lru_cache

from transpot.files.core import decoding
from transpot.files.core.chunks import chunks
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.statuses import provenance_by
from transpot.segment import Segment
from transpot.text.dates import date_number
from transpot.text.languages import UNKNOWN, normalized

_CODES = re.compile(r"&t[^\s;&]{1,8};|&'([0-9A-Fa-f]{2});")
# A spreadsheet may have put rows above the header, and quotes around each cell.
_HEADER = re.compile(r'^(?P<quote>"?)%[^\t\n]*(?:\t"?%[^\t\n]*){3}(?:\t[^\t\n]*){2,}', re.MULTILINE)
_LANGUAGE = re.compile(r"\s*[\w-]*\s*")


def _text(cell: str) -> str:
    return _CODES.sub(lambda code: bytes.fromhex(code[1] or "").decode("cp1252", "replace"), cell)


def _unquoted(cell: str) -> str:
    return cell.rstrip()[1:-1].replace('""', '"') if cell.startswith('"') else cell


def _language(cell: str) -> str:
    # Wordfast writes -01 for a language with no region.
    return normalized(cell.strip('"% ').removesuffix("-01")) or UNKNOWN


class Wordfast(Format):
    name = "Wordfast"
    suffixes = (".txt",)
    rank = -1

    def declared(self, file: File) -> Declared | None:
        header = _HEADER.search(decoding.head(file))
        if not header:
            return None
        cells = header[0].split("\t")
        return Declared(_language(cells[3]), (_language(cells[5]),))

    def pairs(self, file: File) -> Iterator[Segment]:
        sides_among = lru_cache(file.sides_among)
        header = _HEADER.search(head := decoding.head(file))
        header_line = head.count("\n", 0, header.start()) + 1 if header else 0
        quote = header["quote"] if header else ""
        for text, first_line, _ in chunks(file, lambda text: text.rfind("\n") + 1):
            for line, row in enumerate(text.split("\n"), first_line):
                if line <= header_line or not row.strip() or row.removeprefix(quote).startswith(("%", "xx")):
                    continue
                cells = [_unquoted(cell) for cell in row.split("\t")] if quote else row.split("\t")
                if len(cells) < 7:
                    file.warn(line, "this row has fewer than seven columns, so it is skipped. It may be cut off.")
                    continue
                if cells[0][:1].isalpha() or not (_LANGUAGE.fullmatch(cells[3]) and _LANGUAGE.fullmatch(cells[5])):
                    file.warn(line, "this row is skipped: column 1 must be its date, and 4 and 6 its languages.")
                    continue
                codes = _language(cells[3]), _language(cells[5])
                sides = sides_among(codes)
                if sides == codes or UNKNOWN in (*codes, file.languages.source, file.languages.target):
                    source, target = cells[4], cells[6]
                elif sides == codes[::-1]:
                    source, target = cells[6], cells[4]
                else:
                    continue
                date, author = date_number(cells[0]), cells[1]
                yield Segment(
                    _text(source), _text(target), line, provenance=provenance_by(author), date=date, author=author
                )
