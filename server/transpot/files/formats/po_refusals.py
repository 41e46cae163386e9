"""What our reader bears in a catalogue's structure, and `msgfmt` refuses."""

import re
from collections.abc import Iterator

_STRINGS = r'(?:\s*"(?:[^"\\\n]|\\.)*+")++'
_MESSAGE = re.compile(
    rf"^[ \t]*(?:msgctxt(?P<context>{_STRINGS})\s*)?(?P<start>)msgid(?P<source>{_STRINGS})\s*"
    rf"(?P<plural>msgid_plural{_STRINGS}\s*)?(?P<targets>(?:\s*msgstr(?:\[ *\d{{1,3}} *\])?{_STRINGS})++)",
    re.M,
)
_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*+)"')
_TARGET = re.compile(rf"msgstr(?:\[ *(\d+) *\])?{_STRINGS}")


def refusals(text: str) -> Iterator[tuple[int, str]]:
    starts: dict[tuple[str | None, str], int] = {}
    for message in _MESSAGE.finditer(text):
        start = message.start("start")
        identity = message["context"] and _joined(message["context"]), _joined(message["source"])
        first = starts.setdefault(identity, start)
        if first != start:
            line = text.count("\n", 0, first) + 1
            yield start, f"this msgid is also on line {line}. Remove one of them, or give one a msgctxt."
        if message["plural"] and _line_ends(message["source"]) != _line_ends(message["plural"]):
            yield start, "only one of msgid and msgid_plural starts or ends with a line end. Mend the program's text."
        forms = _TARGET.findall(message["targets"])
        if message["plural"] and forms != [str(form) for form in range(len(forms))]:
            yield message.start("targets"), "the forms of a plural must be msgstr[0], msgstr[1] and so on, in order."
        elif not message["plural"] and forms != [""]:
            yield message.start("targets"), "a message with no msgid_plural has one msgstr, with no number."


def _line_ends(strings: str) -> tuple[bool, bool]:
    text = _joined(strings).replace("\\\\", "/")
    return text.startswith("\\n"), text.endswith("\\n")


def _joined(strings: str) -> str:
    return "".join(_STRING.findall(strings))
