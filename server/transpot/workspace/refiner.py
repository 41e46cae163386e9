"""Has each trained index refined by the encoder, in the background."""

import threading
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import replace

from transpot.errors import TranspotError
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import Report
from transpot.index.building.refine_job import RefineJob, refined_path
from transpot.index.encoder.fetching import unusable
from transpot.index.shard import Shard
from transpot.text.languages import Languages
from transpot.workspace.changes import TrainedIndex


class Refiner:
    """`done` is called from another thread once `refined` has a new answer."""

    def __init__(self, model: str, report: Report, done: Callable[[], None]) -> None:
        self._model, self._report_news, self._done = model, report, done
        self._builder: Builder | None = None
        self._stopped = False
        # The index at hand, and what has come of it.
        self._base: TrainedIndex | None = None
        self._result: TrainedIndex | None = None
        self.failure: str | None = None

    def stop(self) -> None:
        self._stopped = True
        if builder := self._builder:
            builder.stop()

    def refined(self, base: TrainedIndex, languages: Languages) -> TrainedIndex | None:
        """None while the work goes on. After a failure, the index as it is."""
        if base is not self._base:
            self._base, self._result = (
                base,
                base if self.failure or not sum(map(len, base.shards)) else self._loaded(base),
            )
            if builder := self._builder:
                builder.stop()
            if self._result is None:
                threading.Thread(target=self._refine, args=(base, languages), daemon=True).start()
        return self._result

    def _loaded(self, base: TrainedIndex) -> TrainedIndex | None:
        def with_links(shard: Shard) -> Shard:
            assert shard.path
            arrays, source, target = (
                store.read(refined_path(shard.path, self._model))[1],
                copy(shard.source),
                copy(shard.target),
            )
            for side in (source, target):
                side.links = arrays[side.name]
                side.forget()
            return replace(shard, source=source, target=target)

        with suppress(store.Unusable):
            return replace(base, shards=tuple(map(with_links, base.shards)))
        return None

    def _refine(self, base: TrainedIndex, languages: Languages) -> None:
        paths, failure = tuple(shard.path for shard in base.shards if shard.path), None
        try:
            self._builder = Builder()
            if self._stopped:
                self._builder.stop()
            self._builder.run(
                RefineJob(paths, self._model, languages), paths[0].with_name("encoded.sqlite"), self._report_news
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
