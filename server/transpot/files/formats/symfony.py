"""XLIFF whose sources are keys, as Symfony has it. The source texts are the targets of the English file."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from transpot.files.core.entries import Complain, Entry, EntryState, PastLimit
from transpot.files.core.file import File
from transpot.files.core.format import Declared
from transpot.files.core.twins import Family
from transpot.files.core.xml_scanning import attribute, element_spans
from transpot.files.formats.xliff.parse import Xliff, XliffSyntax
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import Message, is_a_key
from transpot.results import Span
from transpot.text.languages import primary
from transpot.text.locales import best_match


class SymfonySyntax(XliffSyntax, MessageSyntax):
    # A block keeps the indent of its first unit, which a copy of that unit needs.
    boundary = r"(?<=</(?:trans-)?unit>)"
    can_skim = False
    closings = ("</body", "</file")

    def __init__(self, file: File, head: str) -> None:
        # Its units serve whatever languages they name.
        super().__init__(File(file.path, on_warning=file.on_warning), head)

    def key_in(self, tag: str) -> str:
        """An id may differ from file to file."""
        return attribute(tag, "resname|name") or ""

    def spans(self, text: str) -> Iterable[Span]:
        return [*element_spans(text, "trans-unit"), *element_spans(text, "unit")]

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        return MessageSyntax.entries(self, text, complain)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        if refusal := self.refusal(text):
            raise PastLimit(*refusal)
        for entry in XliffSyntax.entries(self, text, complain):
            source = entry.source_text(text)
            message = Message(entry.start, [], entry.target, entry.escaping, entry.state, entry.vacancy)
            message.key, message.own_source = entry.key or source, "" if is_a_key(source) else source
            yield message


class Symfony(KeyedFormat):
    name = "XLIFF with keys"
    suffixes = (".xlf", ".xliff")
    reader = SymfonySyntax
    rank = -1
    has_uncoded_sources = False
    is_shared_with_code = False

    def recognizes(self, head: str) -> bool:
        return re.search(r"<xliff\b", head) is not None

    def declared_by(self, family: Family, file: File) -> Declared | None:
        """Any other XLIFF file holds its own sources."""
        english = family.path_of(best_match("en", "", family.codes.values()))
        if english is None or not self._has_keys(replace(file, path=english)):
            return None
        return super().declared_by(family, file)

    def _has_keys(self, english: File) -> bool:
        declared = Xliff().declared(english)
        start = self._start(english)
        if not declared or start is None:
            return False
        if len(set(map(primary, declared.codes()))) > 1:
            return 2 * sum(not message.own_source for message in start) > len(start)
        texts = ((message, message.text()) for message in start if message.state is not EntryState.UNFINISHED)
        return any(text and text != (message.own_source or message.key) for message, text in texts)
