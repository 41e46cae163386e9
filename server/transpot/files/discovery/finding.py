"""Finds the bilingual files that settings name, or that a workspace holds."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.listing import listed, unreadable
from transpot.files.discovery.stamps import Stamp, WatchedPaths
from transpot.files.formats import archives, omegat, registry
from transpot.files.formats.interface import Declared, File, Format
from transpot.files.formats.tbx import Tbx
from transpot.files.formats.twins import Twins
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, primary


@dataclass(frozen=True)
class FoundFile:
    path: Path
    format: Format
    declared: Declared
    # Whether the user named this very file, rather than a folder or a pattern.
    named: bool
    is_glossary: bool


class Finder:
    """Remembers what each file turned out to be, so that looking again is quick."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._hint = Languages(settings.source or UNKNOWN, settings.target or UNKNOWN)
        self._known: dict[Path, tuple[Stamp, tuple[Format, Declared] | None]] = {}
        # All that the last search depended on.
        self.watched = WatchedPaths()

    def find(self, warn: Callable[[str], None], strict: bool = True) -> list[FoundFile]:
        """Each file once. One that cannot be used gives a warning. See `listed` for `strict`."""
        settings = self._settings
        self.watched = WatchedPaths()
        corpora = (*settings.source_corpus, *settings.target_corpus)
        files: dict[str, FoundFile] = {}
        for given, as_glossary in ((settings.glossary, True), (settings.memory or settings.folders, False)):
            unasked = not (as_glossary or settings.memory)
            for identity, (path, named) in self._distinct(given, warn, strict).items():
                if identity in files or (unasked and any(map(path.is_relative_to, corpora))):
                    continue
                for format_, declared in self._identified(path, named, warn):
                    is_glossary = as_glossary or (not named and _looks_like_a_glossary(path, format_))
                    if not unasked or is_glossary or format_.always_bilingual or UNKNOWN not in declared.targets:
                        files[identity] = FoundFile(path, format_, declared, named, is_glossary)
        return list(files.values())

    def _distinct(
        self, given: Sequence[Path], warn: Callable[[str], None], strict: bool
    ) -> dict[str, tuple[Path, bool]]:
        """Twins are one input. Unless the user names one, the English one stands for them."""
        by_identity: dict[str, tuple[Path, bool]] = {}
        for path, named in listed(given, warn, self.watched, strict):
            formats = registry.candidates(path)
            if not (formats or named):
                continue
            self.watched.add(archives.holder(path))
            place = formats[0].place(path) if formats and isinstance(formats[0], Twins) else None
            identity = os.path.realpath(place[0] if place else path)
            earlier = by_identity.get(identity)
            if earlier is None or (not earlier[1] and (named or (place and primary(place[1]) == "en"))):
                by_identity[identity] = path, named
        return by_identity

    def _identified(self, path: Path, named: bool, warn: Callable[[str], None]) -> Iterator[tuple[Format, Declared]]:
        now = self.watched.add(archives.holder(path))
        then, identified = self._known.get(path, (None, None))
        twins = [format_ for format_ in registry.candidates(path) if isinstance(format_, Twins)]
        try:
            if then != now or twins:
                identified = registry.identify(File(path, self._hint))
                self._known[path] = now, identified
            for twin in (twin for format_ in twins for twin in format_.family(path).values()):
                self.watched.add(archives.holder(twin))
        except (OSError, TranspotError) as error:
            warn(unreadable(path, error))
            return
        if identified:
            yield identified
        elif twins and named:
            warn(f"{path}: it has no twin in another language. Put one beside it, as in {twins[0].name}.")
        elif named:
            names = ", ".join(format_.name for format_ in registry.FORMATS)
            warn(f"{path}: this is not a format that Transpot reads. Use {names}.")
        elif (
            registry.candidates(path)
            and archives.plain(path).suffix.lower() not in registry.SHARED_SUFFIXES
            and not twins
        ):
            warn(f"{path}: its content is not {registry.candidates(path)[0].name}, so it is skipped. Export it again.")


def _looks_like_a_glossary(path: Path, format_: Format) -> bool:
    if not format_.is_table:
        return isinstance(format_, Tbx)
    if project := omegat.project_of(path):
        return path.is_relative_to(omegat.glossaries(project))
    return "gloss" in path.name.lower() or path.parent.name.lower() in ("glossary", "glossaries")
