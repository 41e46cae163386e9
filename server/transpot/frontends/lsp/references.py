"""A term's occurrences in the memory's files."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from lsprotocol import types

from transpot.files.documents.buffer import Buffer
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.hover import term

# The term is looked for this far from the start of its pair. Failing that, the pair's first line is given.
_REACH = 4000


def references(cursor: Cursor, read: Callable[[Path], str | None]) -> list[types.Location]:
    if (found := term(cursor, examples=0)) is None:
        return []
    locations = []
    for file, places in groupby(
        sorted(cursor.engine.places(found.query, cursor.reverse())), key=lambda place: place[0]
    ):
        buffer = Buffer.of(read(Path(file)) or "", cursor.document.buffer.encoding)
        end = 0
        for _, line, text in places:
            origin = buffer.offset(line - 1, 0)
            start = buffer.text.find(text, max(origin, end), origin + _REACH)
            end = start + len(text) if start >= 0 else end
            ends = (buffer.position(start), buffer.position(end)) if start >= 0 else [(line - 1, 0)] * 2
            locations.append(types.Location(Path(file).as_uri(), types.Range(*(types.Position(*at) for at in ends))))
    return locations
