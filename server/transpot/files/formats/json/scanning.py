"""The strings and objects of a JSON text, with places. Comments, trailing commas and half-typed text are borne."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, TypeAlias

from transpot.base.limits import XML_DEPTH
from transpot.files.core import expansion
from transpot.files.core.entries import Complain, PastLimit
from transpot.files.core.escaping import UNICODE_ESCAPE, Backslashes
from transpot.files.keyed.message_syntax import Container
from transpot.files.keyed.messages import KeyPath
from transpot.files.keyed.nesting import TOO_DEEP, path_cost
from transpot.results import Span
from transpot.text.edits import Fault

TOKENS = re.compile(r'"((?:[^"\\\r\n]++|\\.?)*+)("?)(\s*:)?|//.*|/\*(?s:.*?)(?:\*/|\Z)|([{}\[\],])')
_KEY = r'"(?:[^"\\\r\n]|\\.)*+"\s*:'
# What may follow a string, if a comma may be missing. After anything else, its closing quote was meant as text.
_SEQUEL = re.compile(rf'[ \t]*+(?:[\r\n}}\]/]|\Z|{_KEY}|,[ \t]*+(?:[-\r\n"{{}}\[\]/\d]|true|false|null|\Z))')
_ENDING = rf"[ \t]*+(?:[}}\]][ \t]*+)*+(?:,[ \t]*+{_KEY}|,?[ \t]*+(?:[\r\n]|/[/*]|\Z))"
# Such a string, up to the quote that ends it: in an object, and in an array.
_WITH_STRAY_QUOTES = re.compile(rf'"([^\r\n]{{0,2000}}?)"(?={_ENDING})')
_ITEM_WITH_STRAY_QUOTES = re.compile(rf'"([^\r\n]{{0,2000}}?)"(?={_ENDING}|[ \t]*,[ \t]*")')


class _JsonEscaping(Backslashes):
    # A backslash before any other character stands for itself.
    pattern = re.compile(rf'{UNICODE_ESCAPE}|\\["\\/bfnrt]')
    escapes = r'["\\/bfnrt]|u[0-9a-fA-F]{4}'

    def faults(self, written: str) -> Iterator[Fault]:
        yield from super().faults(written)
        for tab in re.finditer("\t", written):
            yield Fault(tab.start(), "JSON does not allow a tab inside a string. Write it as \\t.", tab.end(), "\\t")


JSON_ESCAPING = _JsonEscaping()


class JsonString(NamedTuple):
    # The keys that lead to it. In an array, the key is the number.
    keys: KeyPath
    # Where each of those keys is written.
    key_spans: tuple[Span, ...]
    span: Span
    is_closed: bool
    is_in_an_array: bool


# By open bracket: its last key, which is empty between two members, or in an array the number of its last item.
Stack: TypeAlias = tuple[str | int, ...]


@dataclass
class Scan:
    strings: list[JsonString] = field(default_factory=list)
    # The objects that lie in no array.
    containers: dict[KeyPath, Container] = field(default_factory=dict)
    complaints: list[Fault] = field(default_factory=list)
    # Where the text passes a limit, and which.
    limit: tuple[int, str] | None = None
    # The brackets that the text leaves open, and whether it ends with a comma.
    stack: Stack = ()
    ends_with_a_comma: bool = False

    def report(self, complain: Complain) -> None:
        """Tells what is wrong. It raises `PastLimit`, so it comes after the strings are taken."""
        for fault in self.complaints:
            complain(fault.start, fault.message)
        if self.limit:
            raise PastLimit(*self.limit)


def scanned(text: str, stack: Stack = ()) -> Scan:
    """Reads a part of a file, which starts inside the brackets of `stack`. Only the last of those may be an array's."""
    scan = Scan()
    keys = list(stack)
    key_spans = [(0, 0)] * len(keys)
    # By open bracket: its object, or None in an array.
    containers: list[Container | None] = [
        None if isinstance(key, int) else scan.containers.setdefault(tuple(map(str, keys[:depth])), Container())
        for depth, key in enumerate(keys)
    ]
    room = expansion.allowance(len(text))
    bare = cache(lambda: without_comments(text))
    at = 0
    while token := TOKENS.search(text, at):
        at = token.end()
        body, closing, colon, sign = token.groups()
        scan.ends_with_a_comma = sign == ","
        if sign in ("{", "["):
            containers.append(Container() if sign == "{" and all(containers[-1:]) else None)
            if container := containers[-1]:
                scan.containers[tuple(map(str, keys))] = container
            keys.append("" if sign == "{" else 0)
            key_spans.append(token.span())
            if len(keys) > XML_DEPTH:
                scan.limit = token.start(), TOO_DEEP
                return scan
        elif not keys:
            continue
        elif sign in ("}", "]"):
            del keys[-1], key_spans[-1]
            if container := containers.pop():
                container.end = _end_of_members(bare(), token.start())
        elif sign:
            keys[-1] = keys[-1] + 1 if isinstance(keys[-1], int) else ""
        elif colon:
            keys[-1] = key = JSON_ESCAPING.text(text, [token.span(1)]) if "\\" in body else body
            key_spans[-1] = token.span(1)
            if container := containers[-1]:
                container.keys.add(key)
        elif body is not None:
            pattern = _ITEM_WITH_STRAY_QUOTES if isinstance(keys[-1], int) else _WITH_STRAY_QUOTES
            is_doubtful = keys[-1] != "" and not (closing and _SEQUEL.match(text, at))
            if is_doubtful and (whole := pattern.match(text, token.start())):
                cause = "a quote or a backslash in this string is not escaped, so it is skipped."
                scan.complaints.append(Fault(whole.start(1), cause))
                token, at, closing = whole, whole.end(), ""
            elif not closing:
                cause = 'this string has no closing quote, so it is skipped. Add a " at its end.'
                scan.complaints.append(Fault(token.start(), cause))
            # A string where a key belongs is a key that is being typed.
            if keys[-1] != "":
                path = tuple(map(str, keys))
                room -= path_cost(path)
                if room < 0:
                    scan.limit = token.start(), expansion.TOO_MUCH
                    return scan
                scan.strings.append(
                    JsonString(path, tuple(key_spans), token.span(1), bool(closing), not containers[-1])
                )
    scan.stack = tuple(keys)
    return scan


def without_comments(text: str) -> str:
    """Puts spaces in their place. Browser extensions allow comments."""
    if "//" not in text and "/*" not in text:
        return text
    return TOKENS.sub(lambda token: " " * len(token[0]) if token[0][0] == "/" else token[0], text)


def _end_of_members(bare: str, end: int) -> int:
    """Finds it before any trailing comma."""
    while end and bare[end - 1] in " \t\r\n,":
        end -= 1
    return end
