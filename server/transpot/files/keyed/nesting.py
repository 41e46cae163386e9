"""Keys for the strings of a nested file, JSON or YAML. `a.b` is the same key as `b` inside `a`."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from transpot.files.formats.entries import Filling
from transpot.files.formats.places import code_of
from transpot.files.keyed.messages import Message, MessageFile

# A string, and the keys that lead to it.
Leaf: TypeAlias = tuple[tuple[str, ...], Message]

# Where a message is an object with notes for the translator, its text has one of these keys.
_TEXT_KEYS = ("message", "defaultMessage", "string", "translation")
_WRAPPED_SHARE = 0.8
_EXTENSION_KEYS = (("message",), ("description",), ("placeholders",))
# ARB's and others' keys for what is no message.
_NOTES = ("@", "$schema", "_comment", "//")


def keyed(text: str, leaves: list[Leaf]) -> Iterator[Message]:
    leaves = [leaf for leaf in leaves if not any(key.startswith(_NOTES) for key in leaf[0])]
    for keys, message in _unwrapped(text, _without_language(leaves)):
        message.key = ".".join(keys)
        message.is_an_item = not message.path
        # Some projects use the English text as the key.
        if len(keys) == 1 and " " in message.key:
            message.own_source = message.key
        yield message


def by_path(source: MessageFile, by_key: Mapping[str, Filling]) -> dict[tuple[str, ...], str]:
    """Translations under the paths of their sources. One that lies in an array has none."""
    messages = (message for message in source.messages if message.path and message.key in by_key)
    return {message.path: by_key[message.key].text.text for message in messages}


def is_wrapped(path: tuple[str, ...]) -> bool:
    return len(path) == 2 and path[1] in _TEXT_KEYS


def _without_language(leaves: list[Leaf]) -> list[Leaf]:
    """Rails puts all under the language's code. Angular puts it beside them."""
    leaves = [leaf for leaf in leaves if leaf[0] != ("locale",)]
    roots = {keys[0] if len(keys) > 1 else "" for keys, _ in leaves}
    if len(roots) == 1 and code_of(roots.pop().lstrip(":")):
        return [(keys[1:], message) for keys, message in leaves]
    return leaves


def _unwrapped(text: str, leaves: list[Leaf]) -> list[Leaf]:
    """Where nearly every message is such an object, its text alone counts. In an array, its `id` is its key."""
    counts = Counter(keys[1] for keys, _ in leaves if is_wrapped(keys))
    text_key, count = counts.most_common(1)[0] if counts else ("", 0)
    ids = {keys[0]: message.escaping.text(text, message.spans) for keys, message in leaves if keys[1:] == ("id",)}
    if count >= _WRAPPED_SHARE * len({keys[0] for keys, _ in leaves}):
        texts = (leaf for leaf in leaves if leaf[0][1:2] == (text_key,) or len(leaf[0]) == 1)
        return [((ids.get(keys[0], keys[0]), *keys[2:]), message) for keys, message in texts]
    # Among others, an object that is just what a browser extension would have.
    wrapped = {keys[0] for keys, _ in leaves if keys[1:] == ("message",)}
    wrapped -= {keys[0] for keys, _ in leaves if keys[1:2] not in _EXTENSION_KEYS}
    kept = (leaf for leaf in leaves if leaf[0][0] not in wrapped or leaf[0][1] == "message")
    # The twin may be judged otherwise, and must have the same keys.
    return [(keys[:1] if is_wrapped(keys) else keys, message) for keys, message in kept]
