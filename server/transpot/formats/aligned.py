"""Line-aligned files, such as corpus.en and corpus.fr."""

import glob
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from transpot.formats.base import Declared, File, Format, Pair
from transpot.formats.entries import pieces
from transpot.languages import Languages, best_match, common

# Extensions that are language codes by accident. Two of them never make a pair.
_OTHER_USES = re.compile(
    r"\.(am|as|bak|cs|el|in|io|la|lo|lb|mk|ml|mo|ms|os|pl|ps|pt|rm|run|sa|sc|sh|sl|sm|so|ss|st|sv|sw|tk|tr|ts|tt)", re.I
)


def _language(path: Path) -> str | None:
    return common(path.suffix[1:])


def _siblings(path: Path) -> dict[str, Path]:
    """The files of the same stem, by language."""
    found = sorted(path.parent.glob(f"{glob.escape(path.stem)}.*"))
    return {
        code: other
        for other in found
        if other != path and other.stem == path.stem and (code := _language(other)) and other.is_file()
        if not (_OTHER_USES.fullmatch(path.suffix) and _OTHER_USES.fullmatch(other.suffix))
    }


def _lines(file: File) -> Iterator[str]:
    for text, _ in pieces(file, lambda text: text.rfind("\n") + 1):
        yield from text.removesuffix("\n").split("\n") if text else ()


def _length(file: File) -> int:
    """The number of lines, but for empty ones at the end."""
    length = 0
    for text, first_line in pieces(File(file.path, file.languages), lambda text: text.rfind("\n") + 1):
        if text := text.rstrip():
            length = first_line + text.count("\n")
    return length


class Aligned(Format):
    name = "line-aligned twins such as corpus.en and corpus.fr"

    def claims(self, path: Path) -> bool:
        return _language(path) is not None

    def declared(self, file: File) -> Declared | None:
        source, targets = _language(file.path), tuple(_siblings(file.path))
        return Declared(source, targets) if source and targets else None

    def paths(self, file: File) -> list[Path]:
        found = {**_siblings(file.path), _language(file.path) or "": file.path}
        directions = (file.languages, file.languages.reversed())
        return [found[code] for wanted in directions if (code := best_match(wanted.source, wanted.target, found))]

    def pairs(self, file: File) -> Iterator[Pair]:
        codes = (file.languages.source, file.languages.target)
        sides = [
            replace(file, path=path, languages=Languages(code, code))
            for path, code in zip(self.paths(file), codes, strict=False)
        ]
        if len(sides) < 2:
            raise file.error(None, f"its twin in {file.languages.target} is missing. Put it beside this file.")
        lengths = [_length(side) for side in sides]
        if lengths[0] != lengths[1]:
            raise sides[0].error(
                None,
                f"it has {lengths[0]:,} lines, but {sides[1].path.name} has {lengths[1]:,}. "
                "Line-aligned files need one translation for each line: add or remove the odd lines.",
            )
        for line, (source, target) in enumerate(zip(*map(_lines, sides), strict=False), 1):
            yield Pair(source, target, line)
