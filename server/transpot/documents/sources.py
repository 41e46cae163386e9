"""What there is to translate in a file of any kind."""

from collections.abc import Callable
from pathlib import Path

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.documents.buffer import Buffer
from transpot.documents.document import Document
from transpot.documents.identifying import prose_format
from transpot.documents.outline import Outline, Row
from transpot.errors import TranspotError
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.discovery.listing import unreadable
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences, tidy
from transpot.segment import Segment, State
from transpot.text.languages import Languages


def segments_of(document: Document, warn: Callable[[str], None]) -> list[tuple[Segment, Row | None]]:
    """Gives the segments of a catalogue, each with its row, or the sentences of running text, which have none."""
    file = File(document.path, document.languages, warn)
    if document.parse is None:
        if document.is_a_translation():
            raise file.error(None, "it is translated running text, which has no empty targets. Analyse its source.")
        if document.is_code_or_data():
            cause = "it is no locale file that has a twin. Put one beside it, with en and fr in their names."
            raise file.error(None, cause)
        return [(sentence, None) for sentence in _sentences(file)]
    # A table's row may lack its empty cells.
    for fault in () if document.is_a_table() else document.parse.complaints():
        file.warn(document.buffer.line(fault.start) + 1, fault.message)
    segments: list[tuple[Segment, Row | None]] = []
    for row in Outline(document.parse, document.buffer).rows():
        segment = document.segment(row)
        if len(segment.source) > SEGMENT_CHARACTERS:
            file.warn(
                segment.line, f"this segment is longer than the limit of {SEGMENT_CHARACTERS:,} characters. Split it."
            )
        else:
            segments.append((segment, row))
    return segments


def source_texts(path: Path, languages: Languages, warn: Callable[[str], None], by_line: bool = False) -> list[str]:
    """The sources of a catalogue, or the sentences of a document. With `by_line`, a text file keeps its lines."""
    file = File(path, languages, warn)
    is_text = readers.suffix_of(path) == ".txt"
    try:
        if is_text or not readers.is_document(path):
            text = decoding.whole(file)
            document = Document(path, Buffer.of(text, "utf-32"), languages=languages)
            if not is_text and document.has_entries() and document.parse:
                sources = (
                    one.source_text(block.text) for block, _ in document.parse.readable() for one in block.entries
                )
                return list(map(tidy, filter(None, sources)))
            if by_line:
                return [tidy(line) for line in text.removesuffix("\n").split("\n")]
        return [sentence.source for sentence in _sentences(file)]
    except OSError as error:
        raise TranspotError(unreadable(path, error)) from None


def _sentences(file: File) -> list[Segment]:
    """Of running text, each with the line of its paragraph or cue."""
    format_ = prose_format(file.path)
    paragraphs = format_.paragraphs(file) if format_ else readers.paragraphs(file)
    return [
        Segment(sentence, line=paragraph.line, state=State.EMPTY)
        for paragraph in paragraphs
        for sentence in sentences(paragraph.text, file.languages.source)
    ]
