"""Line-aligned files, such as corpus.en and corpus.fr."""

import re
from collections.abc import Iterator
from pathlib import Path

from transpot.files.formats import archives
from transpot.files.formats.chunks import chunks
from transpot.files.formats.interface import Declared, File, Pair
from transpot.files.formats.twins import Twins
from transpot.text.languages import common

# Extensions that are language codes by accident. Two of them never make a pair.
_OTHER_USES = re.compile(
    r"\.(am|as|bak|cs|el|in|io|la|lo|lb|mk|ml|mo|ms|os|pl|ps|pt|rm|run|sa|sc|sh|sl|sm|so|ss|st|sv|sw|tk|tr|ts|tt)", re.I
)


def _after_last_line(text: str) -> int:
    return text.rfind("\n") + 1


def _lines(file: File) -> Iterator[str]:
    expected = 1
    for text, first_line, _ in chunks(file, _after_last_line):
        lines = text.removesuffix("\n").split("\n") if text else []
        # A line that was too long keeps its place.
        yield from [""] * (first_line - expected) + lines
        expected = first_line + len(lines)


def _length(file: File) -> int:
    """The number of lines, but for empty ones at the end."""
    length = 0
    for text, first_line, _ in chunks(File(file.path, file.languages), _after_last_line):
        if text := text.rstrip():
            length = first_line + text.count("\n")
    return length


class Aligned(Twins):
    name = "line-aligned twins such as corpus.en and corpus.fr"

    def place(self, path: Path) -> tuple[str, str] | None:
        path = archives.plain(path)
        code = common(path.suffix[1:])
        return (str(path.with_suffix("")), code) if code else None

    def others(self, path: Path) -> Iterator[Path]:
        unpacked = archives.plain(path)
        for other in archives.beside(path, unpacked.stem):
            accident = _OTHER_USES.fullmatch(unpacked.suffix) and _OTHER_USES.fullmatch(archives.plain(other).suffix)
            if not accident and archives.is_file(other):
                yield other

    def declared(self, file: File) -> Declared | None:
        codes = list(self.family(file.path))
        return Declared(codes[0], tuple(codes[1:])) if len(codes) > 1 else None

    def pairs(self, file: File) -> Iterator[Pair]:
        sides = self.sides(file)
        lengths = [_length(side) for side in sides]
        if lengths[0] != lengths[1]:
            raise sides[0].error(
                None,
                f"it has {lengths[0]:,} lines, but {sides[1].path.name} has {lengths[1]:,}. "
                "Line-aligned files need one translation for each line: add or remove the odd lines.",
            )
        for line, (source, target) in enumerate(zip(*map(_lines, sides), strict=False), 1):
            yield Pair(source, target, line)
