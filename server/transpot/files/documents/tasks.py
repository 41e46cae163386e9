"""All the segments of a document, with what is known of each before it is translated."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.errors import located
from transpot.files.documents.document import Document
from transpot.files.documents.segment import Original
from transpot.files.documents.sources import numbered_sentences
from transpot.files.formats.entries import Entry, Syntax
from transpot.files.formats.interface import File, State
from transpot.text.codes import CodedText
from transpot.text.languages import Languages


@dataclass(frozen=True)
class Task:
    """One segment."""

    original: Original
    line: int
    # None where the document has no place for a translation.
    entry: Entry | None = None
    is_empty: bool = True
    is_done: bool = False


@dataclass(frozen=True)
class Worksheet:
    document: Document
    tasks: list[Task]
    # None for a document that has no targets of its own: a source file, or running text.
    syntax: Syntax | None

    @property
    def has_drafts(self) -> bool:
        return self.syntax is not None and self.syntax.has_drafts

    def empty_tasks(self) -> list[Task]:
        return [task for task in self.tasks if task.is_empty]


def worksheet(document: Document, languages: Languages, warn: Callable[[str], None]) -> Worksheet:
    """`languages` run in the document's own direction."""
    is_a_translation = document.is_a_translation(languages)
    if syntax := document.whole_syntax(languages):
        tasks = _tasks(document, syntax, document.target_locale(languages), warn)
        return Worksheet(document, list(tasks), syntax if is_a_translation else None)
    file = File(document.path, languages, warn)
    if is_a_translation:
        raise file.error(None, "it is translated running text, which has no empty targets. Analyse its source.")
    if document.is_code_or_data():
        raise file.error(
            None, "it is no locale file that has a twin. Put one beside it, with en and fr in their names."
        )
    sources = numbered_sentences(file)
    return Worksheet(document, [Task(Original(CodedText(source.text)), source.line) for source in sources], None)


def _tasks(document: Document, syntax: Syntax, locale: str, warn: Callable[[str], None]) -> Iterator[Task]:
    text = document.buffer.text

    def complain(offset: int, message: str) -> None:
        warn(located(document.path, document.buffer.line(offset) + 1, message))

    previous = None
    for entry in syntax.targets(text, complain):
        original = replace(Original.of(text, entry, previous), locale=locale)
        previous = entry
        if len(original.source.text) > SEGMENT_CHARACTERS:
            complain(
                entry.start, f"this segment is longer than the limit of {SEGMENT_CHARACTERS:,} characters. Split it."
            )
        elif original.source.text.strip():
            is_empty = (entry.twin_target or entry.coded_target(text)).is_empty()
            line = document.buffer.line(entry.start) + 1
            yield Task(original, line, entry, is_empty, not is_empty and entry.state is State.DONE)
