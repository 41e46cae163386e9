"""What the keyed formats share. Each says how to list its messages, how their texts are escaped, and how to add one."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from transpot.files.formats import decoding
from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import (
    Complain,
    Edit,
    EditableFormat,
    Entry,
    Filling,
    LineCounter,
    chunk_pairs,
    target_edits,
)
from transpot.files.formats.interface import Declared, File, Pair
from transpot.files.formats.notes import Note, comment_before
from transpot.files.formats.twins import Family, Twins
from transpot.files.keyed import copying, missing_forms
from transpot.files.keyed.joining import SourceSyntax, TranslationSyntax
from transpot.files.keyed.messages import Message, MessageFile
from transpot.text.codes import CodedText
from transpot.text.languages import UNKNOWN, primary

_SAMPLE_CHARACTERS = 2**14
# Words for people: several, or one with a capital or outside ASCII.
_WORDING = re.compile(r".*[^\W\d]\W*\s.*|.*\s\W*[^\W\d].*|[A-Z][a-z-]*\W*|.*[^\x00-\x7f].*", re.S)
_LOWER_CASE_WORD = re.compile("[a-z]*")


def is_wording(text: str) -> bool:
    return _WORDING.fullmatch(text[:200]) is not None


class KeyedFormat(Twins, EditableFormat):
    # As in `Syntax`.
    has_drafts = False
    platform = Platform.UNKNOWN
    # Further messages go before the first of these tags that the file has. The empty one stands for its end.
    closings: tuple[str, ...] = ("",)

    @abstractmethod
    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        """Those of a whole file, in order. It may be damaged or half-typed."""

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        """Where each entry starts and ends that can be copied into a translation."""
        return ()

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        """For keys that the file has."""
        return target_edits(text, fillings)

    def added(self, text: str, source: MessageFile, by_key: Mapping[str, Filling], language: str) -> list[Edit]:
        """For keys that only the source has."""
        blocks = copying.copies(source, self.blocks(source.raw), by_key, self.filled)
        end = next((text.rfind(tag) for tag in self.closings if tag in text), -1)
        return copying.appended(text, end, blocks)

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        """As in `Syntax`."""
        return []

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]:
        return comment_before(file.raw, message.start)

    def platform_of(self, path: Path) -> Platform:
        return self.platform

    def needed_keys(self, source: MessageFile, path: Path, language: str) -> dict[str, list[str]]:
        """Where a plural must have every form of the language: by the source's key of `other`, the keys of them all."""
        return {}

    def keys_elsewhere(self, path: Path) -> set[str]:
        """Gives the keys that other files define for a translation, and that it must not define again."""
        return set()

    def recognizes(self, head: str) -> bool:
        """For a format whose extension is shared with others."""
        return True

    def sample(self, file: File) -> list[str] | None:
        start = self._start(file)
        return [start.text(message) for message in start.messages] if start else None

    def declared_by(self, family: Family, file: File) -> Declared | None:
        if not family.has_source() and primary(family.codes[file.path]) != "en" and self._shows_its_sources(file):
            return Declared(UNKNOWN, tuple(dict.fromkeys(family.codes.values())), "en")
        return super().declared_by(family, file)

    def objection(self, family: Family, targets: tuple[str, ...], source_texts: list[str]) -> str:
        if self.always_bilingual:
            return ""
        wordings = sum(map(is_wording, source_texts))
        others = sum(not is_wording(text) and not _LOWER_CASE_WORD.fullmatch(text) for text in source_texts)
        has_english = any(primary(code) == "en" for code in family.codes.values())
        if wordings > others or (has_english and not others):
            return ""
        return "it holds settings or data rather than text"

    def syntax(self, file: File, head: str) -> TranslationSyntax:
        """`file.twin` is the source, if there is a file for it."""
        return TranslationSyntax(self, *self._beside(file), file)

    def source_syntax(self, file: File) -> SourceSyntax:
        """`file.twin` is the translation, if there is one."""
        return SourceSyntax(self.messages, *self._beside(file))

    def pairs(self, file: File) -> Iterator[Pair]:
        syntax = self.syntax(file, "")
        if file.twin:
            lines = LineCounter(syntax.twin.raw)
            for offset, message in syntax.twin.faults:
                file.twin.warn(lines.at(offset), message)
        return chunk_pairs(file, syntax, decoding.whole(file), 1, is_last=True)

    def written(self, text: str, source: MessageFile, fillings: Sequence[Filling], language: str) -> list[Edit]:
        """For any keys of the source."""
        present = [filling for filling in fillings if filling.entry.has_a_place()]
        absent = {filling.entry.key: filling for filling in fillings if not filling.entry.has_a_place()}
        return self.filled(text, present) + (self.added(text, source, absent, language) if absent else [])

    def opened(self, text: str, source: MessageFile, entries: Sequence[Entry], language: str) -> list[Edit]:
        """Adds keys with no text: one message, or the forms of one plural, or the items of one array."""
        by_key = {entry.key: Filling(entry, CodedText(""), is_draft=False) for entry in entries}
        edits = self.added(text, source, by_key, language)
        if not missing_forms.is_a_plural(by_key):
            return edits
        return [edit._replace(text=missing_forms.with_all_forms(edit.text, by_key, language)) for edit in edits]

    @staticmethod
    def _beside(file: File) -> tuple[str, bool]:
        is_one_language = primary(file.languages.source) == primary(file.languages.target)
        return decoding.whole(file.twin) if file.twin else "", is_one_language

    def _start(self, file: File) -> MessageFile | None:
        head = decoding.head(file)[:_SAMPLE_CHARACTERS]
        return MessageFile(self.messages, head) if self.recognizes(head) else None

    def _shows_its_sources(self, file: File) -> bool:
        """As where the keys are the English texts, and there is no English file."""
        start = self._start(file)
        messages = start.messages if start else []
        return 2 * sum(bool(message.own_source) for message in messages) > len(messages)
