"""Formats with one file for each language. One resolver finds a file's family, and the source in it."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.places import Place, places, places_of_translations
from transpot.text import identification
from transpot.text.languages import UNKNOWN, primary
from transpot.text.locales import are_equivalent, best_match

# With fewer characters than this, a source's language is a guess.
_ENOUGH_TEXT = 300


@dataclass(frozen=True)
class Family:
    """One text in several languages."""

    place: Place
    # Each file's language. That of a source whose path names none is `UNKNOWN`.
    codes: Mapping[Path, str]

    def path_of(self, code: str | None) -> Path | None:
        """Of two spellings, such as pt-BR and pt_BR, the fuller file."""
        paths = [path for path in self.codes if self.codes[path] == code]
        return max(paths, key=archives.size_of) if len(paths) > 1 else next(iter(paths), None)

    def has_source(self) -> bool:
        return len(self.codes) > 1 and any(primary(code) in ("en", UNKNOWN) for code in self.codes.values())


class Resolver:
    """Lists each folder once, so it serves for one search."""

    def __init__(self) -> None:
        self._names_in = lru_cache(None)(archives.names_in)
        self._families: dict[Place, dict[Path, str]] = {}

    def family(self, format_: "Twins", path: Path, may_be_source: bool) -> Family | None:
        """None if the path names no language. If `may_be_source`, it is then taken for a source with translations."""
        families = [
            Family(place, {**self._members(format_, place), path: code}) for place, code in format_.places(path)
        ]
        if may_be_source and format_.has_uncoded_sources:
            around = (Family(place, self._members(format_, place)) for place in places_of_translations(path))
            families += [family for family in around if path in family.codes and len(family.codes) > 1]
        return max(families, key=lambda family: (family.has_source(), len(family.codes)), default=None)

    def has_english_beside(self, place: Place) -> bool:
        """Whether a name in the place's folder has the code of English, whatever lies below it."""
        return any(primary(code) == "en" for _, code in place.coded(self._names_in(place.folder)))

    def _exists(self, place: Place, path: Path) -> bool:
        """The folder's names rule most paths out, with no look at the disk."""
        depth = len(place.folder.parts)
        is_below = path.parts[:depth] == place.folder.parts
        return (not is_below or path.parts[depth] in self._names_in(place.folder)) and archives.is_file(path)

    def _members(self, format_: "Twins", place: Place) -> dict[Path, str]:
        if place not in self._families:
            coded = place.coded(self._names_in(place.folder))
            members = {path: code for path, code in coded if archives.is_file(path)}
            if format_.has_uncoded_sources:
                uncoded = (path for path in place.uncoded() if path not in members and self._exists(place, path))
                if source := next(uncoded, None):
                    members[source] = UNKNOWN
            self._families[place] = members
        return self._families[place]


class Twins(Format):
    has_uncoded_sources = True
    # Whether a pair's place is in the source's file, rather than the translation's.
    cites_source = False

    @abstractmethod
    def sample(self, file: File) -> list[str] | None:
        """Some texts from the start of one file. None if it turns out not to have this format."""

    def places(self, path: Path) -> Iterator[tuple[Place, str]]:
        return places(path)

    def declared(self, file: File) -> Declared | None:
        family = Resolver().family(self, file.path, may_be_source=True)
        return self.declared_by(family, file) if family else None

    def declared_by(self, family: Family, file: File) -> Declared | None:
        """The languages of a family. `file` is one of its members."""
        if len(set(family.codes.values())) < 2:
            return None
        source, usual_source, texts = self._source(family, file)
        if texts is None:
            return None
        # A file that repeats the source's language has lost to it, and is no translation of it.
        language = usual_source if source == UNKNOWN else source
        codes = (code for code in dict.fromkeys(family.codes.values()) if code not in (source, UNKNOWN))
        targets = tuple(code for code in codes if not (language.startswith("en") and are_equivalent(language, code)))
        if not targets:
            return None
        is_guess = not family.has_source() or (source == UNKNOWN and len("".join(texts)) < _ENOUGH_TEXT)
        return Declared(source, targets, usual_source, is_guess, self.objection(family, targets, texts))

    def objection(self, family: Family, targets: tuple[str, ...], source_texts: list[str]) -> str:
        """Why the family is no memory, if it seems to be something else."""
        return ""

    def _source(self, family: Family, file: File) -> tuple[str, str, list[str] | None]:
        """Its code, the language that it seems to be in if it has no code, and its sample."""
        english = best_match("en", "", family.codes.values())
        stated = english or next(iter(family.codes.values()))
        # Beside an English file, the one with no code may be a stub, or the other way round.
        codes = [stated, *(code for code in family.codes.values() if code == UNKNOWN or are_equivalent("en", code))]
        paths = {code: family.path_of(code) or file.path for code in codes}
        samples = {code: self.sample(replace(file, path=path)) for code, path in paths.items()}
        language = UNKNOWN
        if UNKNOWN in samples:
            language = identification.instead_of("en", "\n".join(samples[UNKNOWN] or ())) or "en"
            if not (language == "en" and are_equivalent("en", stated)):
                return UNKNOWN, language, samples[UNKNOWN]
        # Comments make a file large, so its size decides only among those whose samples have about as many texts.
        counts = {code: sum(map(bool, sample or ())) for code, sample in samples.items()}
        full = [code for code in counts if 2 * counts[code] >= max(counts.values())]
        source = max(full, key=lambda code: archives.size_of(paths[code])) if UNKNOWN in full else full[0]
        return source, language if source == UNKNOWN else UNKNOWN, samples[source]
