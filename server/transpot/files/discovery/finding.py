"""Finds the files with translations that settings name, or that a workspace holds."""

import os
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from transpot.base.stamps import WatchedPaths
from transpot.files import registry
from transpot.files.core import archives, unreviewed
from transpot.files.core.format import Format
from transpot.files.core.twins import Family, Resolver, Twins
from transpot.files.discovery import file_names
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.identifying import Candidate, Identifier
from transpot.files.discovery.listing import listed
from transpot.files.discovery.walking import Walker
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, primary
from transpot.text.locales import best_match


class Finder:
    """Looking again costs what the changed files cost, unless files have come or gone."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._identifier = Identifier(Languages(settings.source or UNKNOWN, settings.target or UNKNOWN))
        self._walker = Walker(file_names.may_matter)
        self._unrelated: set[Path] = set()
        self._last: _Search | None = None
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
            search = _Search(self._settings, self._identifier, self._walker, self._unrelated, self.watched)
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


class _Search:
    """One search through the files that settings name, or that a workspace holds."""

    def __init__(
        self, settings: Settings, identifier: Identifier, walker: Walker, unrelated: set[Path], watched: WatchedPaths
    ) -> None:
        """`unrelated` holds the code, data and prose that earlier searches have met. This one adds to it."""
        self._unrelated = unrelated
        self._settings = settings
        self._identifier = identifier
        self._walker = walker
        self._watched = watched
        self._resolver = Resolver()
        self.files: list[FoundFile] = []
        self.warnings: list[str] = []
        self.passed_over: dict[Path, str] = {}
        # The real paths of the files that were found.
        self._taken: set[str] = set()
        # Those that have not their format. Each member of a family would find that out again.
        self._mistaken: set[Candidate] = set()
        # Of the setting at hand: its files, with whether each was named, and those that a family has accounted for.
        self._listed: dict[Path, bool] = {}
        self._settled: set[Path] = set()

    def run(self, strict: bool) -> None:
        settings = self._settings
        self._identifier.watch_nothing()
        self._walker.skipped = []
        self._add(settings.glossary, Use.GLOSSARY, strict)
        # Of a reference and a project that hold one another, the inner one has its files.
        project = settings.memory or settings.folders
        inner, withheld = (
            [path for path in paths if any(folder in path.parents for folder in project)]
            for paths in (settings.reference, settings.withheld)
        )
        # A reference on an absent drive stops nothing.
        self._add(inner, Use.REFERENCE, strict=False)
        self._withhold(withheld)
        self._add(project, Use.MEMORY, strict)
        self._add([path for path in settings.reference if path not in inner], Use.REFERENCE, strict=False)
        for path, reason in self._walker.skipped:
            if path.is_dir() or file_names.is_for_translation(path.name):
                self.passed_over[path] = reason
        # What one setting passes over, another may name.
        for file in self.files:
            for path in file.paths():
                self.passed_over.pop(path, None)
        for path, reason in self.passed_over.items():
            if reason == unreviewed.REASON:
                self.warnings.append(f"{path} is passed over: {reason}.")
        self.files.sort(key=lambda file: file.use is Use.REFERENCE)

    def _withhold(self, references: Sequence[Path]) -> None:
        """Takes their files, so that the project cannot, and drops them."""
        kept = len(self.files)
        self._add(references, Use.REFERENCE, strict=False)
        del self.files[kept:]

    def _add(self, given: Sequence[Path], use: Use, strict: bool) -> None:
        is_unasked = use is Use.MEMORY and not self._settings.memory
        corpora = (*self._settings.source_corpus, *self._settings.target_corpus) if is_unasked else ()
        self._listed = {}
        self._settled = set()
        for path, named in listed(given, self._walker, self.warnings.append, self._watched, strict):
            if (named or path not in self._unrelated) and not any(map(path.is_relative_to, corpora)):
                self._listed[path] = named or self._listed.get(path, False)
        for path, named in self._listed.items():
            if path in self._settled:
                continue
            if any(self._try(path, format_, use, is_unasked) for format_ in registry.candidates(path.name)):
                continue
            if refusal := _refusal_of_unknown_file(path, named, self._resolver):
                self.passed_over[path] = refusal.reason
                if refusal.is_a_surprise:
                    self.warnings.append(f"{path}: {refusal.reason}.")
            elif is_unasked and not self._identifier.watches(path):
                self._unrelated.add(path)

    def _try(self, path: Path, format_: Format, use: Use, is_unasked: bool) -> bool:
        """Whether the file is accounted for."""
        named = self._listed[path]
        looks_like_a_glossary = file_names.looks_like_a_glossary(path, format_)
        has_terms = use is Use.GLOSSARY or looks_like_a_glossary
        if not (format_.is_read_unasked or named or has_terms):
            self.passed_over[path] = "a document's tables are read only as a glossary. Name it with --glossary"
            return True
        candidate = self._candidate(path, format_, has_terms)
        if candidate is None or candidate in self._mistaken:
            return False
        # Program code and prose are many, and seldom turn into a memory. The next whole search finds those that do.
        is_shared = archives.suffix_of(path.name) in registry.SHARED_SUFFIXES
        if named or has_terms or not is_shared or not archives.size_of(path):
            self._identifier.watch(candidate, self._watched)
        identity = self._identifier.identity(candidate)
        if identity.declared is None and not identity.fault:
            self._mistaken.add(candidate)
            return False

        self._identifier.watch(candidate, self._watched)
        self._settled.update(candidate.members)
        if identity.declared is None:
            self.warnings.append(identity.fault)
            self.passed_over[path] = identity.fault.removeprefix(f"{path}: ").rstrip(".")
            return True
        named = any(self._listed.get(member) for member in candidate.members)
        use = Use.GLOSSARY if looks_like_a_glossary and not (named and use is Use.MEMORY) else use
        file = FoundFile(candidate.path, format_, identity.declared, named, use, has_terms)
        if candidate.family:
            file = self._with_twins(file, candidate.family, is_unasked)
        if identity.is_mislabelled and self._settings.source:
            declared = replace(file.declared, source=self._settings.source)
            file = replace(file, declared=declared, source_label=file.declared.source)
        if file.declared.targets:
            self._take(file, is_unasked)
        return True

    def _candidate(self, path: Path, format_: Format, has_terms: bool) -> Candidate | None:
        if not isinstance(format_, Twins):
            return Candidate(path, format_, has_terms, (path,))
        family = self._resolver.family(format_, path, may_be_source=self._listed[path])
        if family is None:
            return None
        # The file that stands for a family is the one that the user named, or else the English one.
        named = (member for member in self._listed_in(family) if self._listed[member])
        lead = next(named, None) or family.path_of(best_match("en", "", family.codes.values())) or path
        return Candidate(lead, format_, has_terms, tuple(family.codes), family)

    def _listed_in(self, family: Family) -> list[Path]:
        return [member for member in family.codes if member in self._listed]

    def _with_twins(self, file: FoundFile, family: Family, is_unasked: bool) -> FoundFile:
        """Where some translations were listed, only those count, with any that the user asks to translate from."""
        declared = file.declared
        listed_paths = self._listed_in(family)
        chosen = {family.codes[path]: path for path in listed_paths if self._listed[path]}
        codes = {family.codes[path] for path in listed_paths} & set(declared.targets)
        is_a_named_source = file.named and isinstance(file.format, Twins) and file.format.cites_source
        # Translations that lie in the workspace and were not listed are ignored ones.
        are_ignored = is_unasked and family.place.folder.is_relative_to(self._settings.root())
        if (codes or are_ignored) and not is_a_named_source:
            asked = primary(self._settings.source or UNKNOWN)
            targets = tuple(code for code in declared.targets if code in codes or primary(code) == asked)
            declared = replace(declared, targets=targets)
        paths = {code: chosen.get(code) or family.path_of(code) for code in (declared.source, *declared.targets)}
        twins = {code: path for code, path in paths.items() if path}
        for path in set(listed_paths) - set(twins.values()):
            self.passed_over[path] = "a fuller file beside it has the same language"
        return replace(file, declared=declared, twins=twins)

    def _take(self, file: FoundFile, is_unasked: bool) -> None:
        real_paths = {os.path.realpath(path) for path in file.paths()}
        if real_paths <= self._taken:
            return
        objection = "" if file.named else _objection_to(file, is_unasked, self._listed)
        if objection:
            self.passed_over |= dict.fromkeys(file.paths(), objection)
            return
        self._taken |= real_paths
        self.files.append(file)


@dataclass(frozen=True)
class _Refusal:
    """Why a file is not taken, whatever the language pair."""

    reason: str
    # Whether the user surely meant the file to be read, and so gets a warning.
    is_a_surprise: bool


def _refusal_of_unknown_file(path: Path, named: bool, resolver: Resolver) -> _Refusal | None:
    """For a file that has none of the formats of its name. None for one that has nothing to do with translation."""
    suffix = archives.suffix_of(path.name)
    format_ = next(reversed(registry.candidates(path.name)), None)
    if suffix in file_names.UNREAD:
        reason = f"{suffix} files are not read. {file_names.UNREAD[suffix]}"
        return _Refusal(reason, named or file_names.is_named_as_a_glossary(path))
    if isinstance(format_, Twins) and (named or _lacks_a_twin(path, format_, resolver)):
        reason = "it has no twin in another language. Put one beside it, with en and fr in their names or folders"
        return _Refusal(reason, named)
    if named:
        names = ", ".join(known.name for known in registry.FORMATS)
        return _Refusal(f"this is not a format that Transpot reads. Use {names}", True)
    if format_ and not isinstance(format_, Twins) and suffix not in registry.SHARED_SUFFIXES:
        return _Refusal(f"its content is not {format_.name}, so it is skipped. Export it again", True)
    return None


def _objection_to(file: FoundFile, is_unasked: bool, listed: Container[Path]) -> str:
    """Why a file of a known format, which the user did not name, is no memory. Empty if it is one."""
    if file.declared.is_unreviewed:
        return unreviewed.REASON
    if file.declared.objection:
        return file.declared.objection
    if (original := file.format.compiled_from) and file.path.with_suffix(original) in listed:
        return f"it is compiled from the {original[1:].upper()} file beside it"
    may_be_data = is_unasked and file.use is not Use.GLOSSARY and not file.format.always_bilingual
    if may_be_data and UNKNOWN in file.declared.targets:
        return "nothing names its languages. Head its columns with their codes, such as en and fr"
    return ""


def _lacks_a_twin(path: Path, format_: Twins, resolver: Resolver) -> bool:
    """Whether it is alone, though surely meant as a translation: its name is a code, or its folder is beside en."""
    family = resolver.family(format_, path, may_be_source=False) if format_.has_uncoded_sources else None
    if family is None or len(family.codes) > 1:
        return False
    for place, code in format_.places(path):
        if primary(code) == "en":
            return False
        is_whole_name = not (place.before or place.rest) and place.after == path.suffix
        if is_whole_name or file_names.is_for_translation(path.name):
            return True
        if place.rest and resolver.has_english_beside(place):
            return True
    return False
