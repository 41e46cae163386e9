"""Reads a memory's files, and records enough of each to tell later what has changed in it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from transpot.files.core.file import FileChunk
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.warnings import CappedWarnings
from transpot.segment import Segment


@dataclass
class FileRecord:
    """One file as it was indexed. Its pairs are numbered from `first`, counting through all shards."""

    path: str
    signature: str
    size: int
    manner: str
    first: int
    count: int = 0
    # Each chunk, and the number of its first pair.
    chunks: list[tuple[FileChunk, int]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def packed(self) -> tuple[Any, ...]:
        return astuple(self)

    @classmethod
    def unpacked(cls, values: Sequence[Any]) -> "FileRecord":
        record = cls(*values)
        return replace(record, chunks=[(FileChunk(*chunk), first) for chunk, first in values[-2]])


def recorded(
    inputs: Sequence[Input], records: list[FileRecord], on_bytes: Callable[[int], None]
) -> Iterator[tuple[Segment, int]]:
    """Each pair and its file's number. A record of each file is added to `records`."""
    total = 0
    for number, file in enumerate(inputs):
        record = FileRecord(str(file.path), file.signature(), file.size(), file.manner(), total)
        records.append(record)
        for pair in _read(file, record, on_bytes):
            yield pair, number
        total += record.count


def _read(file: Input, record: FileRecord, on_bytes: Callable[[int], None]) -> Iterator[Segment]:
    """Gives a file's pairs, and fills in its record meanwhile."""
    warnings = CappedWarnings(file.path)

    def on_chunk(chunk: FileChunk) -> None:
        record.chunks.append((chunk, record.first + record.count))

    def warn(message: str) -> None:
        warnings(message)
        record.chunks[-1:] = [(replace(chunk, has_a_warning=True), first) for chunk, first in record.chunks[-1:]]

    for pair in file.pairs(warn, on_bytes=on_bytes, on_chunk=on_chunk):
        record.count += 1
        yield pair
    record.warnings = warnings.messages()
