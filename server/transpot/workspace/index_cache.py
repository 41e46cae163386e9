"""Stores one index in a cache folder: its files, and a catalogue that names them and is replaced atomically."""

import gc
import shutil
import stat
import tempfile
import threading
import unicodedata
import weakref
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any
from uuid import uuid4

from filelock import BaseFileLock, FileLock, Timeout

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.base.replacing import is_abandoned
from transpot.base.stamps import Stamp, stamp
from transpot.errors import TranspotError
from transpot.files.core.archives import size_of
from transpot.index import store
from transpot.index.building.child import Builder, CutShort
from transpot.index.building.job import BuildResult, IndexingStopped, Job, Report
from transpot.workspace.corruption import FilesInUse

# Another version of one of these may cut or stem words in another way.
_ANALYSIS = ("transpot", "PyStemmer", "icu4py", "simplemma", "regex")
# Checking a larger file would slow each start, so it is checked only if it was touched since it was written.
_CHECKED_BYTES = 150 * 2**20
# An index up to this size is read into memory, where nothing can corrupt it. A larger one is mapped.
_COPIED_BYTES = 64 * 2**20
# The pause doubles, since another program may keep an old index for hours.
_LEAST_SECONDS_TO_TIDYING = 1
_MOST_SECONDS_TO_TIDYING = 600


class Unwritable(TranspotError):
    """Neither the cache nor a temporary folder can hold the index."""


@cache
def _analysis() -> str:
    return " ".join([unicodedata.unidata_version, *map(version, _ANALYSIS)])


@dataclass(frozen=True)
class StoredIndex:
    # Says what it was built from.
    signature: str
    manifest: Mapping[str, Any]
    paths: tuple[Path, ...]
    arrays: tuple[dict[str, Array], ...]


def make_private(folder: Path) -> None:
    """Makes a folder that only its owner can enter, or takes others' rights from one that is there."""
    folder.mkdir(stat.S_IRWXU, parents=True, exist_ok=True)
    # A memory stick has no owners.
    with suppress(OSError):
        if folder.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO):
            folder.chmod(stat.S_IRWXU)


def _is_worth_checking(path: Path, written: Stamp) -> bool:
    return written[0] <= _CHECKED_BYTES or stamp(path) != written


class IndexCache:
    def __init__(self, folder: Path, name: str, warn: Callable[[str], None], may_map: bool = True) -> None:
        self._folder = folder
        self.name = name
        self._may_map = may_map
        self._warn = warn
        # Whether a temporary folder stands in for one that cannot be written.
        self._is_spare = False
        self._stopped = False
        self._builder: Builder | None = None
        self._timer: threading.Timer | None = None
        self._seconds_to_tidying = _LEAST_SECONDS_TO_TIDYING
        self.in_use = FilesInUse()

    def stop(self) -> None:
        self._stopped = True
        if self._builder:
            self._builder.stop()

    def load(self, signature: str | None = None) -> StoredIndex | None:
        """Opens the stored index, unless it is corrupt, of another version, or has another signature."""
        try:
            catalogue, _ = store.read(self._folder / f"{self.name}.catalogue")
            if catalogue["analysis"] != _analysis() or signature not in (None, catalogue["signature"]):
                return None
            stamps = {self._folder / name: written for name, written in catalogue["files"]}
            doubted = [path for path, written in stamps.items() if _is_worth_checking(path, written)]
            stored = self.opened(BuildResult(tuple(stamps), catalogue["manifest"]), catalogue["signature"], doubted)
        except store.Unusable:
            return None
        self.tidy()
        return stored

    def opened(self, built: BuildResult, signature: str = "", doubted: Container[Path] = ()) -> StoredIndex:
        """Reads or maps the files of a build, and checks the `doubted` ones for corruption."""
        mapped = self._may_map and sum(map(size_of, built.paths)) > _COPIED_BYTES
        arrays = tuple(self.in_use.read(path, path in doubted, mapped) for path in built.paths)
        return StoredIndex(signature, built.manifest, built.paths, arrays)

    def tidy(self) -> None:
        """Removes what a killed build has left, unless a build is at work."""
        with suppress(OSError, Timeout), self._lock().acquire(timeout=0):
            self._sweep()

    def get(self, job: Job, signature: str, report: Report) -> StoredIndex:
        """Returns the index that is stored, or that another program builds meanwhile, or else builds it."""
        try:
            return self.load(signature) or self._locked(job, signature, report)
        except OSError as error:
            cause = f"{self._folder}: the index cannot be written ({error.strerror or error})."
            remedy = "Free some space there, or set TRANSPOT_CACHE to another folder."
            try:
                if self._is_spare:
                    raise
                self._folder = Path(tempfile.mkdtemp(prefix="transpot-"))
                self._is_spare = True
                weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
                stored_index = self._locked(job, signature, report)
            except OSError:
                raise Unwritable(f"{cause} {remedy}") from None
            self._warn(f"{cause} A temporary one serves for now. {remedy}")
            return stored_index

    def _lock(self) -> BaseFileLock:
        return FileLock(self._folder / f"{self.name}.lock")

    def _locked(self, job: Job, signature: str, report: Report) -> StoredIndex:
        """Builds while no other program does. A child that is killed, or leaves a corrupt file, is started again."""
        make_private(self._folder)
        lock = self._lock()
        while not self._stopped:
            with suppress(Timeout), lock.acquire(timeout=0.2):
                try:
                    return self.load(signature) or self._build(job, signature, report)
                except (CutShort, store.Unusable):
                    return self._build(job, signature, report)
                finally:
                    self._sweep()
            report(Progress("Waiting for another program that is indexing these files", 0))
        raise IndexingStopped

    def _build(self, job: Job, signature: str, report: Report) -> StoredIndex:
        self._sweep()
        stem = self._folder / f"{self.name}-{uuid4().hex[:12]}"
        built = self._run_in_child(job, stem, report) if job.in_child else job.run(stem, report)
        self._seconds_to_tidying = _LEAST_SECONDS_TO_TIDYING
        files = [(path.name, stamp(path)) for path in built.paths]
        catalogue = {"analysis": _analysis(), "signature": signature, "manifest": built.manifest, "files": files}
        store.write(self._folder / f"{self.name}.catalogue", catalogue, {})
        return self.opened(built, signature)

    def _run_in_child(self, job: Job, stem: Path, report: Report) -> BuildResult:
        report(Progress("Starting", 0))
        self._builder = Builder()
        if self._stopped:
            self._builder.stop()
        try:
            return self._builder.run(job, stem, report)
        except CutShort:
            if self._stopped:
                raise IndexingStopped from None
            raise

    def _sweep(self) -> None:
        """Removes what the catalogue does not name. Windows keeps a file that is mapped, so that is tried again."""
        kept: tuple[str, ...] = ()
        with suppress(store.Unusable):
            kept = tuple(name for name, _ in store.read(self._folder / f"{self.name}.catalogue")[0]["files"])
        for path in (*self._folder.glob(f"{self.name}-*"), *self._folder.glob(f"{self.name}.*.partial")):
            # What is derived from a file has a name that starts with that file's.
            try:
                if not path.name.startswith(kept) or (path.suffix == ".partial" and is_abandoned(path)):
                    path.unlink()
            except PermissionError:
                self._tidy_later()
            except OSError:
                pass

    def _tidy_later(self) -> None:
        def tidy() -> None:
            self._timer = None
            # A replaced memory may be mapped still, since its parts refer to each other.
            gc.collect()
            self.tidy()

        if self._timer is None and not self._stopped:
            self._timer = threading.Timer(self._seconds_to_tidying, tidy)
            self._timer.daemon = True
            self._timer.start()
            self._seconds_to_tidying = min(2 * self._seconds_to_tidying, _MOST_SECONDS_TO_TIDYING)
