"""The interface that every format implements: it names a file's languages, parses it, and writes its targets."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from transpot.files.core import chunks, decoding
from transpot.files.core.blocks import Parse
from transpot.files.core.file import File
from transpot.files.core.syntax import Syntax
from transpot.segment import Segment
from transpot.text.languages import UNKNOWN
from transpot.text.locales import best_match
from transpot.text.rope import Rope

# A file's format and its syntax are judged anew when so many characters at its start change.
HEAD = 2**14


@dataclass(frozen=True)
class Declared:
    """What a file says of its languages. A side that it does not name is `UNKNOWN`."""

    source: str = UNKNOWN
    targets: tuple[str, ...] = (UNKNOWN,)
    # What an unknown source is taken to be, where the user does not say.
    usual_source: str = UNKNOWN
    # Whether the direction is a guess, which gives way to what other files state.
    is_guess: bool = False
    # Why the file is no memory, unless the user names it.
    objection: str = ""
    # What the user should know of how its languages were settled.
    remark: str = ""
    # Of a table that does not name its target language: a sample of each column that may hold it.
    unlabelled: tuple[str, ...] = ()
    # Whether it is a term list of ours that still has its mark.
    is_unreviewed: bool = False

    def codes(self) -> list[str]:
        return [code for code in (self.source, *self.targets) if code != UNKNOWN]

    @classmethod
    def among(cls, codes: Sequence[str], source: str | None = None) -> "Declared":
        """For a file that lists its languages. With no stated source, that is English, or else the first."""
        if not codes:
            return cls()
        source = best_match(source or "en", "", codes) or codes[0]
        return cls(source, tuple(code for code in codes if code != source) or (UNKNOWN,))


class Format(ABC):
    """A format of text gives a `syntax`, and the rest follows from that. Any other gives its `pairs`."""

    name: str
    # Lower case, with the dot.
    suffixes: tuple[str, ...] = ()
    # Of the formats that share an extension, the lowest is tried first.
    rank = 0
    # A pattern that shows a text to have this format, whatever its name.
    sign = ""
    # Whether people translate in it, entry by entry.
    has_entries = False
    # Whether a file of this kind is bilingual even if it names no language.
    always_bilingual = True
    # Whether its extensions are also those of code or data, which is no text to translate.
    is_shared_with_code = False
    is_table = False
    # The extension of the file that it is compiled from.
    compiled_from = ""
    # False for one that is read only if the user names the file, or its name says that it is a glossary.
    is_read_unasked = True
    # Whether it holds running text, whose languages give way to those of other files.
    is_prose = False
    # Whether every file of it is a glossary, and whether it has `with_term`.
    is_a_glossary = False
    takes_terms = False

    def claims(self, suffix: str) -> bool:
        """Says whether a file with this extension may have this format."""
        return suffix in self.suffixes

    @abstractmethod
    def declared(self, file: File) -> Declared | None:
        """Reads the file's languages. None if it turns out not to have this format."""

    def syntax(self, file: File, head: str) -> Syntax:
        """Gives the syntax of a file whose text starts with `head`."""
        raise NotImplementedError

    def pairs(self, file: File) -> Iterator[Segment]:
        """Streams the finished pairs in `file.languages`, which run in the file's own direction."""
        return chunks.streamed(file, self.syntax(file, decoding.head(file)))

    def parse(self, file: File, text: Rope, earlier: Parse | None = None) -> Parse | None:
        """Parses a whole text, but for what is unchanged since an `earlier` parse. None if it has no entries."""
        return self.blocks(file, text, earlier) if self.has_entries else None

    def blocks(self, file: File, text: Rope, earlier: Parse | None) -> Parse:
        if earlier and earlier.text[:HEAD] == text[:HEAD]:
            return Parse.of(text, earlier.syntax, earlier)
        return Parse.of(text, self.syntax(file, text[: decoding.BLOCK_BYTES]), earlier)

    def language_at(self, text: Rope, offset: int) -> str | None:
        """Finds the language at an offset, in a format that has many in one file."""
        return None

    def with_term(self, file: File, data: bytes, encoding: str, term: Segment) -> bytes:
        """Adds a term pair to the end of a glossary, in that file's own encoding and line ends."""
        raise NotImplementedError
