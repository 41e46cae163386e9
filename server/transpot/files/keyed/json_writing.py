"""Adds members to the objects of a JSON text, laid out as the others are."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache

from transpot.base.limits import XML_DEPTH
from transpot.files.formats.entries import Edit
from transpot.files.keyed.grafting import Container, KeyPath, Tree, grafted
from transpot.files.keyed.json_scanning import JSON_ESCAPING, TOKENS


@lru_cache(2)
def objects(text: str) -> Mapping[KeyPath, Container]:
    """Those that are closed, and lie in no array."""
    bare = TOKENS.sub(lambda token: " " * len(token[0]) if token[0][0] == "/" else token[0], text)
    step = _step(text)
    closed: dict[KeyPath, Container] = {}
    # By open bracket: its object, or None for an array, and its last key.
    containers: list[Container | None] = []
    keys: list[str] = []
    for token in TOKENS.finditer(bare):
        _, _, colon, sign = token.groups()
        if sign in ("{", "["):
            containers.append(Container(indent=step * (len(keys) + 1)) if sign == "{" else None)
            keys.append("")
            if len(keys) > XML_DEPTH:
                return {}
        elif colon and keys:
            keys[-1] = JSON_ESCAPING.text(bare, [token.span(1)])
            if containers[-1]:
                containers[-1].keys.add(keys[-1])
        elif sign in ("}", "]") and keys:
            keys.pop()
            container = containers.pop()
            if container and all(containers):
                container.end = _end_of_members(bare, token.start())
                closed[tuple(keys)] = container
    return closed


def _end_of_members(bare: str, end: int) -> int:
    """Before any trailing comma."""
    while bare[end - 1] in " \t\r\n,":
        end -= 1
    return end


def _step(text: str) -> str:
    indent = re.search(r'\n([ \t]+)"', text)
    return indent[1] if indent else "  "


def added(text: str, containers: Mapping[KeyPath, Container], strings: Mapping[KeyPath, str]) -> list[Edit]:
    step = _step(text)
    colon = " : " if '" : ' in text[:200] else ": "

    def write(container: Container, tree: Tree) -> str:
        outer = "\n" + container.indent.removesuffix(step)
        whole = json.dumps(tree, ensure_ascii=False, indent=step, separators=(",", colon)).replace("\n", outer)
        members = whole[1 : -len(outer) - 1]
        if container.keys:
            return "," + members
        return members + outer if text.startswith("}", container.end) else members

    return grafted(containers, strings, write)
