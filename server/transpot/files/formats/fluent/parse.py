"""Fluent. A value and an attribute are messages of their own, and so is each way through their selections.

Text that stands around a selection is a part of each of its variants, so that a translator sees whole sentences.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from transpot.base.limits import MESSAGE_BRANCHES
from transpot.files.core import expansion
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Complain, EntryState, Filling, PastLimit
from transpot.files.core.escaping import Spans
from transpot.files.formats.fluent.patterns import (
    STEP,
    STRAY_BRACES,
    Branch,
    FluentEscaping,
    SharedText,
    StrayBraces,
    pattern_of,
)
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import Container, MessageSyntax, appended, containers_of, messages_of
from transpot.files.keyed.messages import KeyPath, Message, without_forms
from transpot.segment import Platform
from transpot.text import plurals
from transpot.text.edits import Edit
from transpot.text.rope import Rope

# An entry runs to the next line that starts with a name or a comment.
_ENTRY = re.compile(r"^(?P<head>(?P<name>-?[A-Za-z][\w-]*) *= *).*(?:\n(?![A-Za-z#-]).*)*", re.M)
# A name with no value, or a value under what is no name. A line inside braces needs no indent.
_STRAY_LINE = re.compile(r"""^(?:(?!-?[A-Za-z][\w-]* *=)[A-Za-z-]|[^\s\ufeff#A-Za-z{}.\[*$"-][^\s=]* *=)""", re.M)
# A value, an attribute or a variant that has no text yet.
_EMPTY_LINE = re.compile(
    r"^(?:-?[A-Za-z][\w-]* *= +| +(?:\.[\w-]+ *=|\*?\[[^\]\n]*\]) *)(?=\r?$)(?!\s*[^\s.*\[}])",
    re.M,
)
_ESCAPING = FluentEscaping()


class FluentSyntax(MessageSyntax):
    # A comment stays with the message below it.
    boundary = r"^(?=[A-Za-z#-])(?<!^#.*\n)"

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        for line in _STRAY_LINE.finditer(text):
            complain(
                line.start(), "this line is neither a message nor a comment, so it is skipped. Write: name = text."
            )
        containers: dict[KeyPath, Container] = {}
        self.containers = containers
        for entry in _ENTRY.finditer(text):
            origin = entry.start()
            value, end = (origin + len(part.rstrip()) for part in (entry["head"], entry[0]))
            containers[entry["name"],] = Container(end, start=value)
            try:
                messages, fault = _parsed(entry[0].rstrip("\r\n"), entry["name"], len(entry["head"]))
            except PastLimit as limit:
                raise PastLimit(origin + limit.offset, str(limit)) from None
            if fault:
                complain(origin + fault[0], f"this message is not valid Fluent ({fault[1]}), so it is skipped.")
            yield from (copy(message).moved(origin) for message in messages)

    def added(self, target: Parse, source: Parse, blocks: Sequence[Block], by_key: Mapping[str, Filling]) -> list[Edit]:
        """A new message comes whole or not at all: a program does not look elsewhere for the rest of it."""
        patterns: dict[str, list[Message]] = defaultdict(list)
        for message in (message for block in blocks for message in messages_of(block)):
            patterns[without_forms(message.key)].append(message)
        present = containers_of(target, {(key.partition(".")[0],) for key in patterns})
        texts = {key: _ESCAPING.whole(filling.text, "") for key, filling in by_key.items() if filling.text}
        if not any(texts.values()):
            key = without_forms(next(iter(by_key)))
            empty = _for_language([_branch(message, "") for message in patterns[key]], self.file.languages.target)
            return _with_patterns(target.text, present, {key: empty})
        unfilled = {key for key, messages in patterns.items() if any(one.key not in texts for one in messages)}
        incomplete = {key.partition(".")[0] for key in unfilled} - {name for (name,) in present}
        translated = {
            key: [_branch(message, texts[message.key]) for message in messages]
            for key, messages in patterns.items()
            if key not in unfilled and key.partition(".")[0] not in incomplete
        }
        return _with_patterns(target.text, present, translated)


class Fluent(KeyedFormat):
    name = "Fluent"
    suffixes = (".ftl",)
    reader = FluentSyntax
    platform = Platform.FLUENT

    def recognizes(self, head: str) -> bool:
        """FreeMarker's templates have the same extension."""
        return re.search(r"^\s*<#\w", head, re.M) is None


def _branch(message: Message, written: str) -> Branch:
    return Branch(tuple(re.findall(r"\[([^\[\]]*)\]", message.key)), message.selectors, written)


def _for_language(branches: list[Branch], language: str, depth: int = 0) -> list[Branch]:
    """Gives each selection by a number the forms of a language, in place of the source's."""
    if len(branches[0].forms) == depth:
        return branches
    by_form: dict[str, list[Branch]] = defaultdict(list)
    for branch in branches:
        by_form[branch.forms[depth]].append(branch)
    *forms, default = by_form
    if default == "other" and "one" in forms:
        is_ordinal = "ordinal" in branches[0].selectors[depth]
        needed = plurals.all_categories(language, True) if is_ordinal else plurals.categories(language)
        forms = [form for form in forms if form not in plurals.CATEGORIES] + [one for one in needed if one != default]
    return [
        replace(branch, forms=(*branch.forms[:depth], form, *branch.forms[depth + 1 :]))
        for form in (*forms, default)
        for branch in _for_language(by_form.get(form) or by_form[default], language, depth + 1)
    ]


def _with_patterns(
    text: Rope, present: Mapping[KeyPath, Container], patterns: Mapping[str, Sequence[Branch]]
) -> list[Edit]:
    """Adds values and attributes, by key: to their messages where the file has those, and else at its end."""
    edits = []
    new: dict[str, str] = {}
    for key, branches in patterns.items():
        name, _, attribute = key.partition(".")
        indent = STEP * (2 if attribute else 1)
        written = (f"\n{indent}" if branches[0].forms else " ") + pattern_of(branches, indent)
        written = f"\n{STEP}.{attribute} ={written}" if attribute else written
        if entry := present.get((name,)):
            at = entry.end if attribute else entry.start
            edits.append(Edit(at, at, written))
        else:
            new[name] = new.get(name, f"{name} =") + written
    return edits + appended(text, len(text), list(new.values()))


@lru_cache(20_000)
def _parsed(entry: str, name: str, head: int) -> tuple[list[Message], tuple[int, str] | None]:
    """The messages of one entry, and what is wrong with it where. The parser is slow, and an edit changes one entry."""
    from fluent.syntax import FluentParser, ast

    if not entry[head:].strip():
        return [Message(0, [], [(head, head)], _ESCAPING, key=name)], None
    # The parser refuses a pattern that has no text yet, so a letter stands in. Its line gives up a space for that.
    vacant = {line.end() for line in _EMPTY_LINE.finditer(entry)}
    readable = _EMPTY_LINE.sub(lambda line: (line[0][:-1] if line[0][-1] == " " else line[0][1:]) + "x", entry)
    strays: list[int] = []
    try:
        node = FluentParser().parse_entry(readable)
        fault = (0, str(node.annotations[0].message)) if isinstance(node, ast.Junk) else None
        if fault and (strays := [sign.start() for sign in STRAY_BRACES.finditer(readable) if sign["stray"]]):
            node = FluentParser().parse_entry(
                STRAY_BRACES.sub(lambda sign: "x" if sign["stray"] else sign[0], readable)
            )
    except RecursionError:
        return [], (0, "it is nested too deeply")
    if not isinstance(node, ast.Message | ast.Term):
        return [Message(0, [], [(head, len(entry.rstrip()))], _ESCAPING, EntryState.UNFINISHED, key=name)], fault
    attributes = ((f"{name}.{one.id.name}", int(one.span.start), one.value) for one in node.attributes)  # type: ignore[union-attr]
    patterns = (pattern for pattern in chain([(name, 0, node.value)], attributes) if pattern[2])
    try:
        messages = list(
            _within_limit(entry, (one for pattern in patterns for one in _messages(entry, vacant, *pattern)))
        )
    except _TooManyBranches:
        return [], (0, f"it has more than the limit of {MESSAGE_BRANCHES} ways through its selections")
    for message in messages if strays else ():
        if any(start <= stray < end for start, end in message.target for stray in strays):
            message.state = EntryState.UNFINISHED
            message.escaping = StrayBraces()
    return messages, fault and (strays[0], fault[1])


def _within_limit(entry: str, messages: Iterable[Message]) -> Iterator[Message]:
    room = expansion.allowance(len(entry))
    for message in messages:
        room -= message.most_characters(entry)
        if room < 0:
            raise PastLimit(message.start, expansion.TOO_MUCH)
        yield message


class _TooManyBranches(Exception):
    pass


class _Way(NamedTuple):
    """One way through a pattern."""

    forms: tuple[str, ...]
    selectors: tuple[str, ...]
    spans: Spans
    # Where its last variant starts, and the span of that variant's text.
    start: int
    own: tuple[int, int]


def _messages(entry: str, vacant: set[int], key: str, start: int, pattern: Any) -> Iterator[Message]:
    ways = _ways(entry, vacant, pattern, start)
    branches = [Branch(way.forms, way.selectors, "".join(entry[slice(*span)] for span in way.spans)) for way in ways]
    for number, way in enumerate(ways):
        message = Message(way.start, [], [way.own], _ESCAPING, key=key + "".join(f"[{form}]" for form in way.forms))
        message.selectors = way.selectors
        if any(first < last for first, last in way.spans if (first, last) != way.own):
            place = way.spans.index(way.own)
            opening = entry[way.spans[0][0] : way.own[0]]
            closing = entry[way.own[1] : way.spans[-1][1]]
            head, tail = (_ESCAPING.text(entry, spans) for spans in (way.spans[:place], way.spans[place + 1 :]))
            message.escaping = SharedText(branches, number, (opening, closing, head, tail))
            message.target = way.spans
            message.own = way.own
            message.state = EntryState.UNFINISHED if way.own[0] == way.own[1] else EntryState.DONE
        yield message


def _ways(entry: str, vacant: set[int], pattern: Any, start: int) -> list[_Way]:
    """Each has a span at either end of the pattern, which may be empty."""
    raw = entry[pattern.span.start : pattern.span.end]
    at = pattern.span.end - len(raw.lstrip())
    end = at + len(re.sub(r"[\r\n]\s*\Z", "", raw.lstrip()))
    if pattern.span.start + 1 in vacant:
        at = end = pattern.span.start + 1
    ways = [_Way((), (), [], start, (at, end))]
    for element in pattern.elements:
        if not hasattr(getattr(element, "expression", None), "variants"):
            continue
        chooser = element.expression.selector.span
        selector = entry[chooser.start : chooser.end]
        # The default comes last, where it stands in for any form that a twin lacks.
        inner = [
            way._replace(forms=(getattr(variant.key, "name", None) or variant.key.value, *way.forms))
            for variant in sorted(element.expression.variants, key=lambda variant: variant.default)
            for way in _ways(entry, vacant, variant.value, variant.span.start)
        ]
        if len(ways) * len(inner) > MESSAGE_BRANCHES:
            raise _TooManyBranches
        ways = [
            way._replace(
                forms=outer.forms + way.forms,
                selectors=(*outer.selectors, selector, *way.selectors),
                spans=[*outer.spans, (at, element.span.start), *way.spans],
            )
            for outer in ways
            for way in inner
        ]
        at = element.span.end
    return [way._replace(spans=[*way.spans, (at, max(at, end))]) for way in ways]
