"""Java's resource bundles, as `java.util.Properties.load` reads them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain, Edit, Filling
from transpot.files.formats.escaping import UNICODE_ESCAPE, Escaping, backslashed, is_at_start
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, MessageFile
from transpot.text.codes import CodedText

_CONTINUED = r"\\\r?\n[ \t\f]*"
_LINE = re.compile(
    rf"^[ \t\f]*+(?![#!])(?P<key>(?:[^\s=:\\]++|{_CONTINUED}|\\.)++)[ \t\f]*+[=:]?[ \t\f]*+"
    rf"(?P<text>(?:[^\\\r\n]++|{_CONTINUED}|\\.?)*+)",
    re.M,
)
# A text with such an argument goes through MessageFormat, for which an apostrophe is written twice.
_ARGUMENT = re.compile(r"\{\d+[,}]")
_WRITTEN = str.maketrans({"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class _PropertiesEscaping(Escaping):
    def __init__(self, is_ascii: bool, has_arguments: bool, doubles_apostrophes: bool = False) -> None:
        self._doubles_apostrophes = doubles_apostrophes
        self._is_ascii = is_ascii
        self._has_arguments = has_arguments
        self.pattern = re.compile(rf"{_CONTINUED}|{UNICODE_ESCAPE}|\\.?" + ("|''" if has_arguments else ""))

    def unescape(self, match: re.Match[str]) -> str:
        if match[0] == "''":
            return "'"
        return "" if "\n" in match[0] else backslashed(match[0])

    def escape(self, text: str, before: str) -> str:
        text = text.translate(_WRITTEN)
        if self._has_arguments:
            text = text.replace("'", "''")
        if self._is_ascii:
            text = re.sub(r"[^\x00-\x7f]+", _as_escapes, text)
        return "\\" + text if is_at_start(before) and text.startswith((" ", "=", ":")) else text

    def whole(self, text: CodedText, before: str) -> str:
        """A key may stand alone on its line."""
        separator = "" if before in "=: \t\f" else "="
        return separator + super().whole(text, before)

    def translating(self, source: str) -> Escaping:
        """A source with a single apostrophe is not for MessageFormat, or quotes on purpose."""
        if not _ARGUMENT.search(source):
            return self
        return _PropertiesEscaping(self._is_ascii, True, doubles_apostrophes="'" not in source.replace("''", ""))

    def faults(self, written: str) -> Iterator[tuple[int, str]]:
        for apostrophe in re.finditer("''?", written) if self._doubles_apostrophes else ():
            if apostrophe[0] == "'":
                yield (
                    apostrophe.start(),
                    "MessageFormat drops a single apostrophe, and fills in nothing after it. Write ''.",
                )
                return


def _as_escapes(letters: re.Match[str]) -> str:
    return "\\u" + letters[0].encode("utf-16-be", "replace").hex(" ", 2).replace(" ", "\\u")


def _plain_escaping(text: str) -> _PropertiesEscaping:
    """A file that keeps to ASCII by escapes may be loaded as Latin-1."""
    is_ascii = text.isascii() and re.search(UNICODE_ESCAPE, text) is not None
    return _PropertiesEscaping(is_ascii, has_arguments=False)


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
            escaping = plain.translating(filling.entry.source_text(source.raw))
            escaped[key] = replace(filling, entry=replace(filling.entry, escaping=escaping))
        return super().added(text, source, escaped, language)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        plain = _plain_escaping(text)
        for line in _LINE.finditer(text):
            key = plain.text(text, [line.span("key")])
            yield Message(key, line.start(), [line.span("text")], plain.translating(line["text"]))
