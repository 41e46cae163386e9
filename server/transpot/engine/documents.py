"""Work on a document: one that is open in an editor, or a file that a command names."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from transpot import reports
from transpot.assist.checks import silencing
from transpot.assist.checks.document_checks import DocumentChecks
from transpot.assist.matching.match import Matcher
from transpot.assist.matching.own_pairs import own_pairs
from transpot.base.arguments import checked_segment
from transpot.base.progress import Listener
from transpot.documents.document import Document
from transpot.engine.assistants import Assistants
from transpot.results import Completion, Match
from transpot.segment import Segment
from transpot.settings import Settings
from transpot.workspace.indexes import indexed_memory

# For an editor's segment.
_MATCHES = 5
_LEAST_SCORE = 50


class Documents:
    """`reverse` says that a document runs against the memory."""

    def __init__(self, settings: Settings, listener: Listener, assistants: Assistants) -> None:
        self._settings = settings
        self._listener = listener
        self._assistants = assistants
        self._indexes = assistants.indexes
        self._indexer = assistants.indexes.memory_indexer
        self._checks: dict[Path, DocumentChecks] = {}

    def matches(self, segment: Segment, reverse: bool) -> list[Match]:
        """Gives the best for a document's segment, which is never its own match."""
        checked_segment("segment", segment.source)
        memory = self._indexes.memory(reverse)
        return Matcher(memory.without(own_pairs(memory, segment)), segment.untranslated()).best(_MATCHES, _LEAST_SCORE)

    def completions(self, segment: Segment, prefix: str, limit: int, reverse: bool) -> list[Completion]:
        """Gives ways to go on with a segment's target. Those that the typist has passed over give way to others."""
        source, prefix = checked_segment("source", segment.source), checked_segment("prefix", prefix)
        return self._assistants.completer(reverse).complete(source, prefix, limit, segment)

    def learn(self, document: Document, reverse: bool) -> None:
        """Takes a document's text in place of its saved file, until that is saved or the document is forgotten."""
        file = document.as_input(reverse) if self._indexer.languages else None
        if file and all(file.path != glossary.path for glossary in self._indexer.glossaries):
            self._indexer.unsaved.keep(file, document)
            self._indexer.wake()

    def is_learning(self) -> bool:
        return self._indexer.unsaved_version < self._indexer.unsaved.version

    def forget(self, path: Path) -> None:
        self._checks.pop(path, None)
        if self._indexer.unsaved.forget(path):
            self._indexer.wake()

    def checks(self, document: Document) -> DocumentChecks:
        """Gives those that have seen the document's earlier versions, unless its languages or the settings changed."""
        silenced = silencing.silenced(self._settings)
        known = self._checks.get(document.path)
        if known is None or (known.checks.languages, known.checks.silenced) != (document.languages, silenced):
            known = self._checks[document.path] = DocumentChecks(document, silenced)
        return known

    def indexed_steps(self, checks: DocumentChecks, reverse: bool) -> Iterator[None]:
        """Runs the checks that need the index. Raises `TranspotError` once that is corrupt."""
        yield from self._indexes.while_sound(checks.indexed_steps(self._assistants.checker(reverse)))

    def checks_version(self, reverse: bool, with_index: bool) -> object:
        """Gives an equal object for as long as the same document would get the same findings."""
        return self._assistants.checker(reverse) if with_index else silencing.silenced(self._settings)

    def pretranslate(self, document: Document, reverse: bool, min_score: float | None) -> reports.Pretranslation:
        from transpot.assist.whole_files.pretranslation import pretranslated

        checker = self._assistants.checker(reverse)
        return pretranslated(checker, document.in_languages(checker.memory.languages), min_score)

    def check_files(self, paths: Sequence[str], thorough: bool) -> reports.CheckReport:
        """With no paths, the project's."""
        from transpot.assist.checks.file_checks import check_files

        memory_of = partial(indexed_memory, listener=self._listener)
        return check_files(self._settings, paths, thorough, memory_of, self._listener.warning)

    def pretranslate_file(self, path: Path, min_score: float | None) -> tuple[reports.Pretranslation, bytes]:
        from transpot.workspace import file_matching

        return file_matching.pretranslate(self._settings, self._listener, path, min_score)

    def analyze_files(self, paths: Sequence[str]) -> reports.Analysis:
        from transpot.workspace import file_matching

        return file_matching.analyze(self._settings, self._listener, paths)
