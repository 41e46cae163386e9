"""The engines of one editor window: one for each language pair that its documents ask for."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from transpot.base.progress import Listener
from transpot.engine import Engine
from transpot.files.discovery.choosing import SeveralLanguages, direction, offers
from transpot.files.documents.document import Document
from transpot.settings import IndexingPolicy, Settings
from transpot.text.languages import UNKNOWN, Languages, primary


@dataclass(frozen=True)
class Route:
    """The engine for a document, and whether the document runs against it."""

    engine: Engine
    reverse: bool = False

    def languages(self) -> Languages:
        """In the document's direction."""
        languages = self.engine.languages() or Languages(UNKNOWN, UNKNOWN)
        return languages.reversed() if self.reverse else languages


class Engines:
    def __init__(self, settings: Settings, listener: Callable[[], Listener]) -> None:
        self.settings = settings
        self._new_listener = listener
        self._main = self._started(settings)
        self._others: dict[Languages, Engine] = {}
        self._latest = self._main

    def all(self) -> list[Engine]:
        return [self._main, *self._others.values()]

    def current(self) -> Engine:
        """The engine for a request that names no document."""
        return self._latest if isinstance(self._main.error(), SeveralLanguages) else self._main

    def route(self, document: Document) -> Route:
        error = self._main.error()
        if not isinstance(error, SeveralLanguages):
            languages = self._main.languages()
            is_reversed = document.is_bilingual() and languages and direction(document.declared(), languages)
            return Route(self._main, bool(is_reversed))
        wanted = [pair for pair in offers(document.declared(), self.settings) if pair.target != UNKNOWN]
        if wanted and not document.is_bilingual():
            # Running text names one language at most, which may well be the source.
            wanted = [pair for pair in error.pairs if primary(pair.target) == primary(wanted[0].target)]
        if wanted:
            self._latest = self._engine_for(wanted[0])
        return Route(self._latest)

    def close(self) -> None:
        for engine in self.all():
            engine.close()

    def _engine_for(self, pair: Languages) -> Engine:
        if pair not in self._others:
            source = None if pair.source == UNKNOWN else pair.source
            target = None if pair.target == UNKNOWN else pair.target
            self._others[pair] = self._started(replace(self.settings, source=source, target=target))
        return self._others[pair]

    def _started(self, settings: Settings) -> Engine:
        return Engine(settings, self._new_listener(), IndexingPolicy.EAGER).start()
