"""What pages and subtitles share: running text, of which a twin may be no translation at all."""

from abc import abstractmethod

from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.core.twins import Family, Twins
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import Passage
from transpot.text import identification
from transpot.text.languages import primary

_SAMPLE_CHARACTERS = 2**12
# With more languages than this, the codes in the paths are no accident.
_FEW = 2


class ProseTwins(Twins):
    is_prose = True

    @abstractmethod
    def texts(self, text: str) -> list[str]:
        """The running text of a file's start."""

    @abstractmethod
    def passage_at(self, text: str, offset: int, twin: str | None) -> tuple[int, int, str] | None:
        """Finds the start, the end and the source of the paragraph or the cue at an offset of a translation."""

    def escaped(self, text: str, source: str) -> str:
        """Gives a text as it must be written in the translation of a source."""
        return text

    def paragraphs(self, file: File) -> list[Passage]:
        return readers.paragraphs(file)

    def sample(self, file: File) -> list[str]:
        return self.texts(decoding.head(file)[:_SAMPLE_CHARACTERS])

    def objection(self, family: Family, targets: tuple[str, ...], source_texts: list[str]) -> str:
        """docs/os/index.md beside docs/index.md is no translation into Ossetic."""
        if len(targets) > _FEW or any(primary(code) == "en" for code in family.codes.values()):
            return ""
        paths = (path for path, code in family.codes.items() if code in targets)
        is_english = all(identification.shows_its_words("\n".join(self.sample(File(path))), "en") for path in paths)
        return "it is in English, like its twin" if is_english else ""
