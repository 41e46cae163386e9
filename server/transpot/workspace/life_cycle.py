"""The life cycle that every index has: it is loaded or built, published, and forgotten if its files are corrupted.

A kind of index supplies a `Job` that builds its files, and a function that loads them.
"""

import logging
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from transpot.base.arrays import Array
from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.index.building.job import BuildResult, IndexingStopped, Job
from transpot.workspace.cache_folders import digest
from transpot.workspace.corruption import Corruption
from transpot.workspace.index_cache import IndexCache, StoredIndex

T = TypeVar("T")
# The arrays of each file of an index.
Arrays: TypeAlias = tuple[dict[str, Array], ...]

# Waits are short and repeated, since Windows does not interrupt a long one for Ctrl+C.
SECONDS_OF_A_WAIT = 0.2


def explained(error: Exception) -> TranspotError:
    if isinstance(error, TranspotError):
        return error
    logging.getLogger(__name__).debug("Indexing failed", exc_info=error)
    return TranspotError(f"Indexing failed ({error!r}). Run `transpot index` to try again.")


class ManagedIndex(Generic[T]):
    """Holds the latest version of one index, and builds the next in the background, one build at a time.

    A signature stands for the inputs of a build. A derived index needs none, since its parent never changes.
    """

    def __init__(self, cache: IndexCache, load: Callable[[StoredIndex], T], report: Callable[[Progress], None]) -> None:
        self.cache = cache
        self._load = load
        self._report = report
        self._latest: T | None = None
        self._signature = ""
        self._failures: dict[str, TranspotError] = {}
        self._idle = threading.Event()
        self._idle.set()
        # What the build of the latest version found wrong with its inputs.
        self.warnings: tuple[str, ...] = ()

    def latest(self) -> T | None:
        """Returns the last version that this program or an earlier one has built, whatever its signature."""
        if self._latest is None and self._idle.is_set() and (stored := self.cache.load()):
            self._publish(stored)
        return self._latest

    def get(self, job: Job, signature: str = "") -> T:
        """Returns the version with this signature, and waits for it to be built if need be."""
        while self._latest is None or signature != self._signature:
            self.start(job, signature)
            while not self._idle.wait(SECONDS_OF_A_WAIT):
                pass
            if signature in self._failures:
                raise self._failures.pop(signature)
        return self._latest

    def failure(self, signature: str = "") -> TranspotError | None:
        """Returns why the last build failed, if it had this signature."""
        return self._failures.get(signature)

    def can_start(self, signature: str = "") -> bool:
        """Tells whether no build is running, and these inputs are not those that have just failed."""
        return self._idle.is_set() and signature not in self._failures

    def start(
        self,
        job: Job,
        signature: str = "",
        on_end: Callable[[], None] = lambda: None,
        on_preview: Callable[[T | None], None] = lambda preview: None,
    ) -> None:
        """Starts a build if it can. `on_preview` gets what can be searched meanwhile, and None if the build fails."""

        def report(news: Progress | BuildResult) -> None:
            if isinstance(news, Progress):
                self._report(news)
            else:
                on_preview(self._load(self.cache.opened(news)))

        def build() -> None:
            try:
                self._publish(self.cache.get(job, signature, report))
            except Exception as error:
                on_preview(None)
                self._failures = {signature: explained(error)}
            self._idle.set()
            on_end()

        if self.can_start(signature):
            self._idle.clear()
            self._failures = {}
            threading.Thread(target=build, daemon=True).start()

    def forget(self) -> None:
        """Lets go of the latest version. It is loaded again if its files are sound, and else built again."""
        self._latest = None
        self.cache.in_use.forget()

    def _publish(self, stored: StoredIndex) -> None:
        self._latest = self._load(stored)
        self._signature = stored.signature
        self.warnings = stored.manifest.get("warnings", ())


class IndexGroup:
    """Holds indexes that share a progress bar, and that are checked, forgotten and stopped together."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        # By kind. It is replaced, never changed, since any thread may read it.
        self._indexes: dict[str, ManagedIndex[Any]] = {}
        self._stopped = False
        # What was last reported, until the listener is told that the work has ended.
        self.progress: Progress | None = None

    def __len__(self) -> int:
        return len(self._indexes)

    def index(self, kind: str, folder: Path, load: Callable[[StoredIndex], T], name: str = "") -> ManagedIndex[T]:
        """Returns the index of a kind. One of the same kind under another name is stopped and replaced."""
        earlier = self._indexes.get(kind)
        if earlier is None or earlier.cache.name != (name or kind):
            if earlier:
                earlier.cache.stop()
            cache = IndexCache(folder, name or kind, self._listener.warning, may_map=not name)
            self._indexes = self._indexes | {kind: ManagedIndex(cache, load, self.report)}
        if self._stopped:
            raise IndexingStopped
        return self._indexes[kind]

    def derived(self, kind: str, parent: Path) -> ManagedIndex[Arrays]:
        """Returns an index that is computed from another's file, lies beside it, and is removed with it.

        `kind` names all else that it depends on, such as a model. It is read into memory, never mapped.
        """
        return self.index(kind, parent.parent, lambda stored: stored.arrays, f"{parent.name}.{digest(kind)[:8]}")

    def report(self, progress: Progress) -> None:
        self.progress = progress
        self._listener.progress(progress)

    def end_progress(self, error: TranspotError | None = None) -> None:
        self.progress = None
        self._listener.settled(error)

    def corruption(self) -> Corruption:
        return max((index.cache.in_use.corruption() for index in self._indexes.values()), default=Corruption.NONE)

    def forget(self) -> None:
        for index in self._indexes.values():
            index.forget()

    def stop(self) -> None:
        self._stopped = True
        for index in self._indexes.values():
            index.cache.stop()
