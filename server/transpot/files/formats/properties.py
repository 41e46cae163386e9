"""Java's resource bundles, as `java.util.Properties.load` reads them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Complain, Filling
from transpot.files.core.escaping import UNICODE_ESCAPE, Escaping, Spans, backslashed, is_at_start
from transpot.files.core.file import File
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax, messages_of
from transpot.files.keyed.messages import Message
from transpot.segment import Platform
from transpot.text.codes import CodedText
from transpot.text.edits import Edit, Fault

# A text with such an argument goes through MessageFormat.
ARGUMENT = re.compile(r"\{\d+[,}]")
_CHOICE_SIGNS = re.compile(r"\{\d+\s*,\s*choice\s*,|[{}|]")
# Quoted braces that cannot be an argument.
_QUOTED_BRACES = r"'(?:\{(?!\d)|\})[^']*'"
_CONTINUED = r"\\\r?\n[ \t\f]*"
_LINE = re.compile(
    rf"^[ \t\f]*+(?![#!])(?P<key>(?:[^\s=:\\]++|{_CONTINUED}|\\.)++)[ \t\f]*+[=:]?[ \t\f]*+"
    rf"(?P<text>(?:[^\\\r\n]++|{_CONTINUED}|\\.?)*+)",
    re.M,
)
_WRITTEN = str.maketrans({"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class MessageFormat:
    """Serves the translations of one source."""

    def __init__(self, source: str) -> None:
        """`source` is as its file writes it. An argument that it quotes, as in `'{0}'`, stays quoted."""
        quoted = (re.escape(run[0]) for run in re.finditer(r"''|'(\{\d[^']*)'", source) if run[1])
        self._runs = "|".join([_QUOTED_BRACES, *quoted, "(?P<apostrophes>'+)"])
        self._source = source

    def escaped(self, text: str, before: str) -> str:
        """Repeats each apostrophe that is text. `before` is what precedes the text in its pattern."""
        whole = before + text

        def repeated(run: re.Match[str]) -> str:
            return run[0] * apostrophes_at(whole, len(before) + run.start()) if run["apostrophes"] else run[0]

        return re.sub(self._runs, repeated, text)

    def faults(self, written: str) -> Iterator[Fault]:
        """A source that has a single apostrophe itself may not be for MessageFormat at all."""
        if "'" in written and not any(self._too_few(self._source)):
            yield from self._too_few(written)

    def _too_few(self, written: str) -> Iterator[Fault]:
        for run in re.finditer(self._runs, written):
            needed = apostrophes_at(written, run.start())
            is_beside_a_quote = len(run[0]) > 1 and {"{", "}"} & {written[run.start() - 1], *written[run.end() :][:1]}
            if run["apostrophes"] and len(run[0]) % needed and not (is_beside_a_quote and needed == 2):
                fix = "'" * (len(run[0]) + -len(run[0]) % needed)
                message = f"MessageFormat drops a single apostrophe, and fills in nothing after it. Write {fix}."
                yield Fault(run.start(), message, run.end(), fix)


def apostrophes_at(pattern: str, offset: int) -> int:
    """Says how many stand for one. A branch of a choice that holds an argument is parsed twice, and needs four."""
    return 4 if "choice" in pattern and any(start <= offset < end for start, end in _reparsed(pattern)) else 2


@lru_cache(16)
def _reparsed(pattern: str) -> Spans:
    branches = []
    # By open brace: where the current branch of its choice starts, or -1 for a plain argument.
    starts: list[int] = []
    for sign in _CHOICE_SIGNS.finditer(pattern):
        if sign[0][0] == "{":
            starts.append(sign.end() if sign[0] != "{" else -1)
        elif starts:
            start = starts.pop()
            if start >= 0 and "{" in pattern[start : sign.start()]:
                branches.append((start, sign.start()))
            if sign[0] == "|":
                starts.append(sign.end() if start >= 0 else -1)
    return branches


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


class PropertiesSyntax(MessageSyntax):
    # After the last line of an entry.
    boundary = r"^(?<=^[ \t]*[^\s#!].*\n)(?<!\\\r?\n)"

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        # A file that keeps to ASCII by escapes may be loaded as Latin-1.
        self._is_ascii = head.isascii() and re.search(UNICODE_ESCAPE, head) is not None
        self._plain = _PropertiesEscaping(self._is_ascii)

    def state(self) -> str:
        return str(self._is_ascii)

    def spans(self, text: str) -> Iterable[tuple[int, int]]:
        return (line.span() for line in _LINE.finditer(text))

    def added(self, target: Parse, source: Parse, blocks: Sequence[Block], by_key: Mapping[str, Filling]) -> list[Edit]:
        escaped = {}
        for twin in (message for block in blocks for message in messages_of(block) if message.key in by_key):
            entry = replace(by_key[twin.key].entry, escaping=self._plain.translating(twin.written()))
            escaped[twin.key] = by_key[twin.key]._replace(entry=entry)
        return super().added(target, source, blocks, escaped)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        for line in _LINE.finditer(text):
            key = self._plain.text(text, [line.span("key")])
            yield Message(line.start(), [], [line.span("text")], self._plain.translating(line["text"]), key=key)


class Properties(KeyedFormat):
    name = "Java .properties"
    suffixes = (".properties",)
    reader = PropertiesSyntax
    platform = Platform.JAVA
    always_bilingual = False
