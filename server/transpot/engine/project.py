"""A project's files, languages and settings. Nothing here waits for its index."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from transpot import reports, results
from transpot.assist.checks import silencing
from transpot.base.progress import Listener
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.surveying import survey
from transpot.segment import Segment
from transpot.settings import MethodChoice, Settings, known_as
from transpot.text.languages import Languages
from transpot.workspace import cache_folders, glossaries
from transpot.workspace.indexes import Indexes, indexed_memory


class Project:
    def __init__(self, settings: Settings, listener: Listener, indexes: Indexes) -> None:
        self._settings = settings
        self._listener = listener
        self._indexes = indexes
        self._indexer = indexes.memory_indexer

    def refresh(self) -> None:
        """Looks at the files now, rather than in a moment."""
        self._indexes.refresh()

    def languages(self) -> Languages | None:
        """They are known once the files are found, before they are indexed."""
        return self._indexer.languages

    def error(self) -> TranspotError | None:
        return self._indexer.error

    def is_searchable(self) -> bool:
        return self._indexer.snapshot is not None

    def is_provisional(self) -> bool:
        return self._indexes.is_provisional()

    def passes_over(self, path: Path) -> bool:
        return path in self._indexer.selection.left_out

    def can_add_terms(self) -> bool:
        return glossaries.destination(self._settings, self._indexer.glossaries) is not None

    def add_term(self, source: str, target: str, note: str = "") -> Path:
        languages = self.languages() or self._indexes.memory().languages
        path = glossaries.add(self._settings, self._indexer.glossaries, languages, Segment(source, target, note=note))
        self.refresh()
        return path

    def survey(self) -> results.Survey:
        """What the files hold, and which are passed over. No index is built."""
        return survey(self._settings)

    def read(self, paths: Sequence[str], on_fault: Callable[[str], None]) -> Iterator[Segment]:
        """Gives the pairs of some files, as they are understood. `on_fault` is told what is wrong inside a file."""
        settings, warn = self._settings.naming_only(paths), self._listener.warning
        faults: list[str] = []

        def complain(message: str) -> None:
            faults.append(message)
            on_fault(message)

        for file in choosing.chosen_inputs(Finder(settings).find(warn), settings, warn):
            name = known_as(str(file.path), settings.root())
            faults.clear()
            pair = None
            for pair in file.pairs(complain):
                yield pair._replace(file=name)
            if pair is None and not faults and file.format.is_table:
                warn(f"{file.path}: it gives no pair, since no row has text in both columns of {file.languages}.")

    @staticmethod
    def cache(clear: bool) -> reports.CacheContents:
        """The stored indexes of all configurations. If `clear`, those that are not in use are removed."""
        return cache_folders.contents(clear)

    def silence(self, name: str) -> Path:
        """Turns a check or a finding off."""
        return silencing.silence(self._settings, name)

    def align(
        self, paths: tuple[Path, Path], stated: tuple[str | None, str | None], one_per_line: bool
    ) -> reports.Alignment:
        """Aligns the sentences of two documents or folders. `stated` languages beat what their names say."""
        from transpot.tools.sentences.batch import AlignmentBatch

        batch = AlignmentBatch(self._settings, self._listener, paths, stated, one_per_line)
        documents = batch.aligned(lambda settings: indexed_memory(settings, self._listener))
        return reports.Alignment(batch.languages, len(batch.twins), documents)

    def evaluate_set(
        self, path: Path, choices: Sequence[MethodChoice], most: int, queries: str = "all"
    ) -> Iterator[reports.MethodScore]:
        """The same on a benchmark set, in its own memory."""
        from transpot.tools.evaluation import comparison, reference_sets

        benchmark = reference_sets.read_set(path)
        with reference_sets.written_out(benchmark, path) as settings:
            memory = indexed_memory(replace(settings, encoder=self._settings.encoder), self._listener)
        return comparison.compared(path, memory, benchmark.cases, choices, most, queries)
