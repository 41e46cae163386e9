"""Finds and reads the files that `transpot check` is to check, in as many language pairs as they have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.directions import offers
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.listing import unreadable
from transpot.files.discovery.selecting import select
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.faults import Fault, faults_by_step
from transpot.files.documents.units import Unit, units
from transpot.files.formats import archives, decoding
from transpot.files.formats.constraints import Constraints, Platform
from transpot.files.formats.entries import EditableFormat
from transpot.settings import Settings
from transpot.text.languages import Languages


@dataclass(frozen=True)
class CheckedFile:
    input: Input
    # The next two run in the file's own direction.
    languages: Languages
    units: list[Unit]
    # None for a format that is not text.
    buffer: Buffer | None = None
    faults: list[Fault] = field(default_factory=list)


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


class Reader:
    """A file of many languages is read for each. Its faults are looked for the first time."""

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._buffers: dict[Path, Buffer] = {}

    def read(self, file: Input) -> CheckedFile:
        languages = file.languages.reversed() if file.swapped else file.languages
        is_new = file.path not in self._buffers
        warnings: list[str] = []
        pairs = list(replace(file, swapped=False, languages=languages).pairs(warnings.append)) if is_new else []
        for warning in warnings:
            self._complain(warning)
        if not isinstance(file.format, EditableFormat):
            constraints = Constraints(Platform.NONE if file.format.is_prose else Platform.UNKNOWN)
            return CheckedFile(file, languages, [Unit(one.source, one.target, one.line, constraints) for one in pairs])
        try:
            return self._entries(file, file.format, languages, is_new)
        except (OSError, TranspotError) as error:
            self._complain(unreadable(file.path, error))
            return CheckedFile(file, languages, [])

    def _entries(self, file: Input, format_: EditableFormat, languages: Languages, is_new: bool) -> CheckedFile:
        """A syntax keeps a state, so each pass has its own."""
        opened = file.file()
        head = decoding.head(opened)
        if is_new:
            self._buffers[file.path] = Buffer.of(decoding.whole(opened), "utf-32")
        buffer = self._buffers[file.path]
        syntax = format_.syntax(opened, head)
        if syntax.refusal(buffer.text):
            return CheckedFile(file, languages, [])
        steps = (
            faults_by_step(syntax, buffer.text, archives.suffix_of(file.path.name), format_.is_table) if is_new else ()
        )
        faults = list(chain.from_iterable(steps))
        return CheckedFile(file, languages, list(units(format_.syntax(opened, head), buffer)), buffer, faults)
