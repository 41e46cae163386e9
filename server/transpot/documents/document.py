"""One version of a file's text, with its segments. Whatever writes a target does so through `set_targets`."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple, cast

from transpot.base.arguments import writable
from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.documents.buffer import Buffer
from transpot.documents.fields import Role, TextField, rows_at
from transpot.documents.identifying import identified, kin_of, prose_format, saved_text
from transpot.documents.outline import Outline, Row
from transpot.files import registry
from transpot.files.core.blocks import Parse
from transpot.files.core.entries import Filling
from transpot.files.core.file import File
from transpot.files.core.format import HEAD, Declared, Format
from transpot.files.core.places import language_of, likely_sources
from transpot.files.discovery.directions import reading
from transpot.files.discovery.inputs import Input
from transpot.files.parallel.plain_text import paragraph_at
from transpot.segment import Segment, State
from transpot.text.characters import LINE_END, line_end_of
from transpot.text.codes import CodedText
from transpot.text.edits import Edit, applied, difference
from transpot.text.languages import UNKNOWN, Languages
from transpot.text.rope import Rope

# In a longer entry there is no field to hover or to complete in.
_LONGEST_ENTRY = 10 * SEGMENT_CHARACTERS


class NewTarget(NamedTuple):
    """What a segment is to get. None leaves its text, or its state, as it is."""

    row: Row
    text: CodedText | None
    state: State | None = None


class _LatestParses:
    """All versions of a document share it, so that each is parsed only where it differs from the last."""

    def __init__(self) -> None:
        self._parses: dict[object, Parse | None] = {}
        self._lock = threading.Lock()

    def parse(self, format_: Format, file: File, text: Rope) -> Parse | None:
        manner = format_, file.languages, file.excluded, file.is_source, file.twin and file.twin.path
        with self._lock:
            parse = self._parses[manner] = format_.parse(file, text, self._parses.get(manner))
        return parse


@dataclass(frozen=True, eq=False)
class Document:
    path: Path
    buffer: Buffer
    # Gives the text of another file.
    read: Callable[[Path], str | None] = saved_text
    # Those that its segments are read in. They run in the document's own direction.
    languages: Languages = field(default=Languages(UNKNOWN, UNKNOWN))
    # How many lines have been added or removed since it was opened, at most.
    drift: int = 0
    _latest: _LatestParses = field(default_factory=_LatestParses)

    @property
    def text(self) -> str:
        return self.buffer.text

    @property
    def rope(self) -> Rope:
        return self.buffer.rope

    @property
    def line_end(self) -> str:
        return line_end_of(self.rope[:HEAD])

    def in_languages(self, languages: Languages) -> "Document":
        return replace(self, languages=languages)

    def edited(self, edits: Sequence[Edit]) -> "Document":
        """Gives the next version. The edits do not overlap."""
        if not edits:
            return self
        start, end = min(edit.start for edit in edits), max(edit.end for edit in edits)
        buffer = self.buffer.edited(start, end, applied(self.rope[start:end], (edit.moved(-start) for edit in edits)))
        return replace(self, buffer=buffer, drift=self.drift + abs(len(buffer.starts) - len(self.buffer.starts)))

    def as_saved(self) -> "Document":
        """Gives the version that is on the disk, with this one's line ends."""
        text = (saved_text(self.path) or "").replace("\n", self.line_end)
        return self.edited([difference(self.text, text)])

    @cached_property
    def parse(self) -> Parse | None:
        """None for running text, but for translated subtitles."""
        file = File(self.path, self.languages, text=self.rope)
        if kin := kin_of(self.path):
            source, target = kin.sides(self.languages)
            twin = target if source == self.path else source
            twin_file = File(twin, text=Rope(self.read(twin) or "")) if twin else None
            return self._latest.parse(
                kin.format, replace(file, twin=twin_file, is_source=source == self.path), self.rope
            )
        if found := self._identified():
            how = reading(found[1], self.languages)
            return self._latest.parse(found[0], replace(file, excluded=how.excluded) if how else file, self.rope)
        return None

    @cached_property
    def outline(self) -> Outline:
        """It is empty for running text, and for a source file."""
        return Outline(self.parse if self.is_a_translation() else None, self.buffer)

    def segment(self, row: Row) -> Segment:
        """Gives a row's segment, with its place in this version."""
        segment = row.segment
        previous = None if segment.form else row.previous()
        return segment._replace(
            source=writable(segment.source),
            line=self.buffer.line(row.start) + 1,
            previous=writable(previous.source.strip()) if previous else "",
            locale=self._locale,
            file=str(self.path),
            drift=self.drift,
        )

    def field_at(self, offset: int) -> TextField | None:
        """Finds the source or the target that holds an offset, or the paragraph of running text."""
        if not self.has_entries():
            return None if self.is_code_or_data() else self._passage_at(offset)
        assert self.parse
        for row, role in rows_at(self.parse, offset):
            return self.field(row, role, offset) if row.length() <= _LONGEST_ENTRY else None
        return None

    def field(self, row: Row, role: Role = Role.TARGET, offset: int | None = None) -> TextField:
        """Gives one side of a row, as it is seen from an offset or else from its start."""
        set_target = partial(self.set_target, row) if row.has_a_place() and not row.is_locked else None
        return TextField.of(row, self.segment(row), role, offset, set_target)

    def set_target(self, row: Row, text: CodedText | None, state: State | None = None) -> list[Edit]:
        """Gives the edits that write one target, as a person does. An empty text makes a place to type in."""
        return self.set_targets([NewTarget(row, text, state)], is_reviewed=True)

    def set_targets(self, targets: Sequence[NewTarget], is_reviewed: bool) -> list[Edit]:
        """Gives the edits in order, with the file's own escapes and line ends. A state is written where it can be."""
        assert self.parse
        fillings = [
            (row.block_number, Filling(row.entry, text, None if state is None else state is State.DRAFT, is_reviewed))
            for row, text, state in targets
        ]
        line_end = self.line_end
        edits = (edit.with_line_end(line_end) for edit in self.parse.written(fillings))
        changes = (edit for edit in edits if edit.text != self.rope[edit.start : edit.end])
        return sorted(changes, key=lambda edit: edit[:2])

    def rewrapped(self, start: int, end: int) -> list[Edit]:
        """Gives the edits that lay out the entries in a stretch as their format's own tools do."""
        found = self._identified()
        syntax = found[0].syntax(File(self.path), self.rope[:HEAD]) if found else None
        return list(syntax.rewrapped(self.text, start, end)) if syntax else []

    def declared(self, offset: int | None = None) -> Declared:
        """Gives the languages that the document gives away. Of many, the one at an offset is the target."""
        if kin := kin_of(self.path):
            return kin.declared()
        found = self._identified()
        if found is None:
            return Declared(UNKNOWN, (language_of(self.path) or UNKNOWN,))
        format_, declared = found
        language = None if offset is None else format_.language_at(self.rope, offset)
        return replace(declared, targets=(language,)) if language and language != declared.source else declared

    def has_entries(self) -> bool:
        """Says whether it is a catalogue or a keyed file, rather than running text."""
        kin = kin_of(self.path)
        return kin.format.has_entries if kin else self._identified() is not None

    def has_twins(self) -> bool:
        """Such a file has no direction of its own: it is a source or a translation as the language pair has it."""
        return kin_of(self.path) is not None

    def has_drafts(self) -> bool:
        """Says whether its format can mark a translation as a draft."""
        return self.parse is not None and self.parse.syntax.has_drafts

    def is_a_table(self) -> bool:
        found = self._identified()
        return found is not None and found[0].is_table

    def is_a_translation(self) -> bool:
        """False for a source file, and for running text with no twin."""
        kin = kin_of(self.path)
        return kin.sides(self.languages)[0] != self.path if kin else self.has_entries()

    def is_code_or_data(self) -> bool:
        """Editors send us TypeScript, JSON, YAML and XML, since some such files are for translation."""
        formats = registry.candidates(self.path.name)
        return any(format_.is_shared_with_code for format_ in formats) and not self.has_entries()

    def runs_against(self, languages: Languages, declared: Declared) -> bool:
        """Says whether it has a direction of its own, and that is the other one."""
        how = reading(declared, languages) if self.has_entries() and not self.has_twins() else None
        return how is not None and how.swapped

    def source_twin(self) -> Path | None:
        """Finds the file that holds its sources."""
        kin = kin_of(self.path)
        return kin.sides(self.languages)[0] if kin else None

    def as_input(self, swapped: bool) -> Input | None:
        """Describes it to a memory. None for running text, for a source file, and for an unreviewed term list."""
        kin, found = kin_of(self.path), self._identified()
        if not (self.has_entries() and self.is_a_translation()) or (found and found[1].is_unreviewed):
            return None
        format_ = kin.format if kin else cast(tuple[Format, Declared], found)[0]
        languages = self.languages.reversed() if swapped else self.languages
        how = reading(self.declared(), languages)
        locales = Languages(how.source, how.target) if how else languages
        return Input(self.path, format_, languages, swapped, twin=self.source_twin(), locales=locales)

    @cached_property
    def _locale(self) -> str:
        """Its translations may be for another region than `languages` name."""
        how = reading(self.declared(), self.languages)
        return how.target if how and how.target != UNKNOWN else self.languages.target

    def _identified(self) -> tuple[Format, Declared] | None:
        return identified(self.path, self.rope[:HEAD])

    def _passage_at(self, offset: int) -> TextField | None:
        source_twin = self.source_twin()
        guesses = [source_twin] if source_twin else likely_sources(self.path, self.languages.source)
        twin = next(filter(None, (self.read(path) for path in guesses if path != self.path)), None)
        format_ = prose_format(self.path)
        passage = (format_.passage_at if format_ else paragraph_at)(self.text, offset, twin)
        if passage is None:
            return None
        start, end, source = passage
        text = self.rope[start:end]
        line = self.buffer.line(start) + 1
        segment = Segment(writable(source), text, line, file=str(self.path), drift=self.drift)
        escape: Callable[[str], str] = partial(format_.escaped, source=source) if format_ else str

        def set_target(new: CodedText | None, state: State | None) -> list[Edit]:
            written = LINE_END.sub(self.line_end, escape(new.text)) if new else text
            return [] if written == text else [Edit(start, end, written)]

        role = Role.TARGET if twin else Role.UNKNOWN
        places = range(start, end), range(start + 1, end + 1)
        return TextField(segment, role, text, *places, escape, set_target if twin else None)
