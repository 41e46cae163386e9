"""`transpot terms`."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.buffer import Buffer
from transpot.files.documents.document import Document
from transpot.files.formats import decoding
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences, tidy
from transpot.frontends.cli.console import engine_for, warn
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.tools.termbase import extracting, moses, writing

# Of a memory's candidates, at most this many are looked up for each row that is asked for.
_TRIED = 6


def lines(
    settings: Settings, document: Path | None, format_: str, limit: int, inconsistent: bool, separator: str
) -> Iterator[str]:
    if format_ == "moses" and not document:
        raise TranspotError("--format moses marks a source text up. Name one, as in `transpot terms new.txt`.")
    if len(separator) != 1 or separator not in ",;\t":
        raise TranspotError("--separator: give a comma, a semicolon or a tab.")
    with engine_for(settings) as engine:
        memory = engine.memory()
    texts = _sources(document, memory.languages, by_line=format_ == "moses") if document else []
    if format_ == "moses":
        return moses.marked_up(memory, texts)
    terms = extracting.of_document(memory, texts) if document else islice(extracting.of_memory(memory), _TRIED * limit)
    rows = islice(extracting.rows(memory, terms, inconsistent), limit)
    return (
        writing.as_tbx(rows, memory.languages)
        if format_ == "tbx"
        else writing.as_csv(rows, memory.languages, separator)
    )


def _sources(path: Path, languages: Languages, by_line: bool) -> list[str]:
    """The sources of a catalogue, or the sentences of a document. A text file may keep its lines."""
    file = File(path, languages, warn)
    try:
        if (suffix := readers.suffix_of(path)) == ".txt" or not readers.is_document(path):
            document = Document(path, Buffer.of(text := decoding.whole(file), "utf-32"))
            if suffix != ".txt" and document.is_bilingual():
                return [tidy(source) for source in document.sources(languages)]
            if by_line:
                return [tidy(line) for line in text.removesuffix("\n").split("\n")]
        return [text for found in readers.paragraphs(file) for text in sentences(found.text, languages.source)]
    except OSError as error:
        raise TranspotError(unreadable(path, error)) from None
