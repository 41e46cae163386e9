"""A file that is being read, with what its reader needs to know."""

import codecs
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from transpot.base.limits import WHOLE_FILE_BYTES
from transpot.errors import TranspotError, located
from transpot.files.core import archives
from transpot.text.languages import UNKNOWN, Languages
from transpot.text.locales import sides_among
from transpot.text.rope import Rope


@dataclass(frozen=True)
class FileChunk:
    """A stretch of a file's text that was parsed by itself."""

    head: str
    length: int
    # The digest covers `checked` characters from its start.
    checked: int
    digest: int
    # What the parser had in mind as it began.
    state: str
    line: int
    # Whether reading it gave a warning. It is then read each time, so that the warning is given again.
    has_a_warning: bool = False


@dataclass(frozen=True)
class File:
    path: Path
    languages: Languages = field(default=Languages(UNKNOWN, UNKNOWN))
    on_warning: Callable[[str], None] = lambda message: None
    on_bytes: Callable[[int], None] = lambda count: None
    # Is told of each chunk before its pairs come.
    on_chunk: Callable[[FileChunk], None] | None = None
    # Chunks that were read before. One that is found again gives no pairs: `on_known` is told its new line.
    known: Sequence[FileChunk] = ()
    on_known: Callable[[FileChunk, int], None] = lambda chunk, line: None
    # Gives the bytes, where they are not simply those at `path`.
    opener: Callable[[], IO[bytes]] | None = None
    # Its text, where that is an editor's rather than what is saved.
    text: Rope | None = None
    # Its codes for variants of the languages that are not to be read, such as pt-PT beside pt-BR.
    excluded: frozenset[str] = frozenset()
    # In a format with one file for each language: the file of the other side.
    twin: "File | None" = None
    # Whether this one is the source there, and its twin a translation.
    is_source: bool = False
    # Whether it holds terms, so that a cell may list synonyms and notes.
    has_terms: bool = False

    def sides_among(self, codes: Iterable[str]) -> tuple[str | None, str | None]:
        """Of the codes of one unit: those that stand for the source and for the target."""
        return sides_among(self.languages, (code for code in codes if code not in self.excluded))

    def open(self) -> IO[bytes]:
        if self.text is None:
            return self.opener() if self.opener else archives.open_file(self.path)
        return io.BytesIO(codecs.BOM_UTF8 + str(self.text).encode(errors="replace"))

    def read(self) -> bytes:
        """For formats that cannot be streamed."""
        data = bytearray()
        with self.open() as stream:
            while block := stream.read(2**20):
                data += block
                if len(data) > WHOLE_FILE_BYTES:
                    raise self.too_large()
        self.on_bytes(len(data))
        return bytes(data)

    def too_large(self) -> TranspotError:
        return self.error(
            None, f"it is larger than the limit of {WHOLE_FILE_BYTES // 2**20} MB for its format. Split it."
        )

    def warn(self, line: int | None, message: str) -> None:
        self.on_warning(located(self.path, line, message))

    def error(self, line: int | None, message: str) -> TranspotError:
        return TranspotError(located(self.path, line, message))
