"""The keys of a nested file, JSON or YAML, and how it gets more. `a.b` is the same key as `b` inside `a`."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from transpot.base.limits import XML_DEPTH
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Filling
from transpot.files.core.places import code_of
from transpot.files.keyed.message_syntax import Container, containers_of, messages_of
from transpot.files.keyed.messages import KeyPath, Message
from transpot.text.edits import Edit

# A string, and the keys that lead to it.
Leaf: TypeAlias = tuple[KeyPath, Message]

# Where a message is an object with notes for the translator, its text has one of these keys.
_TEXT_KEYS = ("message", "defaultMessage", "string", "translation")
_WRAPPED_SHARE = 0.8
# A key takes memory, however short it is.
_LEVEL_COST = 32
TOO_DEEP = f"this is nested deeper than the limit of {XML_DEPTH} levels. Flatten it."
_EXTENSION_KEYS = (("message",), ("description",), ("placeholders",))
# ARB's and others' keys for what is no message.
_NOTES = ("@", "$schema", "_comment", "//")
Tree: TypeAlias = dict[str, "str | Tree"]


@dataclass(frozen=True)
class Nesting:
    """How a file's paths make keys. It is judged by the file's start."""

    # Rails puts all under the language's code.
    root: KeyPath = ()
    # Where nearly every message is an object with notes for the translator: the key of its text.
    text_key: str = ""

    @classmethod
    def of(cls, leaves: Iterable[Leaf]) -> "Nesting":
        paths = [keys for keys, _ in leaves if _is_text(keys)]
        roots = {keys[0] if len(keys) > 1 else "" for keys in paths}
        root = tuple(roots) if len(roots) == 1 and code_of(min(roots).lstrip(":")) else ()
        paths = [keys[len(root) :] for keys in paths]
        # In an array, a plural's forms are one text, and an item with only its id is not translated yet.
        items = {keys[:2] for keys in paths if keys[0].isdigit() and keys[1:] != ("id",)}
        paths = [*sorted(items), *(keys for keys in paths if not keys[0].isdigit())]
        for text_key, count in Counter(keys[1] for keys in paths if is_wrapped(keys)).most_common(1):
            if count >= _WRAPPED_SHARE * len({keys[0] for keys in paths}):
                return cls(root, text_key)
        return cls(root)

    def messages(self, text: str, leaves: Iterable[Leaf]) -> Iterator[Message]:
        """Gives the leaves that are messages, with their keys. In an array of objects, a message's `id` is its key."""
        depth = len(self.root)
        kept = [
            (keys[depth:] if keys[:depth] == self.root and keys[depth:] else keys, one)
            for keys, one in leaves
            if _is_text(keys)
        ]
        wrapped = kept if self.text_key else []
        ids = {keys[0]: one.coded_target(text).text for keys, one in wrapped if keys[1:] == ("id",)}
        for keys, message in self._unwrapped(kept):
            message.key = ".".join((ids.get(keys[0], keys[0]), *keys[1:]))
            # A number in an id, as in `error.404`, is no place in an array.
            message.is_an_item = not message.path and keys[0] not in ids
            # Some projects use the English text as the key.
            if len(keys) == 1 and " " in message.key:
                message.own_source = message.key
            yield message

    def _unwrapped(self, leaves: list[Leaf]) -> list[Leaf]:
        """Of a message that is an object, the text alone counts."""
        if self.text_key:
            texts = (leaf for leaf in leaves if leaf[0][1:2] == (self.text_key,) or len(leaf[0]) == 1)
            return [((keys[0], *keys[2:]), message) for keys, message in texts]
        # Among others, an object that is just what a browser extension would have.
        wrapped = {keys[0] for keys, _ in leaves if keys[1:] == ("message",)}
        wrapped -= {keys[0] for keys, _ in leaves if keys[1:2] not in _EXTENSION_KEYS} if wrapped else set()
        kept = (leaf for leaf in leaves if leaf[0][0] not in wrapped or leaf[0][1] == "message")
        # The twin may be judged otherwise, and must have the same keys.
        return [(keys[:1] if is_wrapped(keys) else keys, message) for keys, message in kept]


def _is_text(keys: KeyPath) -> bool:
    """Angular puts the language's code beside the messages."""
    return keys != ("locale",) and not any(key.startswith(_NOTES) for key in keys)


def by_path(blocks: Iterable[Block], by_key: Mapping[str, Filling]) -> dict[KeyPath, str]:
    """Gives translations under the paths of their sources. One that lies in an array has none."""
    messages = (message for block in blocks for message in messages_of(block) if message.path)
    return {one.path: text.text for one in messages if one.key in by_key and (text := by_key[one.key].text)}


def is_wrapped(path: tuple[str, ...]) -> bool:
    return len(path) == 2 and path[1] in _TEXT_KEYS


def grafted(
    containers: Mapping[KeyPath, Container], strings: Mapping[KeyPath, str], write: Callable[[Container, Tree], str]
) -> list[Edit]:
    """Adds each string to the deepest container on its path. It is left out if the file has something else there."""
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


def placed(
    strings: Mapping[KeyPath, str], source: Parse, target: Parse, language: str
) -> tuple[dict[KeyPath, Container], dict[KeyPath, str]]:
    """Gives the target's containers for the source's paths, and the paths as the target has them.

    Rails puts all under a key that names the file's language.
    """
    source_top, target_top = (containers_of(parse, {()}).get(()) for parse in (source, target))
    source_root, target_root = _language_root(source_top), _language_root(target_top)
    if source_root and not (target_top and target_top.keys):
        target_root = (language,)
    strings = {(*target_root, *path[len(source_root) :]): text for path, text in strings.items()}
    return containers_of(target, {path[:depth] for path in strings for depth in range(len(path))}), dict(strings)


def _language_root(root: Container | None) -> KeyPath:
    keys = tuple(root.keys) if root and len(root.keys) == 1 else ()
    return keys if keys and code_of(keys[0].lstrip(":")) else ()


def path_cost(path: tuple[str, ...]) -> int:
    """In characters of a file's allowance."""
    return len("".join(path)) + _LEVEL_COST * len(path)
