"""Has each trained index refined by the encoder, in the background."""

import threading
from collections.abc import Callable
from copy import copy
from dataclasses import replace

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import progress_only
from transpot.index.building.refine_job import RefineJob, refined_path
from transpot.index.encoder.fetching import unusable
from transpot.index.shard import Shard
from transpot.text.languages import Languages
from transpot.workspace.changes import TrainedIndex


class Refiner:
    """`done` is called from another thread once `refined` has a new answer."""

    def __init__(self, model: str, on_progress: Callable[[Progress], None], done: Callable[[], None]) -> None:
        self._model = model
        self._on_progress = on_progress
        self._done = done
        self._builder: Builder | None = None
        self._stopped = False
        # The index at hand, and what has come of it.
        self._trained: TrainedIndex | None = None
        self._result: TrainedIndex | None = None
        self.failure: str | None = None

    def stop(self) -> None:
        self._stopped = True
        if self._builder:
            self._builder.stop()

    def refined(self, trained: TrainedIndex, languages: Languages) -> TrainedIndex | None:
        """None while the work goes on. After a failure, the index as it is."""
        if trained is self._trained:
            return self._result
        has_pairs = any(len(shard) for shard in trained.shards)
        result = self._loaded(trained) if has_pairs and not self.failure else trained
        self._trained = trained
        self._result = result
        if self._builder:
            self._builder.stop()
        if result is None:
            threading.Thread(target=self._refine, args=(trained, languages), daemon=True).start()
        return self._result

    def _loaded(self, trained: TrainedIndex) -> TrainedIndex | None:
        """With the refined links, if they are stored."""
        try:
            return replace(trained, shards=tuple(self._with_refined_links(shard) for shard in trained.shards))
        except store.Unusable:
            return None

    def _with_refined_links(self, shard: Shard) -> Shard:
        assert shard.path
        _, links = store.read(refined_path(shard.path, self._model))
        source = copy(shard.source)
        target = copy(shard.target)
        for side in (source, target):
            side.links = links[side.name]
            side.forget()
        return replace(shard, source=source, target=target)

    def _refine(self, trained: TrainedIndex, languages: Languages) -> None:
        paths = tuple(shard.path for shard in trained.shards if shard.path)
        job = RefineJob(paths, self._model, languages)
        failure = None
        try:
            self._builder = Builder()
            if self._stopped:
                self._builder.stop()
            self._builder.run(job, paths[0].with_name("encoded.sqlite"), progress_only(self._on_progress))
        except TranspotError as error:
            failure = str(error)
        except OSError as error:
            cause = f"its results cannot be stored ({error})"
            failure = str(unusable(self._model, cause, "Free some space in the cache."))
        if trained is self._trained:
            result = self._loaded(trained) or trained
            self.failure = failure
            self._result = result
            self._done()
