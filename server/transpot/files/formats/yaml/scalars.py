"""YAML's five ways to write a string (YAML 1.2, 7.3 and 8.1)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from transpot.files.core.escaping import Backslashes, Escaping, Spans, backslashed, is_at_start, trimmed
from transpot.text.codes import CodedText, Replacement
from transpot.text.edits import Fault

_FOLD = r"(?:(?<![ \t])[ \t]++)?\r?\n\s*"
# A tag or an anchor.
_PROPERTIES = re.compile(r"(?:[!&]\S*\s+)*")
# Numbers, Ruby's symbols, and true, false and null.
_NO_TEXT = re.compile(r"[-+]?[\d._]+|:\w+|~|true|false|null", re.I)
_ENDS_PLAIN = re.compile(r":(?=\s|$)|\s#|[\r\n\t]")
# What some reader takes for a number, a time, a date, a boolean, null or a merge key: YAML 1.1, 1.2 or Ruby's Psych.
_OTHER_TYPE = r"[-+._]*\d[\d\W_a-fotxz]*|[-+]?\.(?:inf|nan)|true|false|yes|no|on|off|y|n|null|~|<<|="
_NOT_PLAIN = re.compile(rf"[-?:,\[\]{{}}#&*!|>'\"%@`\s]|(?:{_OTHER_TYPE}|{_NO_TEXT.pattern})$", re.I)
# Characters that only an escape in double quotes can write.
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029]")
_NAMED = {"_": "\u00a0", "N": "\n", "L": "\n", "P": "\n", "0": "", "a": "", "e": "", "v": " "}


def _folded(space: str) -> str:
    return "\n" * (space.count("\n") - 1) or " "


class _DoubleQuoted(Backslashes):
    pattern = re.compile(rf"\\(x\w\w|U\w{{8}})|\\u[dD][89abAB]\w\w\\u\w{{4}}|\\u\w{{4}}|\\\r?\n[ \t]*|\\.|{_FOLD}")
    escapes = r'[0abtnvfre "/\\N_LP\t\r\n]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}'

    def escape(self, text: str, before: str) -> str:
        return _UNPRINTABLE.sub(lambda sign: f"\\u{ord(sign[0]):04x}", super().escape(text, before))

    def unescape(self, match: re.Match[str]) -> str:
        escape = match[0]
        if escape[0] != "\\":
            return _folded(escape)
        if "\n" in escape:
            return ""
        try:
            return chr(int(match[1][1:], 16)) if match[1] else _NAMED.get(escape[1:], backslashed(escape))
        except (ValueError, OverflowError):
            return escape


class _SingleQuoted(Escaping):
    pattern = re.compile(f"''|{_FOLD}")

    def unescape(self, match: re.Match[str]) -> str:
        return "'" if match[0] == "''" else _folded(match[0])

    def escape(self, text: str, before: str) -> str:
        return re.sub(r"\n+", lambda ends: ends[0] + "\n" + _DEEP_INDENT, text.replace("'", "''"))

    def faults(self, written: str) -> Iterator[Fault]:
        for sign in re.finditer("''?", written):
            if sign[0] == "'":
                yield Fault(sign.start(), "an apostrophe ends this string. Write it as ''.", sign.end(), "''")


@dataclass(frozen=True)
class _Plain(Escaping):
    # Whether it lies between brackets or braces, where a comma ends it.
    is_in_a_flow: bool = False
    # Whether the parser refuses it.
    is_damaged: bool = False

    pattern = re.compile(_FOLD)

    def unescape(self, match: re.Match[str]) -> str:
        return _folded(match[0])

    def escape(self, text: str, before: str) -> str:
        """A string can be quoted only as a whole. In the middle of one, the text stops where it would need quotes."""
        ending = _ENDS_PLAIN.search(text) or (re.search(r"[,\[\]{}]", text) if self.is_in_a_flow else None)
        if not is_at_start(before):
            return text[: ending.start()] if ending else text
        return _after(before, text, needs_quotes=bool(ending or _NOT_PLAIN.match(text) or _UNPRINTABLE.search(text)))

    def coded(self, raw: str, spans: Spans) -> CodedText:
        return super().coded(raw, trimmed(raw, spans))

    def whole(self, text: CodedText, before: str) -> str:
        return _after(before, text.text, needs_quotes=True) if text.text.endswith(" ") else super().whole(text, before)

    def faults(self, written: str) -> Iterator[Fault]:
        if self.is_damaged:
            yield Fault(
                0, "this text is not valid YAML without quotes. Put it in quotes.", len(written), quoted(written)
            )

    def typed(self, written: str, source: CodedText) -> Iterator[Replacement]:
        if self.is_damaged or re.fullmatch(_OTHER_TYPE, written.strip(), re.I):
            yield (0, len(written)), quoted(written.strip())


def quoted(text: str) -> str:
    return f'"{_DOUBLE_QUOTED.escape(text, "")}"'


def _after(before: str, text: str, needs_quotes: bool) -> str:
    written = quoted(text) if needs_quotes else text
    return " " + written if before == ":" else written


class _Block(Escaping):
    def __init__(self, indent: int, is_folded: bool) -> None:
        self._indent = indent
        self._is_folded = is_folded
        self.pattern = re.compile(_FOLD if is_folded else rf"\r?\n {{0,{indent}}}")

    def unescape(self, match: re.Match[str]) -> str:
        return _folded(match[0]) if self._is_folded else "\n"

    def escape(self, text: str, before: str) -> str:
        extra = "\n" if self._is_folded else ""
        return re.sub(r"\n+", lambda ends: ends[0] + extra + " " * self._indent, text)


# Deeper than any key that a further line of a quoted string may belong to.
_DEEP_INDENT = " " * 16
_DOUBLE_QUOTED = _DoubleQuoted()
_QUOTED = {'"': _DOUBLE_QUOTED, "'": _SingleQuoted()}


def scalar(
    text: str, start: int, end: int, style: str, value: str, is_in_a_flow: bool
) -> tuple[Spans, Escaping] | None:
    """Where the text of a scalar lies, and how it is written. None if it is no text."""
    start = _skipped(_PROPERTIES, text, start, end)
    if style in _QUOTED:
        return [(start + 1, end - 1)], _QUOTED[style]
    if style:
        first = _skipped(re.compile(r".*\s*"), text, start, end)
        indent = first - text.rfind("\n", 0, first) - 1
        return [(first, first + len(text[first:end].rstrip("\r\n")))], _Block(indent, style == ">")
    if _NO_TEXT.fullmatch(value):
        return None
    # Spaces at the end are where the next word is typed.
    end = _skipped(re.compile(r"(?:[ \t]+(?=[\r\n]|\Z))?"), text, end, len(text))
    return [(start if value else min(start + 1, end), end)], _Plain(is_in_a_flow)


def damaged_scalar(text: str, start: int, end: int) -> tuple[Spans, Escaping]:
    """As `scalar`, for one that the parser refuses since something was typed into it."""
    if end - start > 1 and text[start] == text[end - 1] and text[start] in _QUOTED:
        return [(start + 1, end - 1)], _QUOTED[text[start]]
    return [(start, end)], _Plain(is_damaged=True)


def _skipped(pattern: re.Pattern[str], text: str, start: int, end: int) -> int:
    match = pattern.match(text, start, end)
    return match.end() if match else start
