"""Where indexes live, and how they are listed and removed."""

import json
import os
import shutil
import time
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_cache_path

from transpot.reports import CacheContents, CacheEntry
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace.index_cache import IndexCache, make_private

_ABOUT = "about.json"
_DAYS_KEPT = 30


def root() -> Path:
    given = os.environ.get("TRANSPOT_CACHE")
    return Path(given).absolute() if given else user_cache_path("transpot", appauthor=False)


def folder(settings: Settings, languages: Languages) -> Path:
    """One configuration's folder, which stays the same while its files change. It is marked as used now."""
    places = (
        *(settings.memory or settings.folders),
        *settings.reference,
        *settings.glossary,
        *settings.source_corpus,
        *settings.target_corpus,
    )
    path = root() / "indexes" / digest([os.path.normcase(place) for place in places], languages)
    with suppress(OSError):
        make_private(path.parent)
        make_private(path)
        (path / _ABOUT).write_text(json.dumps(f"{languages}  {', '.join(map(str, places))}"))
    return path


def digest(*values: object) -> str:
    return blake2b(ascii(values).encode(), digest_size=10).hexdigest()


def listing() -> list[CacheEntry]:
    """Last used first. Only folders that we marked count, since the cache may be a folder with other things in it."""
    entries = []
    for about in root().glob(f"indexes/*/{_ABOUT}"):
        with suppress(OSError):
            size = sum(file.stat().st_size for file in about.parent.iterdir())
            text = "?"
            with suppress(ValueError):
                text = str(json.loads(about.read_bytes()))
            entries.append(CacheEntry(about.parent, text, size, about.stat().st_mtime))
    return sorted(entries, key=lambda entry: -entry.used)


def contents(clear: bool) -> CacheContents:
    kept = []
    removed = []
    for entry in listing():
        if clear and remove(entry):
            removed.append(entry)
        else:
            kept.append(entry)
    return CacheContents(root(), tuple(kept), tuple(removed))


def remove(cached: CacheEntry) -> bool:
    """Leaves an index that is being built."""
    try:
        for lock in cached.folder.glob("*.lock"):
            with FileLock(lock, timeout=0):
                pass
        for file in set(cached.folder.iterdir()) - {cached.folder / _ABOUT}:
            file.unlink()
        shutil.rmtree(cached.folder)
    except (OSError, Timeout):
        return False
    return True


def prune() -> None:
    """Removes the indexes that are long unused, and from the others what killed builds have left."""
    for cached in listing():
        if cached.used < time.time() - _DAYS_KEPT * 86_400:
            remove(cached)
        # Another program may remove the folder meanwhile.
        with suppress(OSError):
            for lock in cached.folder.glob("*.lock"):
                IndexCache(cached.folder, lock.stem, lambda message: None).tidy()
