"""The cues of a subtitle file: SRT, WebVTT or SBV, whichever its content is."""

import re
from dataclasses import dataclass
from functools import lru_cache

from transpot.files.formats.characters import unescape
from transpot.files.formats.entries import LineCounter

_TIME = r"(?:\d{1,3}:)?\d{1,2}:\d{1,2}[,.]\d{1,3}"
_TIMING = rf"[ \t]*(?P<begin>{_TIME})[ \t]*(?:-->|,)[ \t]*(?P<finish>{_TIME})"
_NEXT_CUE = rf"(?:\d+[ \t\r]*\n)?[ \t]*{_TIME}[ \t]*(?:-->|,\d)"
_TEXT_LINE = rf"(?!{_NEXT_CUE})[ \t]*\S[^\r\n]*"
_CUE = re.compile(rf"^{_TIMING}[^\n]*(?:\n|\Z)(?P<text>(?:{_TEXT_LINE}(?:\r?\n{_TEXT_LINE})*)?)", re.M)
_STYLE = re.compile(r"<rt>[^<]*</rt>|</?[A-Za-z\d][^<>\n]*>|\{\\[^{}]*\}")
_SPEAKER_DASH = re.compile(r"^\s*(?:[-–—]|>>)\s*")


@dataclass(frozen=True)
class Cue:
    # In seconds.
    begin: float
    finish: float
    # Without styles, and without the dashes that part speakers.
    lines: tuple[str, ...]
    # Where its text lies in the file.
    start: int
    end: int
    line: int


@lru_cache(4)
def cues(text: str) -> list[Cue]:
    counter = LineCounter(text)
    return [
        Cue(
            _seconds(cue["begin"]),
            _seconds(cue["finish"]),
            _lines(cue["text"]),
            *cue.span("text"),
            counter.at(cue.start("text")),
        )
        for cue in _CUE.finditer(text)
    ]


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return sum(float(part) * 60**place for place, part in enumerate(parts))


def _lines(raw: str) -> tuple[str, ...]:
    lines = (_SPEAKER_DASH.sub("", unescape(_STYLE.sub("", line))) for line in raw.splitlines())
    return tuple(" ".join(line.split()) for line in lines if line.strip())
