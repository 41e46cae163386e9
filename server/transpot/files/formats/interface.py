"""The interface that every format implements."""

import codecs
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntFlag, auto
from pathlib import Path
from typing import IO

from transpot.base.limits import WHOLE_FILE_BYTES
from transpot.errors import TranspotError, located
from transpot.files.formats import archives
from transpot.text.codes import Code
from transpot.text.languages import UNKNOWN, Languages
from transpot.text.locales import best_match, sides_among

_DEPRECATED = re.compile(
    r"deprecat|forbid|supersed|obsol[eè]t|reject|rejet|banned|avoid|(not|n't).?(use|recommend|approved|allowed)"
    r"|prohib|proib|verbot|verbod|veraltet|abgelehnt|unzulässig|nicht (verwend|erlaubt)|interdit|déconseill|éviter"
    r"|vietat|zakaz|zabron|запре|устар|заборон|禁|弃用|廃止|非推奨|금지",
    re.I,
)


class State(Enum):
    """Of a translation."""

    DONE = auto()
    # It wants review. It gives a pair, which ranks below the others.
    REVIEW = auto()
    # It is fuzzy, new, rejected or damaged, and gives no pair.
    UNFINISHED = auto()


class Provenance(IntFlag):
    """Where a pair came from. One with no flag is the project's own, and a person has confirmed it."""

    # From a memory that is used beside the project's own.
    REFERENCE = 1
    # A draft, or a pair that its own tool doubts or gives a penalty.
    UNCONFIRMED = 2
    # Machine translation, or a guess of ours.
    MACHINE = 4
    # A program has paired its two sides.
    ALIGNED = 8


OWN = Provenance(0)
MACHINE_OUTPUT = Provenance.MACHINE | Provenance.UNCONFIRMED
DOUBTFUL_ALIGNMENT = Provenance.ALIGNED | Provenance.UNCONFIRMED


@dataclass(slots=True)
class Pair:
    """A segment and its translation. `line` is where the pair starts in its file, from 1."""

    source: str
    target: str
    line: int
    # For terms: a note, and whether the source and the target are deprecated.
    note: str = ""
    deprecated: tuple[bool, bool] = (False, False)
    provenance: Provenance = OWN
    # Its key or context, and its plural form, named as in `transpot.text.plurals`.
    key: str = ""
    form: str = ""
    # When it was last changed, as in `transpot.files.formats.dates`, and by whom.
    date: int = 0
    author: str = ""
    # The inline codes of the source and of the target, if either has any.
    codes: tuple[tuple[Code, ...], tuple[Code, ...]] | None = None

    @property
    def needs_review(self) -> bool:
        return Provenance.UNCONFIRMED in self.provenance


def is_deprecated(status: str) -> bool:
    return _DEPRECATED.search(status) is not None


def provenance_by(author: str) -> Provenance:
    """Trados and Wordfast name the program that made a pair as its author, until a person changes it."""
    return {"MT!": MACHINE_OUTPUT, "ALIGN!": Provenance.ALIGNED}.get(author.upper(), OWN)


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


@dataclass(frozen=True)
class File:
    """A file being read, with what its reader needs to know."""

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
    # Its codes for variants of the languages that are not to be read, such as pt-PT beside pt-BR.
    excluded: frozenset[str] = frozenset()
    # In a format with one file for each language: the file of the other side.
    twin: "File | None" = None
    # Whether it holds terms, so that a cell may list synonyms and notes.
    has_terms: bool = False

    def sides_among(self, codes: Iterable[str]) -> tuple[str | None, str | None]:
        """Of the codes of one unit: those that stand for the source and for the target."""
        return sides_among(self.languages, (code for code in codes if code not in self.excluded))

    def holding(self, text: str) -> "File":
        """With an editor's text in place of what is saved."""
        return replace(self, opener=lambda: io.BytesIO(codecs.BOM_UTF8 + text.encode(errors="replace")))

    def open(self) -> IO[bytes]:
        return self.opener() if self.opener else archives.open_file(self.path)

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


class Format(ABC):
    name: str
    # Lower case, with the dot.
    suffixes: tuple[str, ...] = ()
    # Whether a file of this kind is bilingual even if it names no language.
    always_bilingual = True
    is_table = False
    # False for one that is read only if the user names the file, or its name says that it is a glossary.
    is_read_unasked = True
    # Whether it holds running text, whose languages give way to those of other files.
    is_prose = False

    def claims(self, suffix: str) -> bool:
        """Whether a file with this extension may have this format."""
        return suffix in self.suffixes

    @abstractmethod
    def declared(self, file: File) -> Declared | None:
        """The file's languages. None if it turns out not to have this format."""

    @abstractmethod
    def pairs(self, file: File) -> Iterator[Pair]:
        """Streams the finished pairs in `file.languages`, which run in the file's own direction."""
