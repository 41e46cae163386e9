"""Finds and reads the files that `transpot check` is to check, in as many language pairs as they have."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from transpot.assist.checks.entry_checks import is_too_long
from transpot.documents.buffer import Buffer
from transpot.documents.translations import Translations
from transpot.errors import TranspotError
from transpot.files.core import decoding
from transpot.files.core.blocks import Parse
from transpot.files.discovery import choosing
from transpot.files.discovery.directions import offers
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.listing import unreadable
from transpot.files.discovery.selecting import select
from transpot.results import Span
from transpot.segment import Constraints, Platform, Segment
from transpot.settings import Settings
from transpot.text.characters import ILLEGAL
from transpot.text.edits import Fault
from transpot.text.languages import Languages


@dataclass(frozen=True)
class CheckedFile:
    input: Input
    # The next two run in the file's own direction.
    languages: Languages
    units: list[Segment]
    # None for a format that is not text.
    buffer: Buffer | None = None
    faults: list[Fault] = field(default_factory=list)
    # Whether it has a source text, translated or not.
    has_sources: bool = False
    # By the identity of a unit: those of its block, and where that starts.
    homes: Mapping[int, tuple[Translations, int]] = field(default_factory=dict)

    def stretch(self, unit: Segment, span: Span | None) -> Span:
        """See `Translations.stretch`."""
        translations, origin = self.homes[id(unit)]
        start, end = translations.stretch(unit, span)
        return origin + start, origin + end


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
        if not file.format.has_entries:
            constraints = Constraints(Platform.NONE if file.format.is_prose else Platform.UNKNOWN)
            pairs = as_it_runs.pairs(self._complain)
            units = [
                Segment(one.source, one.target, one.line, constraints=constraints, file=str(file.path)) for one in pairs
            ]
            return CheckedFile(file, languages, units, has_sources=bool(units))
        is_new = file.path not in self._buffers
        warnings: list[str] = []
        try:
            parse = self._parse(file, warnings.append)
        except (OSError, TranspotError) as error:
            self._complain(unreadable(file.path, error))
            return CheckedFile(file, languages, [])
        buffer = self._buffers[file.path]
        blocks = [
            (Translations(block, str(file.path), buffer.line(start) + 1), start)
            for block, start in parse.readable()
            if block.text
        ]
        units = [unit for translations, _ in blocks for unit in translations.segments]
        faults = parse.faults() if is_new else []
        may_lose_pairs = faults or ILLEGAL.search(buffer.text) or any(map(is_too_long, units))
        if is_new and (warnings or file.twin or may_lose_pairs):
            # Reading it as the memory does tells what is lost.
            deque(as_it_runs.pairs(self._complain), maxlen=0)
        # A keyed translation that is still empty has its sources in its twin.
        has_orphans = any(entry.target_text(block.text) for block, _ in parse.readable() for entry in block.entries)
        sources = (
            entry.source_text(block.text) for block, _ in parse.readable() if block.text for entry in block.entries
        )
        has_sources = any(sources) or (file.twin is not None and not has_orphans)
        if not (has_sources or faults) and (has_orphans or parse.syntax.has_text(buffer.text)):
            self._complain(f"{file.path}: nothing in it was checked, since no source in {languages.source} was found.")
        homes = {id(unit): home for home in blocks for unit in home[0].segments}
        return CheckedFile(file, languages, units, buffer, faults, has_sources, homes)

    def _parse(self, file: Input, warn: Callable[[str], None]) -> Parse:
        opened = file.file(warn)
        if file.path not in self._buffers:
            self._buffers[file.path] = Buffer.of(decoding.whole(opened), "utf-32")
        buffer = self._buffers[file.path]
        parse = file.format.parse(opened, buffer.rope)
        assert parse
        if refusal := parse.syntax.refusal(buffer.text):
            raise opened.error(buffer.line(refusal[0]) + 1, refusal[1])
        return parse
