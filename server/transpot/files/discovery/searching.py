"""One search through the files that settings name, or that a workspace holds."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from transpot.files import registry
from transpot.files.discovery import file_names, refusals
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.identifying import Candidate, Identifier
from transpot.files.discovery.listing import listed
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.discovery.walking import Walker
from transpot.files.formats import archives, unreviewed
from transpot.files.formats.interface import Format
from transpot.files.formats.twins import Family, Resolver, Twins
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, primary
from transpot.text.locales import best_match


class Search:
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
            if refusal := refusals.of_unknown_file(path, named, self._resolver):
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
        objection = "" if file.named else refusals.objection_to(file, is_unasked, self._listed)
        if objection:
            self.passed_over |= dict.fromkeys(file.paths(), objection)
            return
        self._taken |= real_paths
        self.files.append(file)
