"""Gettext's compiled catalogues (GNU gettext manual, "The Format of GNU MO Files"). A pair's line is its number."""

import struct
from collections.abc import Iterable, Iterator
from itertools import count

from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.naming import catalogue_languages
from transpot.files.formats.po.header import Header
from transpot.segment import Segment
from transpot.text.plurals import form_name

_ORDERS = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
_LAST_SEGMENT = 0xFFFFFFFF


class _Damaged(Exception):
    pass


class _Catalogue:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._order = _ORDERS.get(data[:4], "<")
        # Entries that overlap could make a small file yield without end.
        self._bytes_left = 4 * len(data)

    def messages(self) -> Iterator[tuple[bytes, bytes]]:
        revision, total, sources, targets = self._numbers(4, 4)
        for number in range(total):
            yield self._string(sources + 8 * number), self._string(targets + 8 * number)
        if revision & 0xFFFF:
            _, names, total, sources, targets = self._numbers(28, 5)
            for number in range(total):
                yield self._with_macros(sources + 4 * number, names), self._with_macros(targets + 4 * number, names)

    def _with_macros(self, pointer: int, names: int) -> bytes:
        """A system-dependent string, such as `%<PRIu64>`, is stored as fixed segments with macros between them."""
        (description,) = self._numbers(pointer, 1)
        (start,) = self._numbers(description, 1)
        pieces = []
        for at in count(description + 4, 8):
            length, macro = self._numbers(at, 2)
            pieces.append(self._bytes(start, length))
            start += length
            if macro == _LAST_SEGMENT:
                break
            name = self._string(names + 8 * macro).rstrip(b"\0")
            pieces.append(name if name == b"I" else b"<" + name + b">")
        return b"".join(pieces).removesuffix(b"\0")

    def _string(self, at: int) -> bytes:
        length, start = self._numbers(at, 2)
        return self._bytes(start, length)

    def _numbers(self, at: int, total: int) -> tuple[int, ...]:
        return struct.unpack(f"{self._order}{total}I", self._bytes(at, 4 * total))

    def _bytes(self, start: int, length: int) -> bytes:
        self._bytes_left -= length
        if self._bytes_left < 0 or start + length > len(self._data):
            raise _Damaged
        return self._data[start : start + length]


def _messages(file: File, data: bytes) -> Iterator[tuple[bytes, bytes]]:
    given = 0
    try:
        for message in _Catalogue(data).messages():
            yield message
            given += 1
    except _Damaged:
        file.warn(given + 1, "the file is damaged or cut off at this entry. Compile it again from its PO file.")


def _header(messages: Iterable[tuple[bytes, bytes]], encoding: str = "latin-1") -> Header:
    source, text = next(iter(messages), (b"", b""))
    return Header("" if source else text.decode(encoding, "replace"))


def _stated_language(file: File) -> str | None:
    return _header(_messages(file, file.read())).language()


def _translations(file: File) -> str:
    messages = _messages(File(file.path), file.read())
    return b"\n".join(target for source, target in messages if source).decode(errors="ignore")


class Mo(Format):
    name = "MO"
    suffixes = (".mo", ".gmo")
    compiled_from = ".po"

    def declared(self, file: File) -> Declared | None:
        data = file.read()
        if data[:4] not in _ORDERS:
            return None
        header = _header(_messages(File(file.path), data))
        return catalogue_languages(file, header.languages(), _stated_language, _translations)

    def pairs(self, file: File) -> Iterator[Segment]:
        messages = list(_messages(file, file.read()))
        plural_forms = _header(messages).plural_forms(file.languages.target)
        texts = b"\n".join(target for _, target in messages)
        encoding = "utf-8" if texts.isascii() else decoding.narrow_encoding(texts, texts, file)
        header = _header(messages, encoding)
        date = header.date()
        author = header.author()
        for number, message in enumerate(messages, 1):
            original, translation = (side.decode(encoding, "replace") for side in message)
            key, _, original = original.rpartition("\x04")
            sources = original.split("\0")
            is_plural = len(sources) > 1
            for place, target in enumerate(translation.split("\0")):
                form = form_name(plural_forms.names, place) if is_plural else ""
                for source in plural_forms.sources(place) if is_plural else [0]:
                    yield Segment(
                        sources[source],
                        target,
                        number,
                        key=key,
                        form=form,
                        has_context=bool(key),
                        date=date,
                        author=author,
                    )
