"""Entries from the messages of a translation and of its source."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Protocol

from transpot.files.formats.constraints import Constraints, Platform, may_state_a_limit, stated_limit
from transpot.files.formats.entries import Complain, Edit, Entry, Filling, Syntax, ignore
from transpot.files.formats.interface import File, State
from transpot.files.formats.notes import Note
from transpot.files.keyed.message_forms import Variants
from transpot.files.keyed.messages import Lister, Message, MessageFile, listed_messages, plural_form, split_form
from transpot.text.codes import CodedText

# Some tools fill what is untranslated with the source. That shows in so large a share of copies, and so many.
_PADDED_SHARE = 0.2
_PADDED_COUNT = 5
# In any file, a copy of this many words is untranslated.
_COPIED_WORDS = 5


class TranslationFormat(Protocol):
    """What a translation needs of its format. See `KeyedFormat`."""

    has_drafts: bool

    def platform_of(self, path: Path) -> Platform: ...

    def messages(self, text: str, complain: Complain) -> Iterator[Message]: ...

    def written(self, text: str, source: MessageFile, fillings: Sequence[Filling], language: str) -> list[Edit]: ...

    def opened(self, text: str, source: MessageFile, entries: Sequence[Entry], language: str) -> list[Edit]: ...

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]: ...

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]: ...


def _whole(key: str) -> str:
    """The key of the plural or the array that a message is a part of."""
    return re.sub(r"\.\d+$", "", split_form(key)[0])


def _texts(file: MessageFile) -> Iterator[tuple[str, str]]:
    return ((message.key, file.text(message)) for message in file.messages)


def _near(file: MessageFile, offset: int) -> Iterator[Message]:
    return (
        message for message in file.messages if message.spans and message.spans[0][0] <= offset <= message.spans[-1][1]
    )


class _Join:
    def __init__(self, sources: MessageFile, targets: MessageFile, keeps_copies: bool) -> None:
        self.sources = sources
        self.targets = targets
        self._keeps_copies = keeps_copies

    def source_of(self, message: Message) -> CodedText | None:
        twin = self.sources.by_key.get(message.key)
        source = self.sources.coded(twin) if twin else None
        if source and source.text.strip():
            return source
        return CodedText(message.own_source) if message.own_source else None

    def state_of(self, message: Message) -> State:
        if self._keeps_copies or not self._is_copy(message):
            return message.state
        is_untranslated = len(self.targets.text(message).split()) >= _COPIED_WORDS or self._is_padded
        return State.UNFINISHED if is_untranslated else message.state

    def _is_copy(self, message: Message) -> bool:
        source = self.source_of(message)
        return source is not None and source.text == self.targets.coded(message).text

    @cached_property
    def _is_padded(self) -> bool:
        copies = sum(map(self._is_copy, self.targets.messages))
        return copies >= max(_PADDED_COUNT, _PADDED_SHARE * len(self.targets.messages))


class _KeyedSyntax(Syntax):
    """A file is parsed whole. `keeps_copies` is for two variants of one language, which share most texts."""

    boundary = r"\A"

    def __init__(self, lister: Lister, twin_text: str, keeps_copies: bool) -> None:
        self._lister = lister
        self.twin = listed_messages(lister, twin_text)
        self._keeps_copies = keeps_copies

    def twin_length(self) -> int:
        return len(self.twin.raw)

    def _listed(self, text: str, complain: Complain) -> MessageFile:
        file = listed_messages(self._lister, text)
        for fault in file.faults:
            complain(*fault)
        return file


class TranslationSyntax(_KeyedSyntax):
    """Of a translation, whose twin is its source. A key that it lacks is an entry with no place."""

    def __init__(self, format_: TranslationFormat, twin_text: str, keeps_copies: bool, file: File) -> None:
        super().__init__(format_.messages, twin_text, keeps_copies)
        self._format = format_
        self._languages = file.languages
        self._platform = format_.platform_of(file.path)
        self.has_drafts = format_.has_drafts

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        return self._format.written(text, self.twin, fillings, self._languages.target)

    def opened(self, text: str, entry: Entry) -> list[Edit]:
        """The forms of a plural and the items of an array come together."""
        if entry.has_a_place():
            return super().opened(text, entry)
        absent = (other for other in self.entries(text, ignore) if not other.has_a_place())
        parts = [other for other in absent if _whole(other.key) == _whole(entry.key)]
        return self._format.opened(text, self.twin, parts, self._languages.target)

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        return self._format.marked(text, entry, is_draft)

    def sharing_a_state(self, text: str, entry: Entry) -> list[Entry]:
        return [entry]

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        """The source's, then the translation's."""
        for file in (self.twin, listed_messages(self._lister, text)):
            if message := file.by_key.get(entry.key):
                yield from self._format.notes(file, message)

    def constrained(self, text: str, complain: Complain) -> Iterator[tuple[Entry, Constraints]]:
        """Of the keys that the translation has."""
        join = _Join(self.twin, listed_messages(self._lister, text), self._keeps_copies)
        has_defaults = self._platform is Platform.FLUENT
        variants = Variants(_texts(self.twin), _texts(join.targets), self._languages, has_defaults)
        has_limits = may_state_a_limit(self.twin.raw) or may_state_a_limit(text)
        # The entries of those keys come first.
        for entry, message in zip(self.bounded_entries(text, complain), join.targets.messages, strict=False):
            source = self.twin.by_key.get(message.key) or message
            variant = variants.of(message.key)
            if variant and message.selector:
                variant = replace(variant, selectors=(source.selector, message.selector))
            limit = stated_limit(self.notes(text, entry)) if has_limits else None
            is_a_copy = entry.state is not message.state
            yield entry, Constraints(self._platform, source.flags, variant, limit, is_a_copy=is_a_copy)

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        join = _Join(self.twin, self._listed(text, complain), self._keeps_copies)
        yield from (self._entry(join, message) for message in join.targets.messages)
        for source in self.twin.messages:
            if join.targets.by_key.get(source.key) is None:
                coded = self.twin.coded(source)
                form = plural_form(source.key)
                yield Entry(len(text), [], [], source.escaping, key=source.key, form=form, twin_source=coded)

    def entries_near(self, text: str, offset: int) -> Iterator[Entry]:
        join = _Join(self.twin, listed_messages(self._lister, text), self._keeps_copies)
        return (self._entry(join, message) for message in _near(join.targets, offset))

    @staticmethod
    def _entry(join: _Join, message: Message) -> Entry:
        source = join.source_of(message)
        escaping = message.escaping.translating(source.text) if source else message.escaping
        state = join.state_of(message)
        form = plural_form(message.key)
        return Entry(
            message.start, [], message.spans, escaping, state, message.vacancy, message.key, form, twin_source=source
        )


class SourceSyntax(_KeyedSyntax):
    """Of a source, whose twin is one of its translations."""

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        join = _Join(self._listed(text, complain), self.twin, self._keeps_copies)
        return (self._entry(join, message) for message in join.sources.messages)

    def entries_near(self, text: str, offset: int) -> Iterator[Entry]:
        join = _Join(listed_messages(self._lister, text), self.twin, self._keeps_copies)
        return (self._entry(join, message) for message in _near(join.sources, offset))

    def _entry(self, join: _Join, message: Message) -> Entry:
        entry = Entry(message.start, message.spans, [], message.escaping, key=message.key)
        if translation := self.twin.by_key.get(message.key):
            entry.twin_target = self.twin.coded(translation)
            entry.state = join.state_of(translation)
        return entry
