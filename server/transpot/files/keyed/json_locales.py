"""JSON locale files: flat or nested, i18next, browser extensions, FormatJS and Flutter's ARB."""

from collections.abc import Iterator

from transpot.files.formats.entries import Complain
from transpot.files.formats.interface import State
from transpot.files.keyed import nesting
from transpot.files.keyed.json_scanning import JSON_ESCAPING, strings
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message


class JsonLocales(KeyedFormat):
    name = "JSON"
    suffixes = (".json", ".arb", ".jsonc")
    always_bilingual = False

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        leaves = []
        for string in strings(text, complain):
            start = string.span[0] if string.keys[-1].isdigit() else string.key_spans[-1][0]
            state = State.DONE if string.is_closed else State.UNFINISHED
            leaves.append((string.keys, Message("", start, [string.span], JSON_ESCAPING, state)))
        return nesting.keyed(text, leaves)
