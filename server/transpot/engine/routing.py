"""The engines of one editor window: one for each language pair that its documents ask for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol

from transpot.base.progress import Listener
from transpot.documents.document import Document
from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.files.core.format import Declared
from transpot.files.discovery.choosing import SeveralLanguages
from transpot.files.discovery.directions import offers, reading
from transpot.settings import IndexingPolicy, Settings
from transpot.text.languages import UNKNOWN, Languages
from transpot.text.locales import are_equivalent


class Reporter(Protocol):
    """Tells a user of one engine."""

    def listener(self) -> Listener: ...

    def close(self) -> None: ...


@dataclass(frozen=True)
class Route:
    """The engine for a document."""

    engine: Engine
    # In the engine's languages, and in its own direction.
    document: Document
    # Whether the document runs against the engine.
    reverse: bool = False


class Engines:
    def __init__(self, settings: Settings, reporter: Callable[[], Reporter]) -> None:
        self.settings = settings
        self._new_reporter = reporter
        self._reporters: dict[Engine, Reporter] = {}
        self._main = self._started(settings)
        self._others: dict[Languages, Engine] = {}
        # The engine of the document that was last worked in.
        self._latest = self._main

    def all(self) -> list[Engine]:
        return [self._main, *self._others.values()]

    def current(self) -> Engine:
        """The engine for a request that names no document."""
        return self._latest

    def focus(self, document: Document, offset: int | None = None) -> Route:
        """As `route`, for a document that the user is at."""
        route = self.route(document, offset)
        self._latest = route.engine
        return route

    def route(self, document: Document, offset: int | None = None) -> Route:
        """The document's languages decide, unless the settings do."""
        declared = document.declared(offset)
        wanted = self._wanted(document, declared)
        engine = self._engine_for(wanted, declared, document.path) if wanted else self._fallback()
        languages = self._languages_of(engine)
        if languages is None:
            return Route(engine, document.in_languages(next(iter(offers(declared, Settings())), document.languages)))
        if document.runs_against(languages, declared):
            return Route(engine, document.in_languages(languages.reversed()), True)
        return Route(engine, document.in_languages(languages))

    def release(self, documents: Iterable[Document]) -> None:
        """Closes the engines that none of the open documents asks for."""
        in_use = [self._latest, *(self.route(document).engine for document in documents)]
        for pair, engine in list(self._others.items()):
            if engine not in in_use:
                self._stop(self._others.pop(pair))

    def close(self) -> None:
        for engine in self.all():
            self._stop(engine)

    def _wanted(self, document: Document, declared: Declared) -> Languages | None:
        wanted = [pair for pair in offers(declared, self.settings) if pair.target != UNKNOWN]
        if not wanted or document.has_entries() or document.has_twins():
            return next(iter(wanted), None)
        # Other running text names one language at most, which may well be the source, or no language at all.
        error = self._main.project.error()
        pairs = error.pairs if isinstance(error, SeveralLanguages) else ()
        return next((pair for pair in pairs if are_equivalent(pair.target, wanted[0].target)), None)

    def _engine_for(self, wanted: Languages, declared: Declared, path: Path) -> Engine:
        is_open = isinstance(self._main.project.error(), SeveralLanguages)
        if not is_open and (self.settings.target or self._main.project.languages() is None):
            return self._main
        for engine in (self._latest, *self.all()):
            languages = self._languages_of(engine)
            # Where a catalogue has both pt and pt-PT, they are two memories.
            is_rival = languages and languages.target not in declared.codes() and engine.project.passes_over(path)
            if languages and _serves(languages, declared) and not is_rival:
                return engine
        if wanted not in self._others:
            source = None if wanted.source == UNKNOWN else wanted.source
            self._others[wanted] = self._started(replace(self.settings, source=source, target=wanted.target))
        return self._others[wanted]

    def _fallback(self) -> Engine:
        """For a document that does not say."""
        return self._main if self._latest.project.error() and self._main.project.is_searchable() else self._latest

    def _languages_of(self, engine: Engine) -> Languages | None:
        if isinstance(engine.project.error(), SeveralLanguages):
            return None
        return engine.project.languages() or next(
            (pair for pair, other in self._others.items() if other is engine), None
        )

    def _started(self, settings: Settings) -> Engine:
        reporter = self._new_reporter()
        listener = reporter.listener()

        def settled(error: TranspotError | None) -> None:
            # Here that is no fault, since each document chooses.
            listener.settled(None if isinstance(error, SeveralLanguages) else error)

        engine = Engine(settings, replace(listener, settled=settled), IndexingPolicy.EAGER).start()
        self._reporters[engine] = reporter
        return engine

    def _stop(self, engine: Engine) -> None:
        engine.close()
        self._reporters.pop(engine).close()


def _serves(languages: Languages, declared: Declared) -> bool:
    """Whether a memory in these languages is the one for a document. One that names no target serves any."""
    if languages.target == UNKNOWN:
        return True
    how = reading(declared, languages)
    if how is None or (how.is_assumed and declared.usual_source != UNKNOWN):
        return False
    return how.swapped or are_equivalent(languages.target, how.target)
