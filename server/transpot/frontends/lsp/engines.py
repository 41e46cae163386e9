"""The engines of one editor window: one for each language pair that its documents ask for."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from transpot.engine import Engine
from transpot.files.discovery.choosing import SeveralLanguages, direction, offers
from transpot.files.documents.document import Document
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, primary
from transpot.workspace.memory_indexer import IndexingPolicy
from transpot.workspace.poller import Listener

_EAGER = IndexingPolicy(eager=True)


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
        self.settings, self._listener = settings, listener
        self._main = Engine(settings, listener(), _EAGER)
        self._others: dict[Languages, Engine] = {}
        self._latest = self._main

    def all(self) -> list[Engine]:
        return [self._main, *self._others.values()]

    def current(self) -> Engine:
        """The engine for a request that names no document."""
        return self._latest if isinstance(self._main.error(), SeveralLanguages) else self._main

    def route(self, document: Document) -> Route:
        declared, bilingual = document.declared(), document.is_bilingual()
        if not isinstance(error := self._main.error(), SeveralLanguages):
            languages = self._main.languages()
            return Route(self._main, bool(bilingual and languages and direction(declared, languages)))
        wanted = [pair for pair in offers(declared, self.settings) if pair.target != UNKNOWN]
        if wanted and not bilingual:
            # Running text names one language at most, which may well be the source.
            wanted = [pair for pair in error.pairs if primary(pair.target) == primary(wanted[0].target)]
        if wanted:
            if (pair := wanted[0]) not in self._others:
                source, target = (None if code == UNKNOWN else code for code in (pair.source, pair.target))
                self._others[pair] = Engine(
                    replace(self.settings, source=source, target=target), self._listener(), _EAGER
                )
            self._latest = self._others[pair]
        return Route(self._latest)

    def close(self) -> None:
        for engine in self.all():
            engine.close()
