"""What our reader bears in a catalogue's structure, and `msgfmt` refuses."""

import re
from collections.abc import Sequence

from transpot.files.formats.entries import Complain, Entry
from transpot.files.formats.escaping import Spans

_KEYWORD = re.compile(r"msgstr(?:\[ *(\d+) *\])?[ \t]*\"\Z")
_LONGEST_KEYWORD = 40


class Refusals:
    """Takes the messages of one text, in order."""

    def __init__(self, text: str, complain: Complain) -> None:
        self._text = text
        self._complain = complain
        # By context and msgid.
        self._starts: dict[tuple[str | None, str], int] = {}

    def check(self, entries: Sequence[Entry]) -> None:
        """`entries` are those of one message."""
        entry = entries[0]
        singular = min(other.source for other in entries) if entry.form else entry.source
        identity = entry.key if entry.has_context else None, self._written(singular)
        first = self._starts.setdefault(identity, entry.start)
        if first != entry.start:
            line = self._text.count("\n", 0, first) + 1
            self._complain(entry.start, f"this msgid is also on line {line}. Remove one, or give one a msgctxt.")
        if entry.form and self._line_ends(singular) != self._line_ends(max(other.source for other in entries)):
            self._complain(entry.start, "only one of msgid and msgid_plural starts or ends with a line end.")
        targets = [other.target[0][0] for other in entries if other.target]
        if entry.form or len(targets) != 1 or not self._text.endswith('msgstr "', 0, targets[0]):
            self._check_numbers(list(dict.fromkeys(targets)), bool(entry.form))

    def _check_numbers(self, targets: Sequence[int], is_plural: bool) -> None:
        for place, start in enumerate(targets):
            keyword = _KEYWORD.search(self._text, max(start - _LONGEST_KEYWORD, 0), start)
            if keyword and is_plural and keyword[1] != str(place):
                return self._complain(keyword.start(), f"this must be msgstr[{place}]: a plural's forms go in order.")
            if keyword and not is_plural and (keyword[1] or place):
                return self._complain(keyword.start(), "a message with no msgid_plural has one msgstr, with no number.")

    def _written(self, spans: Spans) -> str:
        return "".join([self._text[start:end] for start, end in spans])

    def _line_ends(self, spans: Spans) -> tuple[bool, bool]:
        text = self._written(spans).replace("\\\\", "/")
        return text.startswith("\\n"), text.endswith("\\n")
