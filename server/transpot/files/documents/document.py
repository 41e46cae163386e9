"""An open document, whose format goes by its name and content, never by the editor's language id."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.discovery.directions import reading
from transpot.files.discovery.inputs import Input
from transpot.files.documents import catalogue, running_text
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.kinship import Kin, kin_of
from transpot.files.documents.segment import Segment
from transpot.files.documents.units import Contents
from transpot.files.formats import decoding
from transpot.files.formats.entries import Edit, EditableFormat, Syntax, ignore
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.twins import Twins
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.parallel.cue_entries import CueSyntax
from transpot.files.parallel.subtitle_twins import SUBTITLE_SUFFIXES
from transpot.text.languages import UNKNOWN, Languages

# A document's format and languages are read from this many characters at its start.
_HEAD = 2**14
# A twin, or a file in which a reference is pinned down, is read only up to this size.
_LARGEST_READ = 20 * 2**20
_BY_CONTENT = {".po": r'^msgid\s+"', ".xlf": r"<(\w+:)?xliff\b", ".tmx": r"<tmx\b", ".ts": r"<TS\b"}


def saved_text(path: Path) -> str | None:
    """None if there is no such file, or it cannot be read."""
    with suppress(OSError, ValueError, TranspotError):
        status = path.stat()
        if path.is_file() and status.st_size <= _LARGEST_READ:
            return _text(path, status.st_mtime_ns)
    return None


@lru_cache(4)
def _text(path: Path, modified: int) -> str:
    return "".join(decoding.blocks(File(path)))


@dataclass(frozen=True)
class Document:
    path: Path
    buffer: Buffer
    # Gives the text of another file.
    read: Callable[[Path], str | None] = saved_text
    # How many lines have been added or removed since it was opened, at most.
    drift: int = 0

    def edited(self, buffer: Buffer) -> "Document":
        return replace(self, buffer=buffer, drift=self.drift + abs(len(buffer.starts) - len(self.buffer.starts)))

    def declared(self, offset: int | None = None) -> Declared:
        """The languages that the document gives away. Of many, the one at an offset is the target."""
        if kin := kin_of(self.path):
            return kin.declared()
        identified = self._identified()
        if identified is None:
            return Declared(UNKNOWN, (running_text.language_of(self.path) or UNKNOWN,))
        declared = identified[1]
        # A table's columns take a while to work out, and none of its cells names a language.
        if offset is None or identified[0].is_table:
            return declared
        if syntax := self._syntax(Languages(declared.source, declared.targets[0])):
            language = syntax.language_at(self.buffer.text, offset)
            if language and language != declared.source:
                return replace(declared, targets=(language,))
        return declared

    def has_entries(self) -> bool:
        """Whether it is a catalogue or a keyed file, rather than running text."""
        return self._keyed() is not None or self._identified() is not None

    def has_twins(self) -> bool:
        """Such a file has no direction of its own: it is a source or a translation as the language pair has it."""
        return kin_of(self.path) is not None

    def runs_against(self, languages: Languages, declared: Declared) -> bool:
        """Whether it has a direction of its own, and that is the other one."""
        how = reading(declared, languages) if self.has_entries() and not self.has_twins() else None
        return how is not None and how.swapped

    def is_a_translation(self, languages: Languages) -> bool:
        """False for a source file, and for running text with no twin."""
        kin = kin_of(self.path)
        return kin.sides(languages)[0] != self.path if kin else self.has_entries()

    def target_locale(self, languages: Languages) -> str:
        """Gives the locale that its translations are for, which may name another region than `languages` do."""
        how = reading(self.declared(), languages)
        return how.target if how and how.target != UNKNOWN else languages.target

    def source_twin(self, languages: Languages) -> Path | None:
        """The file that holds the sources of this one's entries."""
        keyed = self._keyed()
        return keyed[1].sides(languages)[0] if keyed else None

    def whole_syntax(self, languages: Languages) -> Syntax | None:
        """As for one entry, and also for translated subtitles."""
        kin = kin_of(self.path)
        source = kin.sides(languages)[0] if kin and self.path.suffix.lower() in SUBTITLE_SUFFIXES else None
        if source and source != self.path:
            return CueSyntax(self.read(source) or "")
        return self._syntax(languages)

    def as_input(self, languages: Languages, swapped: bool) -> Input | None:
        """For a memory of these languages. None for running text, and for a term list that is unreviewed."""
        how = reading(self.declared(), languages)
        locales = Languages(how.source, how.target) if how else languages
        if keyed := self._keyed():
            source = keyed[1].sides(languages)[0]
            return Input(self.path, keyed[0], languages, twin=source, locales=locales, unsaved=self.buffer.text)
        identified = self._identified()
        if identified and not identified[1].is_unreviewed:
            return Input(self.path, identified[0], languages, swapped, locales=locales, unsaved=self.buffer.text)
        return None

    def is_code_or_data(self) -> bool:
        """Editors send us TypeScript, JSON, YAML and XML, since some such files are for translation."""
        is_keyed = any(isinstance(format_, KeyedFormat) for format_ in registry.candidates(self.path.name))
        return (is_keyed or self.path.suffix.lower() == ".ts") and not self.has_entries()

    def read_into(self, contents: Contents, languages: Languages) -> Iterator[None]:
        """In many small steps."""
        if syntax := self._syntax(languages):
            yield from self.read_with(syntax, contents)

    def read_with(self, syntax: Syntax, contents: Contents) -> Iterator[None]:
        identified = self._identified()
        is_table = identified is not None and identified[0].is_table
        return contents.read(syntax, self.buffer, self.path.suffix.lower(), is_table)

    def rewrapped(self, start: int, end: int) -> list[Edit]:
        """The edits that lay out the entries in a stretch as their format's own tools do."""
        syntax = self._syntax(Languages(UNKNOWN, UNKNOWN)) if self._identified() else None
        return list(syntax.rewrapped(self.buffer.text, start, end)) if syntax else []

    def sources(self, languages: Languages) -> Iterator[str]:
        """Translated or not."""
        if syntax := self._syntax(languages):
            text = self.buffer.text
            yield from filter(None, (entry.source_text(text) for entry in syntax.bounded_entries(text, ignore)))

    def segment_at(self, offset: int, languages: Languages) -> Segment | None:
        """`languages` run in the document's own direction."""
        text = self.buffer.text
        suffix = self.path.suffix.lower()
        if syntax := self._syntax(languages):
            return catalogue.segment_at(syntax, text, offset)
        if self.is_code_or_data():
            return None
        kin = kin_of(self.path)
        source = kin.sides(languages)[0] if kin else None
        guesses = [source] if source else running_text.twins(self.path, languages.source)
        twin = next(filter(None, (self.read(path) for path in guesses if path != self.path)), None)
        return running_text.segment_at(text, offset, twin, suffix)

    def _identified(self) -> tuple[EditableFormat, Declared] | None:
        return _identify(self.path, self.buffer.text[:_HEAD])

    def _keyed(self) -> tuple[KeyedFormat, Kin] | None:
        kin = kin_of(self.path)
        return (kin.format, kin) if kin and isinstance(kin.format, KeyedFormat) else None

    def _syntax(self, languages: Languages) -> Syntax | None:
        head = self.buffer.text[:_HEAD]
        file = File(self.path, languages).holding(head)
        if keyed := self._keyed():
            format_, kin = keyed
            source, target = kin.sides(languages)
            if source == self.path:
                return format_.source_syntax(replace(file, twin=self._twin(target)))
            return format_.syntax(replace(file, twin=self._twin(source)), head)
        if identified := self._identified():
            how = reading(identified[1], languages)
            return identified[0].syntax(replace(file, excluded=how.excluded) if how else file, head)
        return None

    def _twin(self, path: Path | None) -> File | None:
        return File(path).holding(self.read(path) or "") if path else None


@lru_cache(16)
def _identify(path: Path, head: str) -> tuple[EditableFormat, Declared] | None:
    formats = list(registry.candidates(path.name))
    # The text of a page or a message may well show a piece of PO or XLIFF.
    if path.suffix.lower() == ".xml" or not any(isinstance(format_, Twins) and format_.suffixes for format_ in formats):
        suffixes = (suffix for suffix, sign in _BY_CONTENT.items() if re.search(sign, head, re.M))
        formats += [format_ for suffix in suffixes for format_ in registry.candidates("_" + suffix)]
    for format_ in formats:
        if isinstance(format_, Twins) or not isinstance(format_, EditableFormat):
            continue
        if declared := format_.declared(File(path).holding(head)):
            return format_, declared
    return None
