"""Wordfast memories: tab-separated rows of date, user, counter, then language and text for each side."""

import re
from collections.abc import Iterator
from functools import lru_cache

from transpot.files.formats import decoding
from transpot.files.formats.chunks import chunks
from transpot.files.formats.dates import date_number
from transpot.files.formats.interface import Declared, File, Format, Pair, provenance_by
from transpot.text.languages import UNKNOWN, normalized

_CODES = re.compile(r"&t[^\s;&]{1,8};|&'([0-9A-Fa-f]{2});")


def _text(cell: str) -> str:
    return _CODES.sub(lambda code: bytes.fromhex(code[1] or "").decode("cp1252", "replace"), cell)


def _language(cell: str) -> str:
    # Wordfast writes -01 for a language with no region.
    return normalized(cell.strip("% ").removesuffix("-01")) or UNKNOWN


class Wordfast(Format):
    name = "Wordfast"
    suffixes = (".txt",)

    def declared(self, file: File) -> Declared | None:
        header = decoding.head(file).partition("\n")[0].split("\t")
        if len(header) < 6 or not all(cell.startswith("%") for cell in header[:4]):
            return None
        return Declared(_language(header[3]), (_language(header[5]),))

    def pairs(self, file: File) -> Iterator[Pair]:
        sides_among = lru_cache(file.sides_among)
        for text, first_line, _ in chunks(file, lambda text: text.rfind("\n") + 1):
            for line, row in enumerate(text.split("\n"), first_line):
                if not row.strip() or row.startswith(("%", "xx")):
                    continue
                cells = row.split("\t")
                if len(cells) < 7:
                    file.warn(line, "this row has fewer than seven columns, so it is skipped. It may be cut off.")
                    continue
                codes = _language(cells[3]), _language(cells[5])
                sides = sides_among(codes)
                if sides == codes or UNKNOWN in (*codes, file.languages.source, file.languages.target):
                    source, target = cells[4], cells[6]
                elif sides == codes[::-1]:
                    source, target = cells[6], cells[4]
                else:
                    continue
                pair = Pair(_text(source), _text(target), line, date=date_number(cells[0]), author=cells[1])
                pair.provenance = provenance_by(pair.author)
                yield pair
