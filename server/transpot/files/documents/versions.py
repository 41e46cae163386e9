"""Where two versions of a text differ."""

from collections.abc import Callable
from itertools import accumulate

from rapidfuzz.distance import Indel

from transpot.files.formats.entries import Edit

# Of more lines, all between the first change and the last is replaced.
_MOST_LINES = 20_000


def difference(old: str, new: str) -> Edit:
    """The one shortest edit that makes `new` of `old`. It never parts a CR from its LF."""
    shorter = min(len(old), len(new))
    start = _shared(shorter, lambda first, last: old[first:last] == new[first:last])
    tail = _shared(
        shorter - start,
        lambda first, last: old[len(old) - last : len(old) - first] == new[len(new) - last : len(new) - first],
    )
    if old[start - 1 : start] == "\r":
        start -= 1
    if tail and "\r" in (old[-tail - 1 : -tail], new[-tail - 1 : -tail]):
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
