"""A term's occurrences in the memory's files."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from lsprotocol import types

from transpot.documents.buffer import Buffer
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.hover import look_up
from transpot.frontends.lsp.ranges import range_in
from transpot.frontends.lsp.server import Server

# The term is looked for this far from the start of its pair. Failing that, the pair's first line is given.
_REACH = 4000


async def references(server: Server, params: types.ReferenceParams) -> list[types.Location] | None:
    cursor = await server.cursor(params.text_document.uri, params.position)
    return await server.work(_locations, cursor, server.session.read) if cursor else None


def _locations(cursor: Cursor, read: Callable[[Path], str | None]) -> list[types.Location]:
    term = look_up(cursor, examples=0)
    if term is None:
        return []
    places = sorted(cursor.engine.places(term.query, cursor.reverse))
    locations = []
    for file, places_in_file in groupby(places, key=lambda place: place.file):
        buffer = Buffer.of(read(Path(file)) or "", cursor.document.buffer.encoding)
        end = 0
        for place in places_in_file:
            origin = buffer.offset(place.line - 1, 0)
            start = buffer.text.find(place.text, max(origin, end), origin + _REACH)
            if start >= 0:
                end = start + len(place.text)
                where = range_in(buffer, start, end)
            else:
                line_start = types.Position(place.line - 1, 0)
                where = types.Range(line_start, line_start)
            locations.append(types.Location(Path(file).as_uri(), where))
    return locations
