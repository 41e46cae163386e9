"""The cues of a translated subtitle file as entries, so that the empty ones can be filled."""

import re
from collections.abc import Iterator

from transpot.files.formats.constraints import Constraints, Platform
from transpot.files.formats.entries import Complain, Entry, Syntax
from transpot.files.formats.escaping import Escaping
from transpot.files.parallel.cues import cues
from transpot.files.parallel.subtitle_twins import sources_of
from transpot.text.codes import CodedText


class _CueEscaping(Escaping):
    # A blank line would end the cue.
    pattern = re.compile(r"\s*\n\s*")

    def unescape(self, match: re.Match[str]) -> str:
        return "\n"

    def escape(self, text: str, before: str) -> str:
        return self.pattern.sub("\n", text)


class CueSyntax(Syntax):
    boundary = r"\A"

    def __init__(self, source: str) -> None:
        self._sources = cues(source)

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        targets = cues(text)
        for cue, source in zip(targets, sources_of(self._sources, targets), strict=True):
            entry = Entry(cue.start, [], [], _CueEscaping(), twin_source=CodedText(source))
            if cue.end > cue.start:
                entry.target = [(cue.start, cue.end)]
            else:
                entry.vacancy = cue.start, cue.start, "" if text[cue.start - 1] == "\n" else "\n", "\n"
            yield entry

    def constrained(self, text: str, complain: Complain) -> Iterator[tuple[Entry, Constraints]]:
        return ((entry, Constraints(Platform.NONE)) for entry in self.entries(text, complain))
