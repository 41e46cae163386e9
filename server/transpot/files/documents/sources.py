"""What there is to translate in a file of any kind."""

from collections.abc import Callable
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document
from transpot.files.formats import decoding
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences, tidy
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
        paragraphs = readers.paragraphs(file)
    except OSError as error:
        raise TranspotError(unreadable(path, error)) from None
    return [sentence for paragraph in paragraphs for sentence in sentences(paragraph.text, languages.source)]
