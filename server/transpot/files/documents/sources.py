"""What there is to translate in a file of any kind."""

from collections.abc import Callable
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document
from transpot.files.formats import decoding
from transpot.files.formats.interface import File
from transpot.files.parallel.cues import cues
from transpot.files.parallel.subtitle_twins import SUBTITLE_SUFFIXES
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import Passage, joined, sentences, tidy
from transpot.text.languages import Languages


def source_texts(path: Path, languages: Languages, warn: Callable[[str], None], by_line: bool = False) -> list[str]:
    """The sources of a catalogue, or the sentences of a document. With `by_line`, a text file keeps its lines."""
    file = File(path, languages, warn)
    is_text = readers.suffix_of(path) == ".txt"
    try:
        if is_text or not readers.is_document(path):
            text = decoding.whole(file)
            document = Document(path, Buffer.of(text, "utf-32"))
            if not is_text and document.has_entries():
                return [tidy(source) for source in document.sources(languages)]
            if by_line:
                return [tidy(line) for line in text.removesuffix("\n").split("\n")]
        return [sentence.text for sentence in numbered_sentences(file)]
    except OSError as error:
        raise TranspotError(unreadable(path, error)) from None


def numbered_sentences(file: File) -> list[Passage]:
    """Of running text, each with the line of its paragraph or cue."""
    if readers.suffix_of(file.path) in SUBTITLE_SUFFIXES:
        paragraphs = [Passage(joined(cue.lines), cue.line) for cue in cues(decoding.whole(file))]
    else:
        paragraphs = readers.paragraphs(file)
    return [
        Passage(sentence, paragraph.line)
        for paragraph in paragraphs
        for sentence in sentences(paragraph.text, file.languages.source)
    ]
