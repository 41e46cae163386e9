"""Gettext's compiled catalogues (GNU gettext manual, "The Format of GNU MO Files"). A pair's line is its number."""

import struct
from collections.abc import Iterator

from transpot.files.formats import decoding
from transpot.files.formats.interface import Declared, File, Format, Pair
from transpot.files.formats.po import header_languages

_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}


def _messages(file: File, data: bytes) -> Iterator[tuple[bytes, bytes]]:
    order = _ORDERS.get(data[:4], "<")
    given = 0
    count, *tables = struct.unpack_from(f"{order}3I", data.ljust(20), 8)
    for number in range(count):
        places = [data[table + 8 * number : table + 8 * number + 8].ljust(8, b"\xff") for table in tables]
        stretches = [struct.unpack(f"{order}2I", place) for place in places]
        given += sum(length for length, _ in stretches)
        # Entries that overlap could make a small file yield without end.
        if given > 4 * len(data) or any(start + length > len(data) for length, start in stretches):
            file.warn(number + 1, "the file is damaged or cut off at this entry. Compile it again from its PO file.")
            return
        source, target = (data[start : start + length] for length, start in stretches)
        yield source, target


class Mo(Format):
    name = "MO"
    suffixes = (".mo", ".gmo")

    def declared(self, file: File) -> Declared | None:
        data = file.read()
        if data[:4] not in _ORDERS:
            return None
        source, header = next(_messages(File(file.path), data), (b"", b""))
        return header_languages("" if source else header.decode("latin-1"), file)

    def pairs(self, file: File) -> Iterator[Pair]:
        messages = list(_messages(file, file.read()))
        texts = b"\n".join(target for _, target in messages)
        encoding = "utf-8" if texts.isascii() else decoding.narrow_encoding(texts, texts, file)
        for number, message in enumerate(messages, 1):
            sources, targets = (side.decode(encoding, "replace").rpartition("\x04")[2].split("\0") for side in message)
            for form, target in enumerate(targets):
                yield Pair(sources[-1 if form else 0], target, number)
