"""Fluent. A value, an attribute and each variant of a text that is one selection are messages of their own."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain, PastLimit
from transpot.files.formats.escaping import Escaping, backslashed
from transpot.files.formats.interface import State
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, within_limit
from transpot.text.codes import CodedText

# An entry runs to the next line that starts with a name or a comment.
_ENTRY = re.compile(r"^(?P<head>(?P<name>-?[A-Za-z][\w-]*) *= *).*(?:\n(?![A-Za-z#-]).*)*", re.M)
_STRAY_LINE = re.compile(r"^(?!-?[A-Za-z][\w-]* *=)[A-Za-z-]", re.M)
_EMPTY_LINE = re.compile(r"^[ \t]+(?:\.[\w-]+ *=|\*?\[[^\]\n]*\]) *(?=\r?$)", re.M)
_PLACEABLE = r"\{ *(?:[$-]?[A-Za-z][\w.-]*(?:\([^(){}]*\))?|\d+) *\}"
_INDENT = " " * 8


class _FluentEscaping(Escaping):
    pattern = re.compile(r'\r?\n *|\{ *"((?:[^"\\\n]|\\.)*)" *\}')

    def unescape(self, match: re.Match[str]) -> str:
        if match[1] is None:
            return "\n"
        return re.sub(r"\\u[0-9a-fA-F]{4}|\\.", lambda escape: backslashed(escape[0]), match[1])

    def escape(self, text: str, before: str) -> str:
        """Placeables and whole selections stay. Any other brace is text, as is a sign that would open a variant."""
        is_selection = "->" in text and "*[" in text and text.count("{") == text.count("}")
        if not is_selection:
            signs = re.compile(rf"({_PLACEABLE})|[{{}}]|(?<=\n)[\[*. ]")
            text = signs.sub(lambda sign: sign[1] or f'{{"{sign[0]}"}}', text)
        return re.sub(r"\n(?!\n)", "\n" + _INDENT, text)

    def whole(self, text: CodedText, before: str) -> str:
        """White space at either end counts only as a literal."""
        start, end = text.core()
        return _literal(text.text[:start]) + self.escape(text.text[start:end], before) + _literal(text.text[end:])


def _literal(space: str) -> str:
    escapes = "".join(sign if sign == " " else f"\\u{ord(sign):04X}" for sign in space)
    return f'{{"{escapes}"}}' if space else ""


_ESCAPING = _FluentEscaping()


class Fluent(KeyedFormat):
    name = "Fluent"
    suffixes = (".ftl",)
    platform = Platform.FLUENT

    def recognizes(self, head: str) -> bool:
        """FreeMarker's templates have the same extension."""
        return re.search(r"^\s*<#\w", head, re.M) is None

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        return ((entry.start(), entry.start() + len(entry[0].rstrip("\r\n"))) for entry in _ENTRY.finditer(text))

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        for line in _STRAY_LINE.finditer(text):
            complain(
                line.start(), "this line is neither a message nor a comment, so it is skipped. Write: name = text."
            )
        for entry in _ENTRY.finditer(text):
            origin = entry.start()
            try:
                messages, fault = _parsed(entry[0].rstrip("\r\n"), entry["name"], len(entry["head"]))
            except PastLimit as limit:
                return complain(origin + limit.offset, str(limit))
            if fault:
                complain(origin, f"this message is not valid Fluent ({fault}), so it is skipped.")
            for message in messages:
                spans = [(origin + start, origin + end) for start, end in message.spans]
                yield replace(message, start=origin + message.start, spans=spans)


@lru_cache(20_000)
def _parsed(entry: str, name: str, head: int) -> tuple[list[Message], str]:
    """The messages of one entry, or what is wrong with it. The parser is slow, and an edit changes one entry."""
    from fluent.syntax import FluentParser, ast

    if not entry[head:].strip():
        return [Message(name, 0, [(head, head)], _ESCAPING)], ""
    # The parser refuses an attribute or a variant that has no text yet, so a letter stands in for the space before it.
    vacant = {line.end() for line in _EMPTY_LINE.finditer(entry) if line[0].endswith(" ") and not _goes_on(entry, line)}
    filled = "".join("x" if at + 1 in vacant else character for at, character in enumerate(entry)) if vacant else entry
    try:
        node = FluentParser().parse_entry(filled)
    except RecursionError:
        return [], "it is nested too deeply"
    if not isinstance(node, ast.Message | ast.Term):
        half_typed = Message(name, 0, [(head, len(entry.rstrip()))], _ESCAPING, State.UNFINISHED)
        return [half_typed], str(node.annotations[0].message) if isinstance(node, ast.Junk) else ""
    attributes = ((f"{name}.{a.id.name}", _start(a), a.value) for a in node.attributes)
    patterns = (pattern for pattern in chain([(name, 0, node.value)], attributes) if pattern[2])
    messages = list(within_limit(entry, (message for pattern in patterns for message in _of_pattern(entry, *pattern))))
    for message in messages:
        if message.spans[0][0] + 1 in vacant:
            message.spans = [(message.spans[0][1], message.spans[0][1])]
    return messages, ""


def _goes_on(entry: str, line: re.Match[str]) -> bool:
    return re.compile(r"\s*[^\s.*\[}]").match(entry, line.end()) is not None


def _start(node: Any) -> int:
    return int(node.span.start)


def _of_pattern(entry: str, key: str, start: int, pattern: Any) -> Iterator[Message]:
    expression = getattr(pattern.elements[0], "expression", None) if len(pattern.elements) == 1 else None
    if variants := getattr(expression, "variants", None):
        chooser = pattern.elements[0].expression.selector.span
        selector = entry[chooser.start : chooser.end]
        # The default comes last, where it stands in for any form that a twin lacks.
        for variant in sorted(variants, key=lambda variant: variant.default):
            form = getattr(variant.key, "name", None) or variant.key.value
            for message in _of_pattern(entry, f"{key}[{form}]", _start(variant), variant.value):
                yield replace(message, selector=message.selector or selector)
        return
    raw = entry[pattern.span.start : pattern.span.end]
    first = pattern.span.end - len(raw.lstrip())
    yield Message(key, start, [(first, first + len(re.sub(r"[\r\n]\s*\Z", "", raw.lstrip())))], _ESCAPING)
