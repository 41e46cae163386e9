"""Java's resource bundles, as `java.util.Properties.load` reads them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain, Edit, Filling
from transpot.files.formats.escaping import UNICODE_ESCAPE, Escaping, Fault, backslashed, is_at_start
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_format import ARGUMENT, MessageFormat, apostrophes_at
from transpot.files.keyed.messages import Message, MessageFile
from transpot.text.codes import CodedText

_CONTINUED = r"\\\r?\n[ \t\f]*"
_LINE = re.compile(
    rf"^[ \t\f]*+(?![#!])(?P<key>(?:[^\s=:\\]++|{_CONTINUED}|\\.)++)[ \t\f]*+[=:]?[ \t\f]*+"
    rf"(?P<text>(?:[^\\\r\n]++|{_CONTINUED}|\\.?)*+)",
    re.M,
)
_WRITTEN = str.maketrans({"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class _PropertiesEscaping(Escaping):
    escape_letters = "[tnrf]"

    def __init__(self, is_ascii: bool, source: str = "") -> None:
        """`source` is given, as its file writes it, if it has an argument."""
        self._is_ascii = is_ascii
        self._message_format = MessageFormat(source) if source else None
        self.pattern = re.compile(rf"{_CONTINUED}|{UNICODE_ESCAPE}|\\.?" + ("|'{4}|''" if source else ""))

    def unescape(self, match: re.Match[str]) -> str:
        if match[0][0] == "'":
            return "'" * max(len(match[0]) // apostrophes_at(match.string, match.start()), 1)
        return "" if "\n" in match[0] else backslashed(match[0])

    def escape(self, text: str, before: str) -> str:
        if self._message_format:
            text = self._message_format.escaped(text, before)
        text = text.translate(_WRITTEN)
        if self._is_ascii:
            text = re.sub(r"[^\x00-\x7f]+", _as_escapes, text)
        return "\\" + text if is_at_start(before) and text.startswith((" ", "=", ":")) else text

    def whole(self, text: CodedText, before: str) -> str:
        """A key may stand alone on its line."""
        separator = "" if before in "=: \t\f" else "="
        return separator + super().whole(text, before)

    def translating(self, source: str) -> Escaping:
        return _PropertiesEscaping(self._is_ascii, source) if ARGUMENT.search(source) else self

    def faults(self, written: str) -> Iterator[Fault]:
        for sign in re.finditer(r"\\[^u]|(\\)u(?![0-9a-fA-F]{4})", written) if "\\u" in written else ():
            if sign[1]:
                message = "Java wants four hex digits after \\u. Write a backslash as \\\\."
                yield Fault(sign.start(), message, sign.end(1), "\\\\")
        if self._message_format:
            yield from self._message_format.faults(written)


def _as_escapes(letters: re.Match[str]) -> str:
    return "\\u" + letters[0].encode("utf-16-be", "replace").hex(" ", 2).replace(" ", "\\u")


def _plain_escaping(text: str) -> _PropertiesEscaping:
    """A file that keeps to ASCII by escapes may be loaded as Latin-1."""
    is_ascii = text.isascii() and re.search(UNICODE_ESCAPE, text) is not None
    return _PropertiesEscaping(is_ascii)


class Properties(KeyedFormat):
    name = "Java .properties"
    suffixes = (".properties",)
    platform = Platform.JAVA
    always_bilingual = False

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        return (line.span() for line in _LINE.finditer(text))

    def added(self, text: str, source: MessageFile, by_key: Mapping[str, Filling], language: str) -> list[Edit]:
        plain = _plain_escaping(text)
        escaped = {}
        for key, filling in by_key.items():
            twin = source.by_key.get(key)
            escaping = plain.translating(source.written(twin)) if twin else plain
            escaped[key] = replace(filling, entry=replace(filling.entry, escaping=escaping))
        return super().added(text, source, escaped, language)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        plain = _plain_escaping(text)
        for line in _LINE.finditer(text):
            key = plain.text(text, [line.span("key")])
            yield Message(key, line.start(), [line.span("text")], plain.translating(line["text"]))
