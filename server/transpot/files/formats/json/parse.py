"""JSON locale files: flat or nested, i18next, browser extensions, FormatJS and Flutter's ARB."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import cast

from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Complain, EntryState, Filling
from transpot.files.core.file import File
from transpot.files.core.format import HEAD
from transpot.files.formats.json.scanning import JSON_ESCAPING, Scan, Stack, scanned
from transpot.files.formats.json.syntax import JsonSyntax
from transpot.files.keyed import nesting
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax, messages_of
from transpot.files.keyed.messages import KeyPath, Message, split_form
from transpot.files.keyed.nesting import Leaf, Nesting
from transpot.files.keyed.plurals import i18next_keys
from transpot.segment import Platform
from transpot.text.edits import Edit

# A block does not end before one of these keys, which would part a message from its notes.
_INNER_KEY = "(?:message|defaultMessage|string|translation|description|placeholders|content|example)"
_BETWEEN_LINES = rf'(?<=,[ \t]*\r?\n)(?=(?:\s|//.*)*+(?:{{|"(?!{_INNER_KEY}")))'
_IN_ONE_LINE = rf'(?<=,)(?= ?(?:{{|"(?!{_INNER_KEY}")[^"\\]*":))'


class JsonLocaleSyntax(JsonSyntax, MessageSyntax):
    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self.boundary = _BETWEEN_LINES if "\n" in head.strip() else _IN_ONE_LINE
        self._nesting = Nesting.of(_leaves(scanned(head[:HEAD])))
        self._stack: Stack = ()
        self._ends_with_a_comma = False

    def state(self) -> str:
        return f"{super().state()} {self._nesting} {self._stack}"

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        scan = scanned(text, self._stack)
        self._stack, self._ends_with_a_comma, self.containers = scan.stack, scan.ends_with_a_comma, scan.containers
        # One stands beside the text, or in ARB under the key with an @.
        described = (string for string in scan.strings if string.keys[1:] == ("description",))
        self.descriptions = {one.keys[0].removeprefix("@"): JSON_ESCAPING.text(text, [one.span]) for one in described}
        yield from self._nesting.messages(text, _leaves(scan))
        scan.report(complain)

    def may_end(self, text: str) -> bool:
        is_in_a_message = self._nesting.text_key and len(self._stack) > len(self._nesting.root) + 1
        is_in_an_item = any(isinstance(key, int) for key in self._stack[:-1])
        return self._ends_with_a_comma and bool(self._stack) and not (is_in_a_message or is_in_an_item)

    def cut_off(self, end: str) -> str:
        return "the file ends before its brackets close. It may have been cut off." if self._stack else ""

    def added(self, target: Parse, source: Parse, blocks: Sequence[Block], by_key: Mapping[str, Filling]) -> list[Edit]:
        """An object that wraps a message keeps its other strings, which a browser extension needs."""
        translations = nesting.by_path(blocks, by_key)
        wrappers = {path[:-1] for path in translations if nesting.is_wrapped(path)}
        messages = {message.path: message for block in blocks for message in messages_of(block)}
        own_keys = {message.key for message in messages.values()}
        language = self.file.languages.target
        texts: dict[KeyPath, str] = {}
        for block in blocks:
            for string in scanned(block.text, cast(JsonLocaleSyntax, block.syntax)._stack).strings:
                message = messages.get(string.keys)
                # The forms that only the target's language has come before the source's `_other`.
                for key in i18next_keys(message.key, own_keys, language) if message else ():
                    if key not in own_keys and key in by_key and (text := by_key[key].text):
                        texts[*string.keys[:-1], string.keys[-1].removesuffix("other") + split_form(key)[1]] = text.text
                if string.keys in translations:
                    texts[string.keys] = translations[string.keys]
                elif string.keys[:1] in wrappers and not (string.is_in_an_array or message):
                    texts[string.keys] = JSON_ESCAPING.text(block.text, [string.span])
        return self.members(target.text, *nesting.placed(texts, source, target, language))


def _leaves(scan: Scan) -> Iterator[Leaf]:
    for string in scan.strings:
        start = string.span[0] if string.keys[-1].isdigit() else string.key_spans[-1][0]
        state = EntryState.DONE if string.is_closed else EntryState.UNFINISHED
        path = () if string.is_in_an_array else string.keys
        yield string.keys, Message(start, [], [string.span], JSON_ESCAPING, state, path=path)


class JsonLocales(KeyedFormat):
    name = "JSON"
    suffixes = (".json", ".arb", ".jsonc")
    reader = JsonLocaleSyntax
    always_bilingual = False

    def platform_of(self, path: Path) -> Platform:
        return Platform.FLUTTER if path.suffix.lower() == ".arb" else Platform.UNKNOWN

    def needed_keys(self, file: File, sources: Sequence[Message]) -> dict[str, list[str]]:
        if self.platform_of(file.path) is Platform.FLUTTER:
            return {}
        keys = {message.key for message in sources if message.path and message.key.endswith(message.path[-1])}
        return {key: forms for key in keys if (forms := i18next_keys(key, keys, file.languages.target))}
