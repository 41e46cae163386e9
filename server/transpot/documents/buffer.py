"""A text and its lines. The only module that converts positions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array
from transpot.text.characters import LINE_END
from transpot.text.rope import Rope

# The codec and its bytes per unit, for each of LSP's ways to count columns.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@dataclass(frozen=True)
class Buffer:
    """An offset counts code points. A column counts units of `encoding`. Lines count from 0."""

    rope: Rope
    encoding: str
    starts: Array

    @classmethod
    def of(cls, text: str, encoding: str) -> "Buffer":
        return cls(Rope(text), encoding, np.append(0, _ends(text, 0, len(text))))

    @property
    def text(self) -> str:
        """To join a large one takes some milliseconds, so a key reads the `rope`."""
        return str(self.rope)

    def edited(self, start: int, end: int, new: str) -> "Buffer":
        text = self.rope.edited(start, end, new)
        # The lines around the edit are read again, since it may part a CR from its LF, or join the two.
        first = max(self.line(start) - 1, 0)
        after = self.starts[self.line(end) + 2 :] + len(new) - (end - start)
        fresh = _ends(text, int(self.starts[first]), int(after[0]) if len(after) else len(text))
        return Buffer(text, self.encoding, np.concatenate([self.starts[: first + 1], fresh, after[1:]]))

    def line(self, offset: int) -> int:
        return int(self.starts.searchsorted(offset, "right")) - 1

    def offset(self, line: int, column: int) -> int:
        """A column past the line's end stands for that end, and one inside a character for its start."""
        if line >= len(self.starts):
            return len(self.rope)
        start = int(self.starts[line])
        following = int(self.starts[line + 1]) if line + 1 < len(self.starts) else len(self.rope)
        text = self.rope[start : min(start + column, following)]
        if end := LINE_END.search(text):
            text = text[: end.start()]
        codec, size = _UNITS[self.encoding]
        data = text.encode(codec, "replace")[: column * size]
        return start + len(data.decode(codec, "ignore"))

    def position(self, offset: int) -> tuple[int, int]:
        return self.positions([offset])[0]

    def positions(self, offsets: Sequence[int]) -> list[tuple[int, int]]:
        """Gives the line and the column of each."""
        lines = self.starts.searchsorted(offsets, "right") - 1
        codec, size = _UNITS[self.encoding]
        places = zip(lines.tolist(), self.starts[lines].tolist(), offsets, strict=True)
        return [(line, len(self.rope[start:end].encode(codec, "replace")) // size) for line, start, end in places]


def _ends(text: str | Rope, start: int, end: int) -> Array:
    codes = np.frombuffer(text[start:end].encode("utf-32-le", "surrogatepass"), "<u4")
    is_a_feed = codes == ord("\n")
    is_a_lone_return = codes == ord("\r")
    is_a_lone_return[:-1] &= ~is_a_feed[1:]
    return start + 1 + np.flatnonzero(is_a_feed | is_a_lone_return)
