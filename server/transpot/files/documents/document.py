"""An open document, whose format goes by its name and content, never by the editor's language id."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from transpot.files.documents import catalogue, running_text
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.segment import Segment
from transpot.files.documents.units import Unit, units
from transpot.files.formats import registry
from transpot.files.formats.entries import EditableFormat, Syntax
from transpot.files.formats.interface import Declared, File
from transpot.text.languages import UNKNOWN, Languages

# A document's format and languages are read from this many characters at its start.
_HEAD = 2**14
# Editors send us these, but with other content they are program code or data.
_SHARED_SUFFIXES = (".ts", ".xml")
_BY_CONTENT = {".po": r'^msgid\s+"', ".xlf": r"<xliff\b", ".tmx": r"<tmx\b", ".ts": r"<TS\b"}


@dataclass(frozen=True)
class Document:
    path: Path
    buffer: Buffer
    # How many lines have been added or removed since it was opened, at most.
    drift: int = 0

    def edited(self, buffer: Buffer) -> "Document":
        return Document(self.path, buffer, self.drift + abs(len(buffer.starts) - len(self.buffer.starts)))

    def declared(self) -> Declared:
        """The languages that the document gives away. Running text counts as a target."""
        if identified := _identify(self.path, self.buffer.text[:_HEAD]):
            return identified[1]
        return Declared(UNKNOWN, (running_text.language_of(self.path) or UNKNOWN,))

    def is_bilingual(self) -> bool:
        return _identify(self.path, self.buffer.text[:_HEAD]) is not None

    def units(self, languages: Languages) -> Iterator[Unit]:
        if syntax := self._syntax(languages):
            yield from units(syntax, self.buffer, lambda at, message: None)

    def sources(self, languages: Languages) -> Iterator[str]:
        """Translated or not."""
        if syntax := self._syntax(languages):
            entries = syntax.entries(self.buffer.text, lambda at, message: None)
            yield from (syntax.text(self.buffer.text, entry.source) for entry in entries if entry.source)

    def _syntax(self, languages: Languages) -> Syntax | None:
        head = self.buffer.text[:_HEAD]
        identified = _identify(self.path, head)
        return identified[0].syntax(replace(_file(self.path, head), languages=languages), head) if identified else None

    def segment_at(self, offset: int, languages: Languages, read: Callable[[Path], str | None]) -> Segment | None:
        """`languages` run in the document's own direction. `read` gives the text of another file, if there is one."""
        text = self.buffer.text
        if syntax := self._syntax(languages):
            return catalogue.segment_at(syntax, text, offset)
        if self.path.suffix.lower() in _SHARED_SUFFIXES:
            return None
        twin = next(filter(None, map(read, running_text.twins(self.path, languages.source))), None)
        return running_text.segment_at(text, offset, twin, self.path.suffix.lower() in running_text.MARKDOWN_SUFFIXES)


def _file(path: Path, head: str) -> File:
    return File(path, opener=lambda: io.BytesIO(codecs.BOM_UTF8 + head.encode(errors="replace")))


@lru_cache(16)
def _identify(path: Path, head: str) -> tuple[EditableFormat, Declared] | None:
    names = [path]
    if path.suffix.lower() not in running_text.MARKDOWN_SUFFIXES:
        names += [Path("_" + suffix) for suffix, sign in _BY_CONTENT.items() if re.search(sign, head, re.M)]
    for name in names:
        for format_ in registry.candidates(name):
            if isinstance(format_, EditableFormat) and (declared := format_.declared(_file(path, head))):
                return format_, declared
    return None
