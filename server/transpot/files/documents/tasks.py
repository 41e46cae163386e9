"""All the segments of a document, and the edits that fill some of its targets."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.errors import located
from transpot.files.documents.document import Document
from transpot.files.documents.segment import Original
from transpot.files.documents.sources import numbered_sentences
from transpot.files.formats.characters import line_end_of
from transpot.files.formats.entries import Edit, Entry, Filling, Syntax, applied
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

    def filled(self, fillings: Sequence[Filling]) -> tuple[list[Edit], list[Filling]]:
        """The edits, in order, and the fillings that they write.

        The result is read again. What does not read as it was meant is left out, and nothing else may change.
        """
        if self.syntax is None or not fillings:
            return [], []
        text = self.document.buffer.text
        before, faults = _contents(self.syntax, text)
        for _ in range(2):
            edits = self._edits(self.syntax, fillings)
            after, new_faults = _contents(self.syntax, applied(text, edits))
            gained = after - before
            written = [filling for filling in fillings if _content(text, filling.entry, filling.text) in gained]
            if new_faults <= faults and not before - after and gained.total() == len(written):
                return edits, written
            fillings = written
        return [], []

    def _edits(self, syntax: Syntax, fillings: Sequence[Filling]) -> list[Edit]:
        """With the document's own line ends."""
        text = self.document.buffer.text
        line_end = line_end_of(text)
        edits = (edit.with_line_end(line_end) for edit in syntax.filled(text, fillings))
        return sorted((edit for edit in edits if edit.text != text[edit.start : edit.end]), key=lambda edit: edit[:2])


def _content(text: str, entry: Entry, target: CodedText) -> tuple[str, ...]:
    """Formats differ in the white space that they can hold."""
    return entry.key, *("".join(side.split()) for side in (entry.source_text(text), target.text))


def _contents(syntax: Syntax, text: str) -> tuple[Counter[tuple[str, ...]], int]:
    """Those of the entries that have a target, and how many faults the text has."""
    faults = []
    entries = syntax.targets(text, lambda offset, message: faults.append(message))
    targets = ((entry, entry.coded_target(text)) for entry in entries)
    return Counter(_content(text, entry, target) for entry, target in targets if not target.is_empty()), len(faults)


def worksheet(document: Document, languages: Languages, warn: Callable[[str], None]) -> Worksheet:
    """`languages` run in the document's own direction."""
    is_a_translation = document.is_a_translation(languages)
    if syntax := document.whole_syntax(languages):
        return Worksheet(document, list(_tasks(document, syntax, warn)), syntax if is_a_translation else None)
    file = File(document.path, languages, warn)
    if is_a_translation:
        raise file.error(None, "it is translated running text, which has no empty targets. Analyse its source.")
    if document.is_code_or_data():
        raise file.error(
            None, "it is no locale file that has a twin. Put one beside it, with en and fr in their names."
        )
    sources = numbered_sentences(file)
    return Worksheet(document, [Task(Original(CodedText(source.text)), source.line) for source in sources], None)


def _tasks(document: Document, syntax: Syntax, warn: Callable[[str], None]) -> Iterator[Task]:
    text = document.buffer.text

    def complain(offset: int, message: str) -> None:
        warn(located(document.path, document.buffer.line(offset) + 1, message))

    previous = None
    for entry in syntax.targets(text, complain):
        original = Original.of(text, entry, previous)
        previous = entry
        if len(original.source.text) > SEGMENT_CHARACTERS:
            complain(
                entry.start, f"this segment is longer than the limit of {SEGMENT_CHARACTERS:,} characters. Split it."
            )
        elif original.source.text.strip():
            is_empty = (entry.twin_target or entry.coded_target(text)).is_empty()
            line = document.buffer.line(entry.start) + 1
            yield Task(original, line, entry, is_empty, not is_empty and entry.state is State.DONE)
