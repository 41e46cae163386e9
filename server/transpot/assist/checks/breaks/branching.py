"""Reads ICU's messages with their branches, and Fluent's placeables."""

import re
from typing import Any

from transpot.assist.checks.breaks.parsed_text import Argument, Choice, Malformed, Pattern
from transpot.results import Span

ICU_HEAD = re.compile(r"\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,")
_ICU_KINDS = {"number": "number", "spellout": "number", "ordinal": "number", "duration": "number"}
_ICU_KINDS |= {"date": "date", "time": "date"}
_POSITION = re.compile(r" at position (\d+)")
_FLUENT_PLACEABLE = re.compile(r"\{\s*+[$-]?[A-Za-z][\w.-]*+\s*+(?:\([^{}]{0,500}\)\s*+)?\}")


def of_icu(text: str) -> Pattern:
    """An apostrophe before a brace quotes it. Raises `Malformed`."""
    from pyicumessageformat import Parser

    try:
        nodes = Parser({"include_indices": True, "require_other": False}).parse(text)
    except (SyntaxError, ValueError) as error:
        position = _POSITION.search(str(error))
        start = min(int(position[1]), len(text) - 1) if position else 0
        cause = _POSITION.sub("", str(error)).replace('"<EOF>"', "the end")
        raise Malformed(f"This is no valid ICU message. {cause}.", (start, start + 1)) from None
    return _icu_pattern(text, nodes, None)


def of_flutter(text: str) -> Pattern:
    """By default, an apostrophe is text there."""
    return of_icu(text.replace("'", "’"))


def _icu_pattern(text: str, nodes: list[Any], span: Span | None) -> Pattern:
    pattern = Pattern(span=span)
    for node in (node for node in nodes if isinstance(node, dict)):
        start = node["start"]
        kind: str = node.get("type", "")
        if "options" not in node:
            kind = "" if node.get("hash") else _ICU_KINDS.get(kind, kind)
            pattern.arguments.append(Argument(text[start : node["end"]], (start, node["end"]), node["name"], kind))
            continue
        chooser = Argument(f"{{{node['name']}}}", (start, text.index(",", start)), node["name"])
        branches = {}
        for selector, branch in node["options"].items():
            head = re.compile(rf"(?<=[\s,}}\d]){re.escape(selector)}(?=\s*\{{)").search(text, start, node["end"])
            branches[selector] = _icu_pattern(text, branch, head.span() if head else chooser.span)
        pattern.choices.append(Choice(chooser, kind != "select", branches, kind == "selectordinal"))
    return pattern


def of_fluent(text: str) -> Pattern:
    """Of one way through a value that Fluent's parser has taken. Any other brace comes from a string literal."""
    named = ((placeable, fluent_name(placeable[0])) for placeable in _FLUENT_PLACEABLE.finditer(text))
    return Pattern([Argument(placeable[0], placeable.span(), name) for placeable, name in named if name])


def fluent_name(expression: str) -> str:
    """Of the variable, term or message that an expression uses. Empty if it uses none."""
    name = re.match(r"[{\s]*(?:[A-Z][A-Z\d_-]*\(\s*)*([$-]?[A-Za-z][\w-]*+)(?!\(\))", expression)
    return name[1] if name else ""
