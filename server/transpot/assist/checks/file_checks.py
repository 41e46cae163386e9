"""Checks files on the disk."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from transpot.assist.checks import silencing
from transpot.assist.checks.checker import Checker, NamedFinding, Targets
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.units import Unit, units
from transpot.files.formats import decoding
from transpot.files.formats.entries import EditableFormat
from transpot.index.memory import Memory
from transpot.reports import FileFinding
from transpot.settings import Settings, known_as


@dataclass(frozen=True)
class _ReadFile:
    input: Input
    # In the file's own direction.
    units: list[Unit]
    # None for a format that is not text.
    buffer: Buffer | None = None

    def position(self, reported: NamedFinding) -> tuple[int, int]:
        """A line and a column, from 1."""
        if self.buffer is None:
            return reported.unit.line, 1
        start, _ = reported.unit.stretch(reported.finding.span)
        line, column = self.buffer.position(start)
        return line + 1, column + 1


class FilesToCheck:
    """Reads the files at once. They decide the languages, and so the memory that `memory_settings` names."""

    def __init__(self, settings: Settings, paths: Sequence[str], warn: Callable[[str], None]) -> None:
        self._warn = warn
        self.has_faults = False
        named = settings.naming_only(paths)
        files = [file for file in Finder(named).find(self._complain) if file.use is not Use.GLOSSARY]
        inputs = choosing.chosen_inputs(files, named, warn)
        languages = inputs[0].languages
        # Files outside this folder are their own memory, unless another is named.
        is_inside = all(file.path.is_relative_to(settings.root()) for file in inputs)
        memory = settings.memory if settings.memory or is_inside else named.memory
        self.memory_settings = replace(
            settings.without_corpora(), memory=memory, source=languages.source, target=languages.target
        )
        self._files = [self._read(file) for file in inputs]
        self.pair_count = sum(len(file.units) for file in self._files)

    def findings(self, memory: Memory, thorough: bool) -> Iterator[FileFinding]:
        ignored = silencing.ignored(self.memory_settings)
        forward = Checker(memory, ignored, thorough)
        backward = Checker(memory.reversed, ignored, thorough)
        targets = Targets()
        for file in self._files:
            targets.add(str(file.input.path), () if file.input.swapped else file.units)
        for file in self._files:
            checker = backward if file.input.swapped else forward
            file_name = known_as(str(file.input.path), memory.root)
            for unit in file.units:
                for reported in checker.check(unit, targets):
                    yield FileFinding(file_name, *file.position(reported), reported.finding.message, reported.name)

    def _complain(self, message: str) -> None:
        self.has_faults = True
        self._warn(message)

    def _read(self, file: Input) -> _ReadFile:
        languages = file.languages.reversed() if file.swapped else file.languages
        pairs = list(replace(file, swapped=False, languages=languages).pairs(self._complain))
        if not pairs or not isinstance(file.format, EditableFormat):
            return _ReadFile(file, [Unit(pair.source, pair.target, pair.line) for pair in pairs])
        try:
            opened = file.file()
            buffer = Buffer.of(decoding.whole(opened), "utf-32")
            syntax = file.format.syntax(opened, decoding.head(opened))
            return _ReadFile(file, list(units(syntax, buffer)), buffer)
        except (OSError, TranspotError) as error:
            self._complain(unreadable(file.path, error))
            return _ReadFile(file, [])
