"""What the keyed formats share. Each names the syntax that lists its messages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from pathlib import Path

from transpot.files.core import decoding
from transpot.files.core.blocks import Block, Parse
from transpot.files.core.file import File
from transpot.files.core.format import HEAD, Declared
from transpot.files.core.twins import Family, Twins
from transpot.files.keyed.groups import GroupedFile
from transpot.files.keyed.joining import Rules
from transpot.files.keyed.keyed_parse import KeyedParse
from transpot.files.keyed.message_syntax import MessageSyntax, messages_of
from transpot.files.keyed.messages import Message
from transpot.segment import Platform, Segment
from transpot.text.characters import LineCounter
from transpot.text.edits import Fault
from transpot.text.languages import UNKNOWN, primary
from transpot.text.rope import Rope

# Words for people: several, or one with a capital or outside ASCII.
_WORDING = re.compile(r".*[^\W\d]\W*\s.*|.*\s\W*[^\W\d].*|[A-Z][a-z-]*\W*|.*[^\x00-\x7f].*", re.S)
_LOWER_CASE_WORD = re.compile("[a-z]*")


def is_wording(text: str) -> bool:
    return _WORDING.fullmatch(text[:200]) is not None


class KeyedFormat(Twins):
    reader: type[MessageSyntax]
    has_entries = True
    is_shared_with_code = True
    platform = Platform.UNKNOWN

    def platform_of(self, path: Path) -> Platform:
        return self.platform

    def needed_keys(self, file: File, sources: Sequence[Message]) -> dict[str, list[str]]:
        """See `Rules`."""
        return {}

    def keys_elsewhere(self, path: Path) -> set[str]:
        """Gives the keys that other files define for a translation, and that it must not define again."""
        return set()

    def recognizes(self, head: str) -> bool:
        """For a format whose extension is shared with others."""
        return True

    def sample(self, file: File) -> list[str] | None:
        start = self._start(file)
        return None if start is None else [message.text() for message in start]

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

    def syntax(self, file: File, head: str) -> MessageSyntax:
        return self.reader(file, head)

    def parse(self, file: File, text: Rope, earlier: Parse | None = None) -> KeyedParse:
        """`file.twin` is the source, or the translation if this one `is_source`. There may be no file for it."""
        twin_text = decoding.whole(file.twin) if file.twin else ""
        twin_file = File(file.twin.path if file.twin else file.path, file.languages)
        known = earlier if isinstance(earlier, KeyedParse) else None
        own_before, twin_before = (
            (known.target, known.source)[:: -1 if file.is_source else 1] if known else (None, None)
        )
        own = self._grouped(file, text, own_before, heeds_layout=file.is_source)
        if twin_before:
            twin = self._grouped(twin_file, Rope(twin_text), twin_before, heeds_layout=True)
        else:
            twin = _first_grouped(self, twin_file.path, twin_text)
        if known and own is own_before and twin is twin_before:
            return known
        elsewhere = cache(partial(self.keys_elsewhere, file.path))
        needed = partial(self.needed_keys, replace(file, text=None, twin=None))
        rules = Rules(file.languages, self.platform_of(file.path), needed, elsewhere, {}, is_padded=False)
        source, target = (own, twin) if file.is_source else (twin, own)
        return KeyedParse(source, target, rules, file.is_source, known)

    def pairs(self, file: File) -> Iterator[Segment]:
        parse = self.parse(file, Rope(decoding.whole(file)))
        # The keys that the translation lacks give no pair.
        present = Parse(parse.text, list(parse.present.values()), parse.syntax, len(parse.source.parse.text))
        if file.twin:
            _warn(file.twin, parse.source.parse, parse.source.parse.complaints())
        _warn(file, parse.target.parse, present.complaints())
        lines = LineCounter(str(parse.text))
        for block, start in present.readable():
            yield from block.pairs(lines.at(start))

    def _grouped(self, file: File, text: Rope, earlier: GroupedFile | None, heeds_layout: bool) -> GroupedFile:
        parse = self.blocks(replace(file, text=None, twin=None), text, earlier.parse if earlier else None)
        return earlier if earlier and parse is earlier.parse else GroupedFile(parse, earlier, heeds_layout)

    def _start(self, file: File) -> list[Message] | None:
        head = decoding.head(file)[:HEAD]
        return messages_of(Block(head, self.reader(File(file.path), head))) if self.recognizes(head) else None

    def _shows_its_sources(self, file: File) -> bool:
        """As where the keys are the English texts, and there is no English file."""
        messages = self._start(file) or []
        return 2 * sum(bool(message.own_source) for message in messages) > len(messages)


# One source serves the translations into many languages.
@lru_cache(4)
def _first_grouped(format_: KeyedFormat, path: Path, text: str) -> GroupedFile:
    return GroupedFile(format_.blocks(File(path), Rope(text), None))


def _warn(file: File, parse: Parse, complaints: list[Fault]) -> None:
    lines = LineCounter(str(parse.text))
    for fault in complaints:
        file.warn(lines.at(fault.start), fault.message)
    if cause := parse.blocks[-1].following().cut_off(parse.blocks[-1].text):
        file.warn(lines.at(len(str(parse.text).rstrip())), cause)
