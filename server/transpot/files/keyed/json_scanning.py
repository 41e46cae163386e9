"""The strings of a JSON text, with their keys and places. Comments, trailing commas and half-typed text are borne."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from transpot.base.limits import XML_DEPTH
from transpot.files.formats import expansion
from transpot.files.formats.entries import Complain
from transpot.files.formats.escaping import UNICODE_ESCAPE, Backslashes, Fault

TOKENS = re.compile(r'"((?:[^"\\\r\n]++|\\.?)*+)("?)(\s*:)?|//.*|/\*(?s:.*?)(?:\*/|\Z)|([{}\[\],])')
TOO_DEEP = f"this is nested deeper than the limit of {XML_DEPTH} levels. Flatten it."
_KEY = r'"(?:[^"\\\r\n]|\\.)*+"\s*:'
# What may follow a string, if a comma may be missing. After anything else, its closing quote was meant as text.
_SEQUEL = re.compile(rf'[ \t]*+(?:[\r\n}}\]/]|\Z|{_KEY}|,[ \t]*+(?:[-\r\n"{{}}\[\]/\d]|true|false|null|\Z))')
_ENDING = rf"[ \t]*+(?:[}}\]][ \t]*+)*+(?:,[ \t]*+{_KEY}|,?[ \t]*+(?:[\r\n]|/[/*]|\Z))"
# Such a string, up to the quote that ends it: in an object, and in an array.
_WITH_STRAY_QUOTES = re.compile(rf'"([^\r\n]{{0,2000}}?)"(?={_ENDING})')
_ITEM_WITH_STRAY_QUOTES = re.compile(rf'"([^\r\n]{{0,2000}}?)"(?={_ENDING}|[ \t]*,[ \t]*")')
# A key takes memory, however short it is.
_LEVEL_COST = 32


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
    keys: tuple[str, ...]
    # Where each of those keys is written.
    key_spans: tuple[tuple[int, int], ...]
    span: tuple[int, int]
    is_closed: bool

    def is_in_an_array(self, text: str) -> bool:
        return any(text[start:end] == "[" for start, end in self.key_spans)


def path_cost(path: tuple[str, ...]) -> int:
    """In characters of a file's allowance."""
    return len("".join(path)) + _LEVEL_COST * len(path)


def strings(text: str, complain: Complain, is_whole: bool = True) -> Iterator[JsonString]:
    """A text that is not a whole file may leave brackets open."""
    keys: list[str | int] = []
    key_spans: list[tuple[int, int]] = []
    room = expansion.allowance(len(text))
    at = 0
    while token := TOKENS.search(text, at):
        at = token.end()
        body, closing, colon, sign = token.groups()
        if sign in ("{", "["):
            keys.append("" if sign == "{" else 0)
            key_spans.append(token.span())
            if len(keys) > XML_DEPTH:
                return complain(token.start(), TOO_DEEP)
        elif not keys:
            continue
        elif sign in ("}", "]"):
            keys.pop()
            key_spans.pop()
        elif sign:
            keys[-1] = keys[-1] + 1 if isinstance(keys[-1], int) else ""
        elif colon:
            keys[-1] = JSON_ESCAPING.text(text, [token.span(1)]) if "\\" in body else body
            key_spans[-1] = token.span(1)
        elif body is not None:
            pattern = _ITEM_WITH_STRAY_QUOTES if isinstance(keys[-1], int) else _WITH_STRAY_QUOTES
            is_doubtful = keys[-1] != "" and not (closing and _SEQUEL.match(text, at))
            if is_doubtful and (whole := pattern.match(text, token.start())):
                complain(whole.start(1), "a quote or a backslash in this string is not escaped, so it is skipped.")
                token = whole
                at = whole.end()
                closing = ""
            elif not closing:
                complain(token.start(), 'this string has no closing quote, so it is skipped. Add a " at its end.')
            # A string where a key belongs is a key that is being typed.
            if keys[-1] != "":
                path = tuple(map(str, keys))
                room -= path_cost(path)
                if room < 0:
                    return complain(token.start(), expansion.TOO_MUCH)
                yield JsonString(path, tuple(key_spans), token.span(1), bool(closing))
    if keys and is_whole:
        complain(len(text.rstrip()), "the file ends before its brackets close. It may have been cut off.")
