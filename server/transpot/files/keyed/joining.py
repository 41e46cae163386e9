"""Entries from the messages of a translation and of its source."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import Protocol

from transpot.files.formats.constraints import Constraints, Platform, may_state_a_limit, stated_limit
from transpot.files.formats.entries import Complain, Edit, Entry, Filling, Syntax
from transpot.files.formats.escaping import Escaping
from transpot.files.formats.interface import File, State
from transpot.files.formats.notes import Note
from transpot.files.keyed.message_forms import Variants
from transpot.files.keyed.messages import (
    Lister,
    Message,
    MessageFile,
    arrays_of,
    listed_messages,
    plural_form,
    split_form,
    whole_key,
)
from transpot.files.keyed.missing_forms import with_whole_plurals
from transpot.text.codes import CodedText
from transpot.text.placeholders import has_words
from transpot.text.plurals import CATEGORIES

# Some tools fill what is untranslated with the source. That shows in so large a share of copies, and so many.
_PADDED_SHARE = 0.2
_PADDED_COUNT = 5
# In any file, a copy of this many words is untranslated.
_COPIED_WORDS = 5


class TranslationFormat(Protocol):
    """What a translation needs of its format. See `KeyedFormat`."""

    has_drafts: bool

    def platform_of(self, path: Path) -> Platform: ...

    def needed_keys(self, source: MessageFile, path: Path, language: str) -> dict[str, list[str]]: ...

    def keys_elsewhere(self, path: Path) -> set[str]: ...

    def messages(self, text: str, complain: Complain) -> Iterator[Message]: ...

    def written(self, text: str, source: MessageFile, fillings: Sequence[Filling], language: str) -> list[Edit]: ...

    def opened(self, text: str, source: MessageFile, entries: Sequence[Entry], language: str) -> list[Edit]: ...

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]: ...

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]: ...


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
        twin = None if self.is_shifted(message) else self.sources.by_key.get(message.key)
        source = self.sources.coded(twin) if twin else None
        if source and source.text.strip():
            return source
        return CodedText(message.own_source) if message.own_source else None

    def escaping_of(self, message: Message) -> Escaping:
        """Gives the one for a translation, which may depend on how its source is written."""
        twin = self.sources.by_key.get(message.key)
        return message.escaping.translating(self.sources.written(twin) if twin else message.own_source)

    def is_shifted(self, message: Message) -> bool:
        """Whether it lies in an array that has another length in the other file, so that its place says nothing."""
        return message.is_an_item and any(array in self._uneven_arrays for array, _ in arrays_of(message))

    def report_uneven_arrays(self, complain: Complain) -> None:
        unreported = set(self._uneven_arrays)
        for message in self.targets.messages if unreported else ():
            for array in unreported.intersection(array for array, _ in arrays_of(message)):
                unreported.remove(array)
                lengths = (
                    f"{self.targets.array_lengths[array]} items and its source {self.sources.array_lengths[array]}"
                )
                complain(message.start, f"the array “{array}” has {lengths}, so it is skipped. Give it as many.")

    @cached_property
    def _uneven_arrays(self) -> set[str]:
        lengths = self.sources.array_lengths
        return {array for array, length in self.targets.array_lengths.items() if lengths.get(array, length) != length}

    def state_of(self, message: Message) -> State:
        if self._keeps_copies or not self._is_copy(message):
            return message.state
        text = self.targets.text(message)
        is_long = len(text.split()) >= _COPIED_WORDS
        is_left_over = (
            plural_form(message.key) and has_words(text) and whole_key(message.key) in self._translated_plurals
        )
        return State.UNFINISHED if is_long or is_left_over or self._is_padded else message.state

    @cached_property
    def _translated_plurals(self) -> set[str]:
        """Gives the keys of those that have a form which is no copy."""
        forms = (message for message in self.targets.messages if split_form(message.key)[1] in CATEGORIES)
        return {whole_key(form.key) for form in forms if self.targets.text(form) and not self._is_copy(form)}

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
        self._path = file.path
        self._languages = file.languages
        self._needed_keys = format_.needed_keys(self.twin, file.path, file.languages.target)
        self._platform = format_.platform_of(file.path)
        self.has_drafts = format_.has_drafts

    def targets(self, text: str, complain: Complain) -> Iterator[Entry]:
        elsewhere = cache(lambda: self._format.keys_elsewhere(self._path))
        entries = super().targets(text, complain)
        return (entry for entry in entries if entry.has_a_place() or whole_key(entry.key) not in elsewhere())

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        join = self._join(text)
        placed = [filling for filling in fillings if filling.entry.has_a_place()]
        added = with_whole_plurals(
            (filling for filling in fillings if not filling.entry.has_a_place()),
            (entry.key for entry in self._absent(join)),
            (message.key for message in join.targets.messages),
            self._languages.target,
        )
        return self._format.written(text, self.twin, placed + added, self._languages.target)

    def opened(self, text: str, entry: Entry) -> list[Edit]:
        """The forms of a plural and the items of an array come together."""
        if entry.has_a_place():
            return super().opened(text, entry)
        parts = [other for other in self._absent(self._join(text)) if whole_key(other.key) == whole_key(entry.key)]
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
        join = self._join(text)
        has_defaults = self._platform is Platform.FLUENT
        variants = Variants(_texts(self.twin), _texts(join.targets), self._languages, has_defaults, self._needed_keys)
        has_limits = may_state_a_limit(self.twin.raw) or may_state_a_limit(text)
        # The entries of those keys come first.
        for entry, message in zip(self.bounded_entries(text, complain), join.targets.messages, strict=False):
            source = self.twin.by_key.get(message.key) or message
            variant = variants.of(message.key)
            if variant and message.selectors:
                variant = replace(variant, selectors=("".join(source.selectors[-1:]), message.selectors[-1]))
                # Ordinals have other forms than counts.
                variant = replace(variant, missing=()) if "ordinal" in message.selectors[-1] else variant
            limit = stated_limit(self.notes(text, entry)) if has_limits else None
            is_a_copy = entry.state is not message.state
            yield entry, Constraints(self._platform, source.flags, variant, limit, is_a_copy=is_a_copy)

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        join = _Join(self.twin, self._listed(text, complain), self._keeps_copies)
        join.report_uneven_arrays(complain)
        yield from (self._entry(join, message) for message in join.targets.messages)
        yield from self._absent(join)

    def _join(self, text: str) -> _Join:
        return _Join(self.twin, listed_messages(self._lister, text), self._keeps_copies)

    def _absent(self, join: _Join) -> Iterator[Entry]:
        """Gives an entry with no place for each key that the translation lacks."""
        present = {message.key for message in join.targets.messages}
        own_keys = {message.key for message in self.twin.messages} if self._needed_keys else set()
        needed_keys = {key for keys in self._needed_keys.values() for key in keys}
        for source in self.twin.messages:
            further = [key for key in self._needed_keys.get(source.key, ()) if key not in own_keys]
            for key in (*further, source.key):
                if key in present or join.is_shifted(source):
                    continue
                # Elsewhere one form stands in for those that are missing.
                if join.targets.by_key.get(key) is None or (key in needed_keys and whole_key(key) not in present):
                    escaping = source.escaping.translating(self.twin.written(source))
                    coded = self.twin.coded(source)
                    yield Entry(
                        len(join.targets.raw), [], [], escaping, key=key, form=plural_form(key), twin_source=coded
                    )

    def entries_near(self, text: str, offset: int) -> Iterator[Entry]:
        join = self._join(text)
        return (self._entry(join, message) for message in _near(join.targets, offset))

    @staticmethod
    def _entry(join: _Join, message: Message) -> Entry:
        entry = Entry(message.start, [], message.spans, join.escaping_of(message), join.state_of(message))
        entry.vacancy = message.vacancy
        entry.key = message.key
        entry.form = plural_form(message.key)
        entry.twin_source = join.source_of(message)
        entry.own = message.own
        return entry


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
        if not join.is_shifted(message) and (translation := self.twin.by_key.get(message.key)):
            entry.twin_target = self.twin.coded(translation)
            entry.state = join.state_of(translation)
        return entry
