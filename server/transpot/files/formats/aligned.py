"""Line-aligned files, such as corpus.en and corpus.fr."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from transpot.files.core import archives
from transpot.files.core.chunks import chunks
from transpot.files.core.file import File
from transpot.files.core.format import Declared
from transpot.files.core.places import Place
from transpot.files.core.twins import Family, Twins
from transpot.segment import Segment
from transpot.text.languages import common

# Extensions that are language codes by accident. Two of them never make a pair.
_OTHER_USES = re.compile(
    r"\.(am|as|bak|cs|el|in|io|la|lo|lb|mk|ml|mo|ms|os|pl|ps|pt|rm|run|sa|sc|sh|sl|sm|so|ss|st|sv|sw|tk|tr|ts|tt)", re.I
)


@lru_cache(1024)
def _language_of(suffix: str) -> str | None:
    return common(suffix[1:])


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
    has_uncoded_sources = False
    cites_source = True
    rank = 1

    def claims(self, suffix: str) -> bool:
        return _language_of(suffix) is not None

    def places(self, path: Path) -> Iterator[tuple[Place, str]]:
        if code := _language_of(archives.suffix_of(path.name)):
            yield Place(path.parent, archives.plain(path).stem + ".", ""), code

    def sample(self, file: File) -> list[str]:
        return []

    def declared_by(self, family: Family, file: File) -> Declared | None:
        """The member that is given is the source."""
        is_accident = _OTHER_USES.fullmatch(archives.suffix_of(file.path.name))
        targets = [
            code
            for path, code in family.codes.items()
            if code != family.codes[file.path]
            and self.claims(archives.suffix_of(path.name))
            and not (is_accident and _OTHER_USES.fullmatch(archives.suffix_of(path.name)))
        ]
        return Declared(family.codes[file.path], tuple(dict.fromkeys(targets))) if targets else None

    def pairs(self, file: File) -> Iterator[Segment]:
        assert file.twin
        sides = file, file.twin
        lengths = [_length(side) for side in sides]
        if lengths[0] != lengths[1]:
            raise file.error(
                None,
                f"it has {lengths[0]:,} lines, but {file.twin.path.name} has {lengths[1]:,}. "
                "Line-aligned files need one translation for each line: add or remove the odd lines.",
            )
        for line, (source, target) in enumerate(zip(*map(_lines, sides), strict=False), 1):
            yield Segment(source, target, line)
