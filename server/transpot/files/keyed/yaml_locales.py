"""YAML locale files, under a language's key as in Rails, or with none as in Symfony."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from transpot.base.limits import XML_DEPTH
from transpot.files.formats import expansion
from transpot.files.formats.entries import Complain, Edit, Filling
from transpot.files.formats.interface import State
from transpot.files.keyed import nesting, yaml_writing
from transpot.files.keyed.grafting import Container, KeyPath, under_language
from transpot.files.keyed.json_scanning import TOO_DEEP, path_cost
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, MessageFile, listed_messages
from transpot.files.keyed.yaml_scalars import damaged_scalar, scalar

# So many faulty lines are left out before the rest of a file is given up.
_MOST_FAULTS = 20
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
# A line with a key or a dash, and a value. A quote that opens the value comes again.
_VALUE = re.compile(
    r"""[ \t]*(?:(?:- +)?(?:"[^"]*"|'[^']*'|[^\s#"':][^:]*):|-)[ \t]+(?!"[^"]*$|'[^']*$)(\S(?:.*\S)?)\s*"""
)


class YamlLocales(KeyedFormat):
    name = "YAML"
    suffixes = (".yml", ".yaml")
    always_bilingual = False

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        import yaml

        readable = _UNPRINTABLE.sub("?", text)
        leaves: list[nesting.Leaf] = []
        # By start: the end of each value that the parser refuses, and for which letters stand in.
        damaged: dict[int, int] = {}
        for _ in range(_MOST_FAULTS):
            leaves = []
            try:
                leaves.extend(_leaves(readable, complain))
                break
            except yaml.MarkedYAMLError as error:
                start, end = _faulty_line(readable, error)
                value = _VALUE.fullmatch(readable, start, end)
                if not (value and value.start(1) in damaged):
                    cause = f"this is not valid YAML ({error.problem}), so the line is skipped. Check its quotes."
                    complain(value.start(1) + 1 if value else start, cause)
                    if value:
                        damaged[value.start(1)] = value.end(1)
                        readable = readable[: value.start(1)] + "x" * len(value[1]) + readable[value.end(1) :]
                        continue
                if not readable[start:end].strip():
                    break
                readable = readable[:start] + " " * (end - start) + readable[end:]
        for _, message in leaves if damaged else ():
            if (start := message.spans[0][0]) in damaged:
                message.spans, message.escaping = damaged_scalar(text, start, damaged[start])
                message.state = State.UNFINISHED
        return nesting.keyed(text, leaves)

    def added(self, text: str, source: MessageFile, by_key: Mapping[str, Filling], language: str) -> list[Edit]:
        mappings = self._mappings(text)
        source_root = self._mappings(source.raw).get(())
        texts = under_language(nesting.by_path(source, by_key), source_root, mappings.get(()), language)
        return yaml_writing.added(text, mappings, texts)

    def _mappings(self, text: str) -> dict[KeyPath, Container]:
        """None for a text with a fault. Some versions of PyYAML crash if they compose one that is too deep."""
        return {} if listed_messages(self.messages, text).faults else yaml_writing.mappings(text)


def _faulty_line(text: str, error: Any) -> tuple[int, int]:
    """A quote that is not closed shows only further on."""
    offset = error.problem_mark.index
    if error.context_mark and "scanning" in error.context:
        offset = error.context_mark.index
    elif unclosed := re.search(
        r""":[ \t]+("[^"\r\n]*|'[^'\r\n]*)\r?\n(?:.*\n)?.*\Z""", text[max(offset - 2000, 0) : offset]
    ):
        offset = max(offset - 2000, 0) + unclosed.start()
    end = text.find("\n", offset)
    return text.rfind("\n", 0, offset) + 1, end if end >= 0 else len(text)


def _leaves(text: str, complain: Complain) -> Iterator[nesting.Leaf]:
    """An alias is never expanded: its text is read where it is written."""
    import yaml

    # By open collection: its last key, or the number of its next item. A mapping that waits for a key has None.
    keys: list[str | int | None] = []
    # By open collection: whether it is written between brackets or braces.
    flows: list[bool] = []
    start = 0
    room = expansion.allowance(len(text))
    for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        if isinstance(event, yaml.CollectionStartEvent):
            keys.append(None if isinstance(event, yaml.MappingStartEvent) else 0)
            flows.append(bool(event.flow_style))
            if len(keys) > XML_DEPTH:
                return complain(start, TOO_DEEP)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            keys.pop()
            flows.pop()
        if not keys:
            continue
        if isinstance(event, yaml.ScalarEvent) and event.start_mark and event.end_mark:
            if keys[-1] is None or isinstance(keys[-1], int):
                start = event.start_mark.index
            if keys[-1] is None:
                keys[-1] = event.value
                continue
            place = event.start_mark.index, event.end_mark.index
            if placed := scalar(text, *place, event.style or "", event.value, flows[-1]):
                path = tuple(map(str, keys))
                room -= path_cost(path)
                if room < 0:
                    return complain(start, expansion.TOO_MUCH)
                is_in_an_array = any(isinstance(key, int) for key in keys)
                yield path, Message("", start, *placed, path=() if is_in_an_array else path)
        keys[-1] = keys[-1] + 1 if isinstance(keys[-1], int) else None
