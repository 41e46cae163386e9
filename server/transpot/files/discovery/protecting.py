"""Which files a run must not write: those that it reads, and those that hold somebody's translations."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from transpot.base.stamps import WatchedPaths
from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.core import archives, decoding
from transpot.files.core.blocks import Block
from transpot.files.core.file import File
from transpot.files.core.format import Format
from transpot.files.core.twins import Twins
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.listing import listed
from transpot.files.discovery.walking import Walker
from transpot.files.prose import readers
from transpot.settings import Settings, absolute, files_for, personal_file
from transpot.text.languages import Languages


def inputs_of(settings: Settings, documents: Sequence[Path]) -> Iterator[Path]:
    """All that the settings name or find, even what turns out to be unreadable, and the documents with their twins.

    A document may be a folder of them.
    """
    given = tuple(map(absolute, documents))
    yield from given
    yield from files_for([settings.root()])
    yield personal_file()
    yield from (*settings.memory, *settings.reference, *settings.glossary)
    prose = (*given, *settings.source_corpus, *settings.target_corpus)
    for path, named in listed(prose, Walker(), _ignore, WatchedPaths(), strict=False):
        if named or readers.is_document(path):
            yield path
    yield from _found(settings)
    if files := tuple(path for path in given if not os.path.isdir(path)):  # noqa: PTH112 - never raises
        yield from _found(replace(settings, memory=files, reference=(), glossary=()))


def same_file(output: os.stat_result, inputs: Iterable[Path]) -> Path | None:
    """The input that is this file on the disk, under any spelling or link, or that lies in this archive."""
    for path in map(archives.holder, inputs):
        with suppress(OSError):
            if _identity(path.stat()) == _identity(output):
                return path
    return None


def holds_translations(path: Path) -> bool:
    """Whether a file has a translation, a draft or a term. A term list of ours that is still unreviewed has none."""
    file = File(absolute(path))
    if not (archives.is_file(file.path) and archives.size_of(file.path)):
        return False
    # A backup, such as fr.po.bak, has the format of its inner extension.
    formats = registry.candidates(path.name) or registry.candidates(path.stem)
    try:
        return any(_holds_translations(format_, file) for format_ in formats)
    except (OSError, TranspotError):
        # What cannot be read may hold anything.
        return True


def _holds_translations(format_: Format, file: File) -> bool:
    if isinstance(format_, Twins):
        return any(format_.sample(file) or ())
    declared = format_.declared(file)
    if declared is None or declared.is_unreviewed:
        return False
    for target in declared.targets:
        file = replace(file, languages=Languages(declared.source, target))
        if any(pair.target.strip() for pair in format_.pairs(file)):
            return True
        if format_.has_entries and not format_.is_table:
            text = decoding.whole(file)
            if any(entry.target_text(text).strip() for entry in Block(text, format_.syntax(file, text)).entries):
                return True
    return False


def _identity(status: os.stat_result) -> tuple[int, ...]:
    """Some network drives give all files the number 0."""
    return (status.st_dev, status.st_ino) if status.st_ino else (status.st_size, status.st_mtime_ns, 0)


def _found(settings: Settings) -> Iterator[Path]:
    for file in Finder(settings).find(_ignore, strict=False):
        yield from file.paths()


def _ignore(warning: str) -> None:
    """The run itself gives it."""
