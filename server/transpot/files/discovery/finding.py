"""Finds the files with translations that settings name, or that a workspace holds."""

from collections.abc import Callable
from pathlib import Path

from transpot.files.discovery import file_names
from transpot.files.discovery.found_file import FoundFile
from transpot.files.discovery.identifying import Identifier
from transpot.files.discovery.searching import Search
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.discovery.walking import Walker
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages


class Finder:
    """Looking again costs what the changed files cost, unless files have come or gone."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._identifier = Identifier(Languages(settings.source or UNKNOWN, settings.target or UNKNOWN))
        self._walker = Walker(file_names.may_matter)
        self._unrelated: set[Path] = set()
        self._last: Search | None = None
        # All that the last search depended on.
        self.watched = WatchedPaths()

    def find(self, warn: Callable[[str], None], strict: bool = True) -> list[FoundFile]:
        """Each file once, and the same list as before if nothing about them has changed. See `listed` for `strict`."""
        if self.watched.is_stale:
            self._walker = Walker(file_names.may_matter)
            self._unrelated = set()
        if self._last is None or self.watched.is_stale or not all(map(self._is_as_before, self.watched.take_changes())):
            self._last = None
            self.watched = WatchedPaths()
            search = Search(self._settings, self._identifier, self._walker, self._unrelated, self.watched)
            search.run(strict)
            self._last = search
        for warning in self._last.warnings:
            warn(warning)
        return self._last.files

    def passed_over(self) -> dict[Path, str]:
        """What the last search has left out, and why."""
        return self._last.passed_over if self._last else {}

    def _is_as_before(self, path: Path) -> bool:
        return self._walker.holds_the_same(path) or self._identifier.is_as_before(path)
