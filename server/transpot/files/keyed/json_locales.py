"""JSON locale files: flat or nested, i18next, browser extensions, FormatJS and Flutter's ARB."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain, Edit, Filling, ignore
from transpot.files.formats.interface import State
from transpot.files.formats.notes import Note, NoteKind
from transpot.files.keyed import json_writing, missing_forms, nesting
from transpot.files.keyed.grafting import KeyPath, under_language
from transpot.files.keyed.json_scanning import JSON_ESCAPING, strings
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, MessageFile, split_form


@lru_cache(4)
def _descriptions(text: str) -> dict[tuple[str, ...], str]:
    """By the keys that lead to each."""
    candidates = strings(text, ignore) if '"description"' in text else ()
    described = (string for string in candidates if string.keys[-1] == "description")
    return {string.keys: JSON_ESCAPING.text(text, [string.span]) for string in described}


@lru_cache(4)
def _plural_keys(source: MessageFile, language: str) -> dict[str, list[str]]:
    keys = {message.key for message in source.messages if message.path and message.key.endswith(message.path[-1])}
    return {key: forms for key in keys if (forms := missing_forms.i18next_keys(key, keys, language))}


def _further_forms(
    source: MessageFile, by_key: Mapping[str, Filling], language: str
) -> dict[KeyPath, dict[KeyPath, str]]:
    """By the path of a source's `_other` form: the translations of the forms that only the target's language has."""
    plural_keys = _plural_keys(source, language)
    own_keys = {message.key for message in source.messages}
    forms: dict[KeyPath, dict[KeyPath, str]] = {}
    for message in source.messages:
        for key in plural_keys.get(message.key, ()):
            if key in by_key and key not in own_keys:
                name = message.path[-1].removesuffix("other") + split_form(key)[1]
                forms.setdefault(message.path, {})[*message.path[:-1], name] = by_key[key].text.text
    return forms


class JsonLocales(KeyedFormat):
    name = "JSON"
    suffixes = (".json", ".arb", ".jsonc")
    always_bilingual = False

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        leaves = []
        for string in strings(text, complain):
            start = string.span[0] if string.keys[-1].isdigit() else string.key_spans[-1][0]
            state = State.DONE if string.is_closed else State.UNFINISHED
            path = () if string.is_in_an_array(text) else string.keys
            leaves.append((string.keys, Message("", start, [string.span], JSON_ESCAPING, state, path=path)))
        return nesting.keyed(text, leaves)

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]:
        """A description beside the text, or in ARB under the key with an @."""
        yield from super().notes(file, message)
        paths = [(f"@{message.key}", "description")]
        if nesting.is_wrapped(message.path):
            paths.append((message.path[0], "description"))
        descriptions = _descriptions(file.raw)
        yield from (Note(NoteKind.COMMENT, descriptions[path]) for path in paths if path in descriptions)

    def platform_of(self, path: Path) -> Platform:
        return Platform.FLUTTER if path.suffix.lower() == ".arb" else Platform.UNKNOWN

    def needed_keys(self, source: MessageFile, path: Path, language: str) -> dict[str, list[str]]:
        return {} if self.platform_of(path) is Platform.FLUTTER else _plural_keys(source, language)

    def added(self, text: str, source: MessageFile, by_key: Mapping[str, Filling], language: str) -> list[Edit]:
        """An object that wraps a message keeps its other strings, which a browser extension needs."""
        translations = nesting.by_path(source, by_key)
        further_forms = _further_forms(source, by_key, language)
        wrappers = {path[:-1] for path in translations if nesting.is_wrapped(path)}
        messages = {message.path for message in source.messages}
        texts: dict[KeyPath, str] = {}
        for string in strings(source.raw, ignore):
            is_wrapped = string.keys[:1] in wrappers and not string.is_in_an_array(source.raw)
            texts |= further_forms.get(string.keys, {})
            if string.keys in translations:
                texts[string.keys] = translations[string.keys]
            elif is_wrapped and string.keys not in messages:
                texts[string.keys] = JSON_ESCAPING.text(source.raw, [string.span])
        objects = json_writing.objects(text)
        texts = under_language(texts, json_writing.objects(source.raw).get(()), objects.get(()), language)
        return json_writing.added(text, objects, texts)
