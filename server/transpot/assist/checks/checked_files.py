"""Finds and reads the files that `transpot check` is to check, in as many language pairs as they have."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from transpot.assist.checks.entry_checks import is_too_long
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.directions import offers
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.listing import unreadable
from transpot.files.discovery.selecting import select
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.units import Contents, Unit
from transpot.files.formats import archives, decoding
from transpot.files.formats.characters import ILLEGAL
from transpot.files.formats.constraints import Constraints, Platform
from transpot.files.formats.entries import EditableFormat
from transpot.files.formats.escaping import Fault
from transpot.files.formats.xml_scanning import masked
from transpot.settings import Settings
from transpot.text.languages import Languages

# Where XLIFF, TMX and Qt keep their entries, and text between tags.
_BODY = re.compile(r"<(?:body|context|unit)\b")
_TEXT = re.compile(r"(?<!<name)>\s*+[^<]")


@dataclass(frozen=True)
class CheckedFile:
    input: Input
    # The next two run in the file's own direction.
    languages: Languages
    units: list[Unit]
    # None for a format that is not text.
    buffer: Buffer | None = None
    faults: list[Fault] = field(default_factory=list)
    # Whether it has a source text, translated or not.
    has_sources: bool = False


def find(settings: Settings, paths: Sequence[str], complain: Callable[[str], None]) -> list[FoundFile]:
    """With no paths: those of the workspace, or failing those, of the memory that the settings name."""
    searches = [settings.naming_only(paths)] if paths else [replace(settings, memory=()), settings]
    files: list[FoundFile] = []
    for search in dict.fromkeys(searches):
        files = files or [file for file in Finder(search.without_corpora()).find(complain) if file.use is Use.MEMORY]
    return files


def by_languages(files: Sequence[FoundFile], settings: Settings, warn: Callable[[str], None]) -> list[list[Input]]:
    """No list is empty."""
    try:
        return [choosing.chosen_inputs(files, settings, warn)]
    except choosing.SeveralLanguages as several:
        pairs = sorted(several.pairs, key=str)
    groups = (select([file for file in files if pair in offers(file.declared, settings)], pair) for pair in pairs)
    return [group.inputs for group in groups if group.inputs]


def read(groups: Sequence[Sequence[Input]], complain: Callable[[str], None]) -> list[list[CheckedFile]]:
    """All the languages of one file are read in a row, so that it is scanned once."""
    reader = _Reader(complain)
    by_path = sorted(chain.from_iterable(groups), key=lambda file: file.path)
    files = {id(file): reader.read(file) for file in by_path}
    return [[files[id(file)] for file in group] for group in groups]


class _Reader:
    """A file of many languages is read for each. Its faults are told the first time."""

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._buffers: dict[Path, Buffer] = {}

    def read(self, file: Input) -> CheckedFile:
        languages = file.languages.reversed() if file.swapped else file.languages
        as_it_runs = replace(file, swapped=False, languages=languages)
        if not isinstance(file.format, EditableFormat):
            constraints = Constraints(Platform.NONE if file.format.is_prose else Platform.UNKNOWN)
            pairs = as_it_runs.pairs(self._complain)
            units = [Unit(one.source, one.target, one.line, constraints) for one in pairs]
            return CheckedFile(file, languages, units, has_sources=bool(units))
        is_new = file.path not in self._buffers
        warnings: list[str] = []
        try:
            contents = self._contents(file, file.format, warnings.append)
        except (OSError, TranspotError) as error:
            self._complain(unreadable(file.path, error))
            return CheckedFile(file, languages, [])
        buffer = self._buffers[file.path]
        if is_new and (warnings or file.twin or _may_lose_pairs(contents, buffer.text)):
            # Reading it as the memory does tells what is lost.
            deque(as_it_runs.pairs(self._complain), maxlen=0)
        # A keyed translation that is still empty has its sources in its twin.
        has_sources = bool(contents.sources) or (file.twin is not None and not contents.orphans)
        if not (has_sources or contents.faults) and (contents.orphans or _has_text_in_its_body(buffer.text)):
            self._complain(f"{file.path}: nothing in it was checked, since no source in {languages.source} was found.")
        return CheckedFile(file, languages, contents.units, buffer, contents.faults if is_new else [], has_sources)

    def _contents(self, file: Input, format_: EditableFormat, warn: Callable[[str], None]) -> Contents:
        opened = file.file(warn)
        if file.path not in self._buffers:
            self._buffers[file.path] = Buffer.of(decoding.whole(opened), "utf-32")
        buffer = self._buffers[file.path]
        syntax = format_.syntax(opened, buffer.text[: decoding.BLOCK_BYTES])
        if refusal := syntax.refusal(buffer.text):
            raise opened.error(buffer.line(refusal[0]) + 1, refusal[1])
        contents = Contents()
        deque(contents.read(syntax, buffer, archives.suffix_of(file.path.name), format_.is_table), maxlen=0)
        return contents


def _may_lose_pairs(contents: Contents, text: str) -> bool:
    return bool(contents.faults) or ILLEGAL.search(text) is not None or any(map(is_too_long, contents.units))


def _has_text_in_its_body(text: str) -> bool:
    body = _BODY.search(text)
    return body is not None and _TEXT.search(masked(text), body.end()) is not None
