"""How a segment's text is written in a file."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TypeAlias

from transpot.text.codes import CodedText, Replacement
from transpot.text.edits import Fault

# Where a segment's raw text lies: one stretch, or several that are to be joined. End exclusive.
Spans: TypeAlias = list[tuple[int, int]]

# A surrogate pair is one escape.
UNICODE_ESCAPE = r"\\[uU][dD][89abAB][0-9a-fA-F]{2}\\[uU][dD][c-fC-F][0-9a-fA-F]{2}|\\[uU][0-9a-fA-F]{4}"
STRAY_QUOTE = 'a quote inside this string is not escaped. Write it as \\".'
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r", "f": " ", "b": ""}
_WITH_BACKSLASHES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class Escaping(ABC):
    # For a format that silently drops a backslash before any other letter: those that make an escape, as a pattern.
    escape_letters = ""
    # Matches what does not stand for itself inside a segment.
    pattern: re.Pattern[str]

    @abstractmethod
    def unescape(self, match: re.Match[str]) -> str:
        """What a match of `pattern` stands for."""

    @abstractmethod
    def escape(self, text: str, before: str) -> str:
        """Text as it must be written after `before`: its segment's opening delimiter and raw text so far."""

    def text(self, raw: str, spans: Spans) -> str:
        if len(spans) == 1:
            return self.pattern.sub(self.unescape, raw[spans[0][0] : spans[0][1]])
        return "".join([self.pattern.sub(self.unescape, raw[start:end]) for start, end in spans])

    def most_characters(self, raw: str, spans: Spans) -> int:
        """How long `text` may be."""
        return sum([end - start for start, end in spans])

    def may_have_codes(self, raw: str, spans: Spans) -> bool:
        """A quick test that spares most segments `coded`."""
        return False

    def coded(self, raw: str, spans: Spans) -> CodedText:
        """With the inline markup that `text` leaves out, and without white space at its ends that is mere layout."""
        return CodedText(self.text(raw, spans))

    def whole(self, text: CodedText, before: str) -> str:
        """A whole segment as it must be written after its opening delimiter, so that `coded` gives it back."""
        return text.written(lambda piece, written: self.escape(piece, before + written))

    def faults(self, written: str) -> Iterator[Fault]:
        """Finds what we can read in a stretch of a segment, and the format's own tools refuse."""
        return iter(())

    def typed(self, written: str, source: CodedText) -> Iterator[Replacement]:
        """Escapes what a translator has typed as text, and the format would refuse or read as something else."""
        fixes = {(fault.start, fault.end): fault.fix for fault in self.faults(written) if fault.fix is not None}
        if self.escape_letters:
            signs = re.finditer(rf"\\(?:{self.escape_letters}|[uU][0-9a-fA-F]{{4}}|[^\w])|(\\)", written)
            fixes |= {sign.span(): "\\\\" for sign in signs if sign[1]}
        return iter(fixes.items())

    def translating(self, source: str) -> "Escaping":
        """Gives the escaping for a translation of a source, which comes as its file writes it."""
        return self


class Backslashes(Escaping):
    """A string in double quotes, as C and its heirs write it."""

    pattern = re.compile(rf"{UNICODE_ESCAPE}|\\.")
    # What may follow a backslash, as a pattern.
    escapes = r"[\s\S]"

    def unescape(self, match: re.Match[str]) -> str:
        return backslashed(match[0])

    def escape(self, text: str, before: str) -> str:
        return text.translate(_WITH_BACKSLASHES)

    def faults(self, written: str) -> Iterator[Fault]:
        if '"' not in written and "\\" not in written:
            return
        for sign in re.finditer(rf'\\(?:{self.escapes})|(["\\])', written):
            if sign[1] == '"':
                yield Fault(sign.start(), STRAY_QUOTE, sign.end(), '\\"')
            elif sign[1]:
                message = (
                    f"this format has no escape {written[sign.start() : sign.end() + 1]}. Write a backslash as \\\\."
                )
                yield Fault(sign.start(), message, sign.end(), "\\\\")


def backslashed(escape: str) -> str:
    """What a backslash and one character stand for, or a match of `UNICODE_ESCAPE`."""
    if len(escape) <= 2:
        return _CONTROLS.get(escape[1:], escape[1:])
    return bytes.fromhex(re.sub(r"\\[uU]", "", escape)).decode("utf-16-be", "ignore")


def trimmed(raw: str, spans: Spans) -> Spans:
    """Without the white space that is written at a segment's ends."""
    if len(spans) != 1:
        return spans
    start, end = spans[0]
    end = start + len(raw[start:end].rstrip(" \t\r\n"))
    return [(end - len(raw[start:end].lstrip(" \t\r\n")), end)]


def is_at_start(before: str) -> bool:
    """Whether nothing but the opening delimiter precedes. See `Escaping.escape`."""
    return len(before) <= 1
