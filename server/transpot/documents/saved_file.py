"""A file read from the disk so that it can be written again, with every byte kept that no edit touches."""

import codecs
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.errors import TranspotError
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.discovery.listing import unreadable
from transpot.files.prose import readers
from transpot.settings import absolute
from transpot.text.edits import Edit, applied
from transpot.text.languages import Languages

_MARK = "\ufeff"


@dataclass(frozen=True)
class SavedFile:
    document: Document
    data: bytes
    encoding: str
    # Whether its lines end as on old Macs. The document then has line feeds in their place.
    has_lone_returns: bool = False

    @classmethod
    def read(cls, path: Path, languages: Languages, warn: Callable[[str], None]) -> "SavedFile":
        """A document that is not text, such as DOCX, gets an empty buffer."""
        file = File(absolute(path), languages, warn)
        try:
            data = file.read()
        except OSError as error:
            raise TranspotError(unreadable(path, error)) from None
        if readers.is_binary(path):
            return cls(Document(file.path, Buffer.of("", "utf-32")), data, "utf-8")
        encoding = decoding.encoding_of_text(data, file)
        text = data.decode(encoding, _errors(encoding)).removeprefix(_MARK)
        has_lone_returns = "\r" in text and "\n" not in text
        text = text.replace("\r", "\n") if has_lone_returns else text
        return cls(Document(file.path, Buffer.of(text, "utf-32")), data, encoding, has_lone_returns)

    def encodable(self, text: str) -> str:
        """Writes the characters that its encoding lacks as references, which only XML reads as those characters."""
        return text.encode(self._stated_encoding, "xmlcharrefreplace").decode(self._stated_encoding)

    def edited(self, edits: Iterable[tuple[int, int, str]]) -> bytes:
        """The edits' texts are `encodable`."""
        text = self.document.buffer.text
        mark = self.data.removesuffix(self._encoded(text))
        if mark.decode(self.encoding, "replace") not in ("", _MARK):
            cause = f"it cannot be written again as it is, since some bytes are not valid {self.encoding}"
            raise File(self.document.path).error(None, f"{cause}. Save it as UTF-8.")
        return mark + self._encoded(applied(text, (Edit(*edit) for edit in edits)))

    def _encoded(self, text: str) -> bytes:
        return (text.replace("\n", "\r") if self.has_lone_returns else text).encode(
            self.encoding, _errors(self.encoding)
        )

    @cached_property
    def _stated_encoding(self) -> str:
        """Other programs may not read the superset that we do."""
        return decoding.stated_subset(self.data, self.encoding)


def _errors(encoding: str) -> str:
    """Bytes that a narrow encoding does not have are carried through."""
    return "replace" if codecs.lookup(encoding).name.startswith(("utf-16", "utf-32")) else "surrogateescape"
