"""Checks files on the disk."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from transpot.assist.checks import checked_files, entry_checks, silencing
from transpot.assist.checks.checked_files import CheckedFile
from transpot.assist.checks.checker import Checker
from transpot.assist.checks.consistency import Targets
from transpot.assist.checks.dictionaries import find_dictionary
from transpot.assist.checks.document_checks import of_fault
from transpot.assist.checks.silencing import NamedFinding
from transpot.errors import TranspotError
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.selecting import select
from transpot.index.memory import Memory
from transpot.reports import CheckReport, FileFinding
from transpot.results import Span
from transpot.settings import Settings, known_as

# A memory of so many bytes is indexed in a moment, so that its findings can be in the order of the lines.
_SMALL_MEMORY = 2**19


def check_files(
    settings: Settings,
    paths: Sequence[str],
    thorough: bool,
    memory_of: Callable[[Settings], Memory],
    warn: Callable[[str], None],
) -> CheckReport:
    """Reads the files at once. An index is built only when the findings before it have been taken."""
    faults: dict[str, None] = {}

    def complain(message: str) -> None:
        if message not in faults:
            faults[message] = None
            warn(message)

    named = settings.naming_only(paths) if paths else settings.without_corpora()
    inputs = checked_files.by_languages(checked_files.find(settings, paths, complain), named, warn)
    groups = checked_files.read(inputs, complain)
    if not (faults or any(file.has_sources for group in groups for file in group)):
        complain(f"{groups[0][0].input.path}: nothing was checked, since no entry was found. Is this the right file?")
    run = _Run(settings, named, thorough, memory_of, warn)
    pair_count = sum(not unit.constraints.is_a_copy for group in groups for file in group for unit in file.units)
    return CheckReport(pair_count, tuple(faults), run.findings(groups))


class _Run:
    def __init__(
        self,
        settings: Settings,
        named: Settings,
        thorough: bool,
        memory_of: Callable[[Settings], Memory],
        warn: Callable[[str], None],
    ) -> None:
        self._settings = settings
        self._named = named
        self._thorough = thorough
        self._memory_of = memory_of
        self._warn = warn
        self._silenced = silencing.silenced(settings)

    def findings(self, groups: Sequence[Sequence[CheckedFile]]) -> Iterator[FileFinding]:
        quick = (finding for group in groups for file in group for finding in self._without_index(file))
        if not self._silenced.leaves_a_check_with_index():
            yield from quick
            return
        findings = chain(quick, *map(self._with_index, groups))
        if len(groups) == 1 and self._has_a_small_memory(groups[0]):
            order = {self._name(file): place for place, file in enumerate(groups[0])}
            yield from sorted(findings, key=lambda finding: (order[finding.file], finding.line))
        else:
            yield from findings

    def _without_index(self, file: CheckedFile) -> list[FileFinding]:
        named_findings = entry_checks.findings_of(file.units, file.languages, self._silenced)
        findings = [self._placed(file, named) for named in named_findings]
        if file.buffer and "syntax" not in self._silenced:
            for fault in (of_fault(file.buffer, fault) for fault in file.faults):
                place = _place(file, fault.span)
                findings.append(
                    FileFinding(self._name(file), *place, fault.check, fault.severity, fault.message, fault.name)
                )
        return sorted(findings, key=lambda finding: finding.line)

    def _with_index(self, files: Sequence[CheckedFile]) -> Iterator[FileFinding]:
        if not any(not unit.constraints.is_a_copy for file in files for unit in file.units):
            return
        memory = self._memory_of(self._memory_settings(files))

        @cache
        def checker(is_swapped: bool) -> Checker:
            turned = memory.reversed if is_swapped else memory
            dictionary = find_dictionary(self._settings, turned.languages.target, self._warn)
            return Checker(turned, self._silenced, dictionary, self._thorough)

        units = (unit for file in files if not file.input.swapped for unit in file.units)
        targets = Targets((str(file.input.path) for file in files), units)
        for file in files:
            for unit in file.units:
                yield from (self._placed(file, named) for named in checker(file.input.swapped).check(unit, targets))

    def _memory_settings(self, files: Sequence[CheckedFile]) -> Settings:
        """The files decide the languages. Those outside this folder are their own memory, unless another is named."""
        settings = self._settings
        languages = files[0].input.languages
        is_inside = all(file.input.path.is_relative_to(settings.root()) for file in files)
        memory = settings.memory if settings.memory or is_inside else self._named.memory
        return replace(settings.without_corpora(), memory=memory, source=languages.source, target=languages.target)

    def _has_a_small_memory(self, files: Sequence[CheckedFile]) -> bool:
        if sum(file.input.size() for file in files) > _SMALL_MEMORY:
            return False
        try:
            candidates = Finder(self._memory_settings(files)).find(lambda message: None)
        except TranspotError:
            return False
        return sum(file.size() for file in select(candidates, files[0].input.languages).inputs) <= _SMALL_MEMORY

    def _name(self, file: CheckedFile) -> str:
        return known_as(str(file.input.path), self._settings.root())

    def _placed(self, file: CheckedFile, named: NamedFinding) -> FileFinding:
        finding = named.finding
        line = named.unit.line
        place = _place(file, file.stretch(named.unit, finding.span)) if file.buffer else (line, 1, line, 1)
        return FileFinding(self._name(file), *place, finding.check, finding.severity(), finding.message, named.name)


def _place(file: CheckedFile, span: Span) -> tuple[int, int, int, int]:
    """The line and the column of each end, from 1."""
    assert file.buffer
    line, column = file.buffer.position(span[0])
    end_line, end_column = file.buffer.position(span[1])
    return line + 1, column + 1, end_line + 1, end_column + 1
