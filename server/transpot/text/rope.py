"""A long text in pieces, so that an edit copies one piece, and two versions are compared where they differ."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from transpot.text.edits import Edit, difference

_PIECE_LENGTH = 2**15


class Rope:
    """It never changes. `str` joins it, once."""

    def __init__(self, *pieces: str) -> None:
        self._pieces = pieces or ("",)
        self._starts = list(accumulate(map(len, self._pieces), initial=0))
        self._whole: str | None = None

    def __len__(self) -> int:
        return self._starts[-1]

    def __str__(self) -> str:
        if self._whole is None:
            self._whole = "".join(self._pieces)
        return self._whole

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rope) and len(self) == len(other) and not self.difference(other).text

    def __hash__(self) -> int:
        return hash(str(self))

    def __getitem__(self, stretch: slice) -> str:
        start, end, _ = stretch.indices(len(self))
        numbers = range(bisect_right(self._starts, start) - 1, bisect_left(self._starts, end))
        return "".join([self._pieces[n][max(start - self._starts[n], 0) : end - self._starts[n]] for n in numbers])

    def edited(self, start: int, end: int, new: str) -> "Rope":
        last = min(bisect_right(self._starts, end), len(self._pieces))
        first = min(bisect_right(self._starts, start), last) - 1
        text = self[self._starts[first] : start] + new + self[end : self._starts[last]]
        length = _PIECE_LENGTH if len(text) > 2 * _PIECE_LENGTH else len(text) or 1
        pieces = (text[at : at + length] for at in range(0, len(text), length))
        return Rope(*self._pieces[:first], *pieces, *self._pieces[last:])

    def difference(self, new: "Rope") -> Edit:
        """Gives the one shortest edit that makes another version of it."""
        most = min(len(self._pieces), len(new._pieces))
        head = next((n for n in range(most) if self._pieces[n] != new._pieces[n]), most)
        tail = next((n for n in range(most - head) if self._pieces[~n] != new._pieces[~n]), most - head)
        # With a character more on each side, which may be half of a line end.
        start = max(self._starts[head] - 1, 0)
        rest = max(len(self) - self._starts[~tail] - 1, 0)
        return difference(self[start : len(self) - rest], new[start : len(new) - rest]).moved(start)
