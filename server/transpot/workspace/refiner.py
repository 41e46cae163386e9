"""Has each trained index refined by the encoder, in the background."""

import threading
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import replace

from transpot.errors import TranspotError
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import Tell
from transpot.index.building.refine_job import RefineJob, refined_path
from transpot.index.encoder.fetching import unusable
from transpot.index.shard import Part
from transpot.text.languages import Languages
from transpot.workspace.changes import Base


class Refiner:
    """`done` is called from another thread once `refined` has a new answer."""

    def __init__(self, model: str, tell: Tell, done: Callable[[], None]) -> None:
        self._model, self._tell, self._done = model, tell, done
        self._builder: Builder | None = None
        self._stopped = False
        # The index at hand, and what has come of it.
        self._base: Base | None = None
        self._result: Base | None = None
        self.failure: str | None = None

    def stop(self) -> None:
        self._stopped = True
        if builder := self._builder:
            builder.stop()

    def refined(self, base: Base, languages: Languages) -> Base | None:
        """None while the work goes on. After a failure, the index as it is."""
        if base is not self._base:
            self._base, self._result = (
                base,
                base if self.failure or not sum(map(len, base.parts)) else self._loaded(base),
            )
            if builder := self._builder:
                builder.stop()
            if self._result is None:
                threading.Thread(target=self._refine, args=(base, languages), daemon=True).start()
        return self._result

    def _loaded(self, base: Base) -> Base | None:
        def with_links(part: Part) -> Part:
            assert part.path
            arrays, source, target = (
                store.read(refined_path(part.path, self._model))[1],
                copy(part.source),
                copy(part.target),
            )
            for side in (source, target):
                side.links = arrays[side.name]
                side.forget()
            return replace(part, source=source, target=target)

        with suppress(store.Unusable):
            return replace(base, parts=tuple(map(with_links, base.parts)))
        return None

    def _refine(self, base: Base, languages: Languages) -> None:
        paths, failure = tuple(part.path for part in base.parts if part.path), None
        try:
            self._builder = Builder()
            if self._stopped:
                self._builder.stop()
            self._builder.run(
                RefineJob(paths, self._model, languages), paths[0].with_name("encoded.sqlite"), self._tell
            )
        except TranspotError as error:
            failure = str(error)
        except OSError as error:
            failure = str(
                unusable(self._model, f"its results cannot be stored ({error})", "Free some space in the cache.")
            )
        if base is self._base:
            self.failure, self._result = failure, self._loaded(base) or base
            self._done()
