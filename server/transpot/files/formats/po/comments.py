"""The lines above a PO message's msgid: its comments, its flags, and the source that a draft was made for."""

import re
from collections.abc import Callable, Iterator

from transpot.segment import Note, NoteKind
from transpot.text.edits import Edit

_FLAGS = re.compile(r"^[ \t]*#[,=](.*?)(\r?\n)", re.M)
# The lines that follow an entry's flags.
_AFTER_FLAGS = re.compile(r"^[ \t]*(?:#\||msgctxt\b)", re.M)
_PREVIOUS = re.compile(r"^[ \t]*#\|.*\n", re.M)
_OLD_SOURCE = re.compile(r'^#\| *msgid +(".*"\s*(?:#\| *".*"\s*)*)', re.M)
_COMMENT = re.compile(r"^#([.:]?) +(.*)", re.M)


def _start(text: str, msgid: int) -> int:
    """Of the message whose msgid is at an offset."""
    start = msgid
    while start:
        line_start = text.rfind("\n", 0, start - 1) + 1
        line = text[line_start:start].lstrip()
        is_context = line.startswith("msgctxt") or (line.startswith('"') and _continues_context(text, line_start))
        if not is_context and (line.startswith("#~") or not line.startswith("#")):
            break
        start = line_start
    return start


def _continues_context(text: str, line: int) -> bool:
    return text.rfind("\nmsgctxt", 0, line) > text.rfind("\nmsgstr", 0, line)


def flags_of(text: str, msgid: int) -> list[str]:
    return [flag.strip() for line in _FLAGS.finditer(text, _start(text, msgid), msgid) for flag in line[1].split(",")]


def with_fuzzy_flag(text: str, msgid: int) -> Edit:
    start = _start(text, msgid)
    if flags := _FLAGS.search(text, start, msgid):
        return Edit(flags.start(1), flags.start(1), " fuzzy,")
    following = _AFTER_FLAGS.search(text, start, msgid)
    at = following.start() if following else msgid
    return Edit(at, at, "#, fuzzy\n")


def without_fuzzy_flag(text: str, msgid: int) -> Iterator[Edit]:
    """The old source goes too, as with `msgattrib --clear-fuzzy --clear-previous`."""
    start = _start(text, msgid)
    for line in _FLAGS.finditer(text, start, msgid):
        flags = [flag.strip() for flag in line[1].split(",")]
        others = [flag for flag in flags if flag and flag != "fuzzy"]
        if "fuzzy" in flags:
            yield Edit(*line.span(1), " " + ", ".join(others)) if others else Edit(*line.span(), "")
    yield from (Edit(*line.span(), "") for line in _PREVIOUS.finditer(text, start, msgid))


def notes_of(text: str, msgid: int, unescape: Callable[[str], str]) -> Iterator[Note]:
    head = text[_start(text, msgid) : msgid]
    for sign, kind in ((".", NoteKind.COMMENT), ("", NoteKind.COMMENT), (":", NoteKind.LOCATION)):
        lines = [comment[2].strip() for comment in _COMMENT.finditer(head) if comment[1] == sign]
        yield Note(kind, " ".join(lines))
    if old := _OLD_SOURCE.search(head):
        yield Note(NoteKind.OLD_SOURCE, "".join(map(unescape, re.findall(r'"(.*)"', old[1]))))
