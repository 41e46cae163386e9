"""XLIFF whose sources are keys, as Symfony has it. The source texts are the targets of the English file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from transpot.files.formats.entries import Complain, Edit, Entry, Filling, PastLimit
from transpot.files.formats.interface import Declared, File, State
from transpot.files.formats.notes import Note, xml_notes
from transpot.files.formats.twins import Family
from transpot.files.formats.xliff import Xliff, XliffSyntax
from transpot.files.formats.xml_scanning import attribute, element_spans, entities_in
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, MessageFile, is_a_key
from transpot.text.languages import primary
from transpot.text.locales import best_match

# Enough of a file to hold its declarations.
_HEAD = 2**12


class _SymfonySyntax(XliffSyntax):
    def key_in(self, tag: str) -> str:
        """An id may differ from file to file."""
        return attribute(tag, "resname|name") or ""


class Symfony(KeyedFormat):
    name = "XLIFF with keys"
    suffixes = (".xlf", ".xliff")
    has_uncoded_sources = False
    has_drafts = True
    closings = ("</body", "</file")

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        return [*element_spans(text, "trans-unit"), *element_spans(text, "unit")]

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        return _SymfonySyntax(File(Path()), text[:_HEAD]).filled(text, fillings)

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        return _SymfonySyntax(File(Path()), text[:_HEAD]).marked(text, entry, is_draft)

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]:
        return xml_notes(file.raw[slice(*_SymfonySyntax(File(Path()), "").window(file.raw, message.start + 1))])

    def recognizes(self, head: str) -> bool:
        return re.search(r"<xliff\b", head) is not None

    def declared_by(self, family: Family, file: File) -> Declared | None:
        """Any other XLIFF file holds its own sources."""
        english = family.path_of(best_match("en", "", family.codes.values()))
        if english is None or not self._has_keys(replace(file, path=english)):
            return None
        return super().declared_by(family, file)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        entities_in(text, complain)
        syntax = _SymfonySyntax(File(Path()), text)
        if refusal := syntax.refusal(text):
            raise PastLimit(*refusal)
        for entry in syntax.entries(text, complain):
            source = entry.source_text(text)
            own_source = "" if is_a_key(source) else source
            yield Message(
                entry.key or source, entry.start, entry.target, entry.escaping, entry.state, entry.vacancy, own_source
            )

    def _has_keys(self, english: File) -> bool:
        declared = Xliff().declared(english)
        start = self._start(english)
        if not (declared and start):
            return False
        if len(set(map(primary, declared.codes()))) > 1:
            return 2 * sum(not message.own_source for message in start.messages) > len(start.messages)
        texts = ((message, start.text(message)) for message in start.messages if message.state is not State.UNFINISHED)
        return any(text and text != (message.own_source or message.key) for message, text in texts)
