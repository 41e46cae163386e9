"""Edits of a text: how they are applied, and how they are found between two versions."""

from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import Indel

from transpot.text.characters import LINE_END

# Of more lines, all between the first change and the last is replaced.
_MOST_LINES = 20_000


class Edit(NamedTuple):
    """A stretch of a file's text, and what replaces it."""

    start: int
    end: int
    text: str

    def moved(self, by: int) -> "Edit":
        return Edit(self.start + by, self.end + by, self.text)

    def with_line_end(self, line_end: str) -> "Edit":
        return self._replace(text=LINE_END.sub(line_end, self.text))


def applied(text: str, edits: Iterable[Edit]) -> str:
    """The edits do not overlap. Those that insert at one place keep their order."""
    pieces = []
    at = 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[at : edit.start], edit.text]
        at = edit.end
    return "".join([*pieces, text[at:]])


class Fault(NamedTuple):
    """A syntax error. Where its fix is certain, that replaces the text from `start` to `end`."""

    start: int
    message: str
    end: int = 0
    fix: str | None = None

    def moved(self, by: int) -> "Fault":
        return self._replace(start=self.start + by, end=self.end + by)


def difference(old: str, new: str) -> Edit:
    """The one shortest edit that makes `new` of `old`. It never parts a CR from its LF."""
    if old == new:
        return Edit(0, 0, "")
    shorter = min(len(old), len(new))
    start = _shared(shorter, lambda first, last: old[first:last] == new[first:last])
    tail = _shared(
        shorter - start,
        lambda first, last: old[len(old) - last : len(old) - first] == new[len(new) - last : len(new) - first],
    )
    if old[start - 1 : start] == "\r":
        start -= 1
    if tail and old[-tail] == "\n" and "\r" in (old[-tail - 1 : -tail], new[-tail - 1 : -tail]):
        tail -= 1
    return Edit(start, len(old) - tail, new[start : len(new) - tail])


def _shared(most: int, are_equal: Callable[[int, int], bool]) -> int:
    """How far two texts agree, found by halves."""
    least = 0
    while least < most:
        middle = (least + most + 1) // 2
        if are_equal(least, middle):
            least = middle
        else:
            most = middle - 1
    return least


def small_edits(old: str, new: str) -> list[Edit]:
    """They leave the lines between changes alone, so that an editor keeps its marks and folds there."""
    if old == new:
        return []
    whole = difference(old, new)
    old_lines = old[whole.start : whole.end].splitlines(keepends=True)
    new_lines = whole.text.splitlines(keepends=True)
    if len(old_lines) + len(new_lines) > _MOST_LINES:
        return [whole]
    starts = list(accumulate(map(len, old_lines), initial=whole.start))
    edits = []
    old_at = 0
    new_at = 0
    for block in Indel.opcodes(old_lines, new_lines).as_matching_blocks():
        if (old_at, new_at) != (block.a, block.b):
            edit = difference("".join(old_lines[old_at : block.a]), "".join(new_lines[new_at : block.b]))
            edits.append(edit.moved(starts[old_at]))
        old_at = block.a + block.size
        new_at = block.b + block.size
    return edits
