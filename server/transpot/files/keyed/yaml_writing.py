"""Adds keys to the block mappings of a YAML text."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from transpot.files.formats.entries import Edit
from transpot.files.keyed.grafting import Container, KeyPath, Tree, grafted
from transpot.files.keyed.yaml_scalars import quoted

_STEP = "  "
_CONTENT = re.compile(r"\S")
# A key that needs no quotes, and that no parser takes for anything but a string.
_PLAIN_KEY = re.compile(r"(?!(?:y|n|yes|no|on|off|true|false|null)$)[A-Za-z_][\w.-]*", re.I | re.A)


def mappings(text: str) -> dict[KeyPath, Container]:
    """Those that lie in no sequence, and a key that has nothing yet. None if the text is not valid."""
    import yaml

    try:
        root = yaml.compose(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except (yaml.YAMLError, RecursionError, UnicodeError):
        return {}
    if root is None or root.value == "":
        return {(): Container(len(text))}
    return dict(_mappings(text, root, (), 0))


def _mappings(text: str, node: Any, path: KeyPath, after: int) -> Iterator[tuple[KeyPath, Container]]:
    """A node that starts before `after` is an alias of another, and is left alone."""
    if node.id != "mapping" or node.flow_style or node.start_mark.index < after:
        return
    indent = " " * node.value[0][0].start_mark.column
    yield path, Container(_end_of_content(text, node.end_mark.index), indent, {str(key.value) for key, _ in node.value})
    for key, value in node.value:
        inner = (*path, str(key.value))
        if value.id == "scalar" and value.start_mark.index == value.end_mark.index:
            line_end = text.find("\n", value.end_mark.index)
            yield inner, Container(line_end + 1 or len(text), indent + _STEP)
        else:
            yield from _mappings(text, value, inner, key.end_mark.index)


def _end_of_content(text: str, following: int) -> int:
    """The start of the line after a mapping's last. Blank lines and comments before what follows it are not its own."""
    end = text.rfind("\n", 0, following) + 1 if _CONTENT.search(text, following) else len(text)
    column = following - end
    while end:
        start = text.rfind("\n", 0, end - 1) + 1
        if not re.fullmatch(rf"\s*| {{0,{max(column, 0)}}}#.*\s*", text[start:end]):
            break
        end = start
    return end


def added(text: str, containers: Mapping[KeyPath, Container], strings: Mapping[KeyPath, str]) -> list[Edit]:
    edits = grafted(containers, strings, lambda container, tree: "".join(_lines(tree, container.indent)))
    at_the_end = any(edit.start == len(text) for edit in edits)
    return [Edit(len(text), len(text), "\n"), *edits] if at_the_end and text[-1:] not in "\n" else edits


def _lines(tree: Tree, indent: str) -> Iterator[str]:
    for key, value in tree.items():
        name = key if _PLAIN_KEY.fullmatch(key) or re.fullmatch("[1-9][0-9]*", key) else quoted(key)
        if isinstance(value, str):
            yield f"{indent}{name}: {quoted(value)}\n"
        else:
            yield f"{indent}{name}:\n"
            yield from _lines(value, indent + _STEP)
