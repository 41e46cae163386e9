"""Adds strings to a nested file, JSON or YAML, each in the deepest object on its path that the file has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from transpot.files.formats.entries import Edit
from transpot.files.formats.places import code_of

KeyPath: TypeAlias = tuple[str, ...]
Tree: TypeAlias = dict[str, "str | Tree"]


@dataclass
class Container:
    """An object or a mapping."""

    # Where further members go.
    end: int = 0
    # That of its members.
    indent: str = ""
    keys: set[str] = field(default_factory=set)


def grafted(
    containers: Mapping[KeyPath, Container], strings: Mapping[KeyPath, str], write: Callable[[Container, Tree], str]
) -> list[Edit]:
    """A string is left out if the file has something else on its path."""
    trees: dict[KeyPath, Tree] = {}
    for path, text in strings.items():
        depth = max((depth for depth in range(len(path)) if path[:depth] in containers), default=None)
        if depth is None or path[depth] in containers[path[:depth]].keys:
            continue
        _plant(trees.setdefault(path[:depth], {}), path[depth:], text)
    # Where several end at one place, the innermost goes first.
    ordered = [(containers[path], trees[path]) for path in sorted(trees, key=len, reverse=True)]
    return [Edit(container.end, container.end, write(container, tree)) for container, tree in ordered]


def _plant(tree: Tree, path: KeyPath, text: str) -> None:
    branch = tree.setdefault(path[0], {} if len(path) > 1 else text)
    if len(path) > 1 and isinstance(branch, dict):
        _plant(branch, path[1:], text)


def under_language(
    strings: Mapping[KeyPath, str], source: Container | None, target: Container | None, language: str
) -> dict[KeyPath, str]:
    """The source's paths as the target has them. Rails puts all under a key that names the file's language."""
    source_root = _language_root(source)
    target_root = _language_root(target)
    if source_root and not (target and target.keys):
        target_root = (language,)
    return {(*target_root, *path[len(source_root) :]): text for path, text in strings.items()}


def _language_root(root: Container | None) -> KeyPath:
    keys = tuple(root.keys) if root else ()
    return keys if len(keys) == 1 and code_of(keys[0].lstrip(":")) else ()
