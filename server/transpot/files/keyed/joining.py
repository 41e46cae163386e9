"""Makes entries of the messages of a translation and of its source, block by block."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from transpot.files.core import expansion
from transpot.files.core.blocks import Block
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, PastLimit
from transpot.files.core.notes import may_state_a_limit, stated_limit
from transpot.files.core.syntax import Syntax
from transpot.files.keyed.groups import GroupedFile
from transpot.files.keyed.message_syntax import messages_of
from transpot.files.keyed.messages import ByKey, Message, arrays_of, plural_form, root_of, split_form, whole_key
from transpot.files.keyed.plurals import Variants
from transpot.segment import Constraints, Note, NoteKind, Platform
from transpot.text.codes import CodedText
from transpot.text.edits import Edit, Fault
from transpot.text.languages import Languages, primary
from transpot.text.placeholders import has_words
from transpot.text.plurals import CATEGORIES

# In any file, a copy of this many words is untranslated.
_COPIED_WORDS = 5


@dataclass(frozen=True)
class Rules:
    """What all blocks of a translation are joined by. When any of it changes, they are all joined again."""

    languages: Languages
    platform: Platform
    # Gives, by the source's key of `other`, the keys of all forms, where a plural must have each of its language's.
    needed_keys: Callable[[Sequence[Message]], dict[str, list[str]]] = field(compare=False)
    # Gives the keys that other files define for the translation.
    keys_elsewhere: Callable[[], set[str]] = field(compare=False)
    # By array that has another length in the translation, so that a place in it says nothing: both lengths.
    uneven_arrays: Mapping[str, tuple[int, int]]
    # Whether a tool has filled what is untranslated with the source.
    is_padded: bool

    def is_shifted(self, message: Message) -> bool:
        return bool(self.uneven_arrays) and any(array in self.uneven_arrays for array, _ in arrays_of(message))


class Group:
    """The messages of both files whose keys have one root."""

    def __init__(self, sources: list[Message], targets: list[Message], rules: Rules) -> None:
        self.sources = sources
        self.targets = targets
        self._rules = rules

    def twin_of(self, message: Entry) -> Message | None:
        if len(self.sources) == 1 and self.sources[0].key == message.key:
            return self.sources[0]
        return self._by_key.get(message.key)

    @cached_property
    def _by_key(self) -> ByKey[Message]:
        return ByKey({message.key: message for message in self.sources})

    @cached_property
    def _present(self) -> dict[str, Message]:
        return {message.key: message for message in self.targets}

    @cached_property
    def translations(self) -> ByKey[Message]:
        return ByKey(self._present)

    @cached_property
    def needed(self) -> dict[str, list[str]]:
        return self._rules.needed_keys(self.sources)

    @cached_property
    def _begun_plurals(self) -> set[str]:
        """Gives the keys of those that have a form which is no copy."""
        forms = (one for one in self.targets if one.text() and not self.is_a_copy(one))
        return {whole_key(form.key) for form in forms if split_form(form.key)[1] in CATEGORIES}

    def source_of(self, message: Message) -> CodedText | None:
        twin = None if self._rules.is_shifted(message) else self.twin_of(message)
        source = twin.coded() if twin else None
        if source and source.text.strip():
            return source
        return CodedText(message.own_source) if message.own_source else None

    def is_a_copy(self, message: Message) -> bool:
        source = self.source_of(message)
        return source is not None and source.text == message.coded().text

    def state_of(self, message: Message) -> EntryState:
        """A copy of the source may be untranslated. Two variants of one language share most texts."""
        rules = self._rules
        if not self.is_a_copy(message) or primary(rules.languages.source) == primary(rules.languages.target):
            return message.state
        text = message.text()
        is_left_over = plural_form(message.key) and has_words(text) and whole_key(message.key) in self._begun_plurals
        is_unfinished = is_left_over or rules.is_padded or len(text.split()) >= _COPIED_WORDS
        return EntryState.UNFINISHED if is_unfinished else message.state

    def missing_keys(self, source: Message) -> list[str]:
        """Gives the keys that the translation lacks for one of the sources."""
        present = self._present
        needed = self.needed if len(self.sources) > 1 else {}
        further = [key for key in needed.get(source.key, ()) if all(key != own.key for own in self.sources)]
        # Elsewhere one form stands in for those that are missing.
        return [
            key
            for key in (*further, source.key)
            if key not in present
            and not self._rules.is_shifted(source)
            and (
                self.translations.get(key) is None
                or (any(key in keys for keys in needed.values()) and whole_key(key) not in present)
            )
        ]


class JoinedSyntax(Syntax):
    """Serves one block of one file, and holds what its entries need of the other."""

    def __init__(self, block: Block, source: GroupedFile, target: GroupedFile, rules: Rules) -> None:
        self.block = block
        self.rules = rules
        self.has_drafts = block.syntax.has_drafts
        self._descriptions = source.descriptions
        self._own_descriptions = target.descriptions
        roots = source.by_block.get(block) or target.by_block.get(block, {})
        self._is_read = block in source.by_block or block in target.by_block
        self.groups = {root: Group(source.group(root), target.group(root), rules) for root in roots}

    def messages(self, complain: Complain) -> Iterator[tuple[Message, Group]]:
        """Gives the block's own, and tells what its parse has found wrong."""
        if not self._is_read:
            raise PastLimit(0, expansion.TOO_MUCH)
        parsed = self.block.parsed
        for fault in parsed.complaints[: -1 if parsed.is_past_limit else None]:
            complain(fault.start, fault.message)
        yield from ((message, self.groups[message.root]) for message in messages_of(self.block))
        if parsed.is_past_limit:
            raise PastLimit(*parsed.complaints[-1][:2])

    def notes(self, text: str, entry: Entry) -> Iterator[Note]:
        """Gives the source's, then the translation's."""
        group = self.groups[root_of(entry.key)]
        own = (message for message in messages_of(self.block) if message.key == entry.key and entry.has_a_place())
        sides = (group.twin_of(entry), self._descriptions), (next(own, None), self._own_descriptions)
        for message, descriptions in sides:
            if message:
                yield from self.block.syntax.notes(message.raw, message)
                if message.key in descriptions:
                    yield Note(NoteKind.COMMENT, descriptions[message.key])

    def strictly(
        self, text: str, faults: list[Fault], opening: str | None, is_last: bool
    ) -> tuple[list[Fault], str | None]:
        return self.block.syntax.strictly(text, faults, opening, is_last)


class TranslationSyntax(JoinedSyntax):
    """Serves a block of the translation."""

    @cached_property
    def copies(self) -> int:
        """Counts the messages that are the same as their sources."""
        messages = messages_of(self.block) if self._is_read else ()
        return sum(self.groups[message.root].is_a_copy(message) for message in messages)

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        unreported = dict(self.rules.uneven_arrays)
        for message, group in self.messages(complain):
            for array, place in arrays_of(message) if unreported else ():
                # It is told at its last item, which only one block has.
                if array in unreported and place + 1 == unreported[array][0]:
                    lengths = "{} items and its source {}".format(*unreported.pop(array))
                    complain(message.start, f"the array “{array}” has {lengths}, so it is skipped. Give it as many.")
            twin = group.twin_of(message)
            yield Entry(
                message.start,
                [],
                message.target,
                message.escaping.translating(twin.written() if twin else message.own_source),
                group.state_of(message) if self.copies else message.state,
                message.vacancy,
                message.key,
                plural_form(message.key),
                twin_source=group.source_of(message),
                own=message.own,
            )

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        return self.block.syntax.written(text, fillings, is_draft)

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        rules = self.rules
        variants: dict[str, Variants] = {}
        for entry, message in zip(entries, messages_of(self.block), strict=False):
            root = message.root
            group = self.groups[root]
            source = group.twin_of(message) or message
            if root not in variants and (source.key != root or message.key != root or len(group.sources) > 1):
                sources, targets = ([(one.key, one.text()) for one in side] for side in (group.sources, group.targets))
                has_defaults = rules.platform is Platform.FLUENT
                variants[root] = Variants(sources, targets, rules.languages, has_defaults, group.needed)
            variant = variants[root].of(message.key) if root in variants else None
            if variant and message.selectors:
                variant = replace(variant, selectors=("".join(source.selectors[-1:]), message.selectors[-1]))
                # Ordinals have other forms than counts.
                variant = replace(variant, missing=()) if "ordinal" in message.selectors[-1] else variant
            texts = source.raw, text, self._descriptions.get(source.key, "")
            limit = stated_limit(self.notes(text, entry)) if any(map(may_state_a_limit, texts)) else None
            yield Constraints(rules.platform, source.flags, variant, limit, is_a_copy=entry.state is not message.state)


class MissingSyntax(JoinedSyntax):
    """Gives an entry with no place for each key of a block of the source that the translation lacks."""

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for source in messages_of(self.block):
            group = self.groups[source.root]
            is_present = len(group.sources) == len(group.targets) == 1 and group.targets[0].key == source.key
            for key in () if is_present else group.missing_keys(source):
                escaping = source.escaping.translating(source.written())
                yield Entry(0, [], [], escaping, key=key, form=plural_form(key), twin_source=source.coded())

    def targets(self, text: str, entries: Iterable[Entry]) -> Iterator[Entry]:
        return (entry for entry in entries if whole_key(entry.key) not in self.rules.keys_elsewhere())


class SourceSyntax(JoinedSyntax):
    """Serves a block of the source, where that is the file being edited."""

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for message, group in self.messages(complain):
            entry = Entry(message.start, message.target, [], message.escaping, key=message.key)
            translation = group.translations.get(message.key)
            if translation and not self.rules.is_shifted(message):
                entry.twin_target = translation.coded()
                entry.state = group.state_of(translation)
            yield entry
