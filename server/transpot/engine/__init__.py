"""The Python API, and the one door of the front ends: an engine's queries, its project and its documents."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from transpot.base.progress import Listener
from transpot.engine.assistants import Assistants
from transpot.engine.documents import Documents
from transpot.engine.project import Project
from transpot.engine.queries import Queries
from transpot.index.memory import Memory
from transpot.results import Status
from transpot.settings import IndexingPolicy, Settings, SettingsSource, resolve

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import CorpusPair

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class Engine(Queries):
    """One memory in one direction. It indexes, and follows its files, in the background. Thread-safe."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy = IndexingPolicy.PATIENT) -> None:
        assistants = Assistants(settings, listener, policy)
        super().__init__(assistants, listener)
        self.project = Project(settings, listener, assistants.indexes)
        self.documents = Documents(settings, listener, assistants)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def start(self) -> Self:
        """Starts indexing now, rather than with the first question."""
        self._indexes.start()
        return self

    def close(self) -> None:
        self._indexes.close()

    def wait(self) -> None:
        """Returns once indexing has ended. Raises `TranspotError` if there is nothing to search."""
        self._indexes.memory()
        self._indexes.corpora()

    def wait_for_memory(self) -> None:
        """As `wait`, but not for the corpora."""
        self._indexes.memory()

    def status(self) -> Status:
        """Never waits."""
        return self._indexes.status()

    # The benchmarks and the scripts that fit weights look inside. No front end calls these.

    def memory(self, reverse: bool = False) -> Memory:
        return self._indexes.memory(reverse)

    def corpora(self) -> "CorpusPair | None":
        return self._indexes.corpora()


def load(
    memory: Paths = (),
    *,
    reference: Paths = (),
    glossary: Paths = (),
    source_corpus: Paths = (),
    target_corpus: Paths = (),
    source: str | None = None,
    target: str | None = None,
    encoder: str | os.PathLike[str] | None = None,
    dictionary: Paths = (),
    folder: str | os.PathLike[str] = ".",
    on_warning: Callable[[str], None] = lambda message: None,
) -> Engine:
    """Starts an engine. What is not given comes from the transpot.toml nearest to `folder`, or from its files."""
    values = {
        "memory": _listed(memory),
        "reference": _listed(reference),
        "glossary": _listed(glossary),
        "source_corpus": _listed(source_corpus),
        "target_corpus": _listed(target_corpus),
        "dictionary": _listed(dictionary),
        "from": source,
        "to": target,
        "encoder": encoder and os.fspath(encoder),
    }
    settings = resolve([Path(folder)], SettingsSource(values, "", Path(folder)))
    return Engine(settings, Listener(warning=on_warning)).start()


def _listed(paths: Paths) -> list[str]:
    if isinstance(paths, str | os.PathLike):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]
