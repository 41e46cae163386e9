"""Where indexes live, and what they are named after."""

import os
import unicodedata
from collections.abc import Sequence
from hashlib import blake2b
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from transpot.index import store
from transpot.inputs.choosing import Input
from transpot.languages import Languages
from transpot.settings import Settings

# Another version of one of these may cut or stem words in another way.
_ANALYSIS = ("transpot", "PyStemmer", "icu4py", "simplemma", "regex")


def root() -> Path:
    given = os.environ.get("TRANSPOT_CACHE")
    return Path(given).absolute() if given else user_cache_path("transpot", appauthor=False)


def folder(settings: Settings, languages: Languages) -> Path:
    """One memory's folder. It stays the same while the memory's files change."""
    return root() / "indexes" / _digest(settings.memory or settings.folders, languages)


def fingerprint(inputs: Sequence[Input]) -> str:
    """Changes whenever the inputs might give another index."""
    stamps = [(file.swapped, [(path, _stamp(path)) for path in file.paths()]) for file in inputs]
    return _digest(store.VERSION, unicodedata.unidata_version, [version(name) for name in _ANALYSIS], stamps)


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _digest(*values: object) -> str:
    return blake2b(ascii(values).encode(), digest_size=10).hexdigest()
