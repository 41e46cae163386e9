"""A keyed file together with its twin. After an edit, only the blocks whose groups have changed are joined again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import cast

from transpot.files.core.blocks import Block, Parse
from transpot.files.core.entries import Filling
from transpot.files.keyed.groups import GroupedFile
from transpot.files.keyed.joining import JoinedSyntax, MissingSyntax, Rules, SourceSyntax, TranslationSyntax
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import root_of, whole_key
from transpot.files.keyed.plurals import is_a_plural, with_all_forms, with_whole_plurals
from transpot.text.codes import CodedText
from transpot.text.edits import Edit

# Some tools fill what is untranslated with the source. That shows in so large a share of copies, and so many.
_PADDED_SHARE = 0.2
_PADDED_COUNT = 5


class KeyedParse(Parse):
    """The blocks of a translation are followed by one for each block of its source, with the keys that it lacks."""

    rules: Rules
    # By block of the translation, and of the source: the block of entries that is made of it.
    present: dict[Block, Block]
    of_source: dict[Block, Block]

    def __init__(
        self, source: GroupedFile, target: GroupedFile, rules: Rules, is_of_source: bool, earlier: "KeyedParse | None"
    ) -> None:
        self.source = source
        self.target = target
        uneven = _uneven_arrays(source, target, earlier)
        self.rules = replace(rules, uneven_arrays=uneven, is_padded=bool(earlier and earlier.rules.is_padded))
        changed = set[str]()
        for file, before in ((source, earlier.source), (target, earlier.target)) if earlier else ():
            changed |= file.changed if file is not before else set()
        known = earlier if earlier and earlier.rules == self.rules else None
        self.present = self._joined(TranslationSyntax, target, known.present if known else {}, changed)
        copies = sum(map(attrgetter("syntax.copies"), self.present.values()))
        is_padded = copies >= _PADDED_COUNT and copies >= _PADDED_SHARE * sum(
            len(one.entries) for one in target.by_block
        )
        if is_padded != self.rules.is_padded:
            self.rules, known = replace(self.rules, is_padded=is_padded), None
            self.present = self._joined(TranslationSyntax, target, {}, changed)
        kind = SourceSyntax if is_of_source else MissingSyntax
        self.of_source = self._joined(kind, source, known.of_source if known else {}, changed)
        own, twin = (source, target) if is_of_source else (target, source)
        blocks = [*({} if is_of_source else self.present).values(), *self.of_source.values()]
        super().__init__(own.parse.text, blocks, blocks[0].syntax, len(twin.parse.text))

    def written(self, fillings: Sequence[tuple[int, Filling]]) -> list[Edit]:
        """A key that the file lacks is added. An empty one comes with the other forms of its plural, or its array."""
        edits = super().written([item for item in fillings if item[1].entry.has_a_place()])
        missing = {filling.entry.key: filling for _, filling in fillings if not filling.entry.has_a_place()}
        if not missing or not self.rules.keys_elsewhere().isdisjoint(map(whole_key, missing)):
            return edits
        roots = set(map(root_of, missing))
        homes = self.source.blocks_with(roots)
        blocks = [block for block in self.of_source if block in homes]
        absent = [entry for block in blocks for entry in self.of_source[block].entries]
        language = self.rules.languages.target
        first = next(iter(missing.values()))
        is_opened = first.text is None or first.text.is_empty()
        if is_opened:
            is_an_item = self.source.group(root_of(first.entry.key))[0].is_an_item
            parts = (entry for entry in absent if is_an_item or root_of(entry.key) in roots)
            whole = whole_key(first.entry.key)
            missing = {entry.key: Filling(entry, CodedText("")) for entry in parts if whole_key(entry.key) == whole}
        else:
            present = (message.key for root in roots for message in self.target.group(root))
            missing = with_whole_plurals(missing, (entry.key for entry in absent), present, language)
        reader = cast(MessageSyntax, self.target.parse.syntax)
        added = reader.added(self.target.parse, self.source.parse, blocks, missing) if missing else []
        if is_opened and is_a_plural(missing):
            added = [edit._replace(text=with_all_forms(edit.text, missing, language)) for edit in added]
        return edits + added

    def _joined(
        self, kind: type[JoinedSyntax], file: GroupedFile, known: dict[Block, Block], changed: set[str]
    ) -> dict[Block, Block]:
        """Gives a block of entries for each of a file's own. The `known` ones serve unless a group has changed."""
        twin_length = len(self.source.parse.text) + len(self.target.parse.text)

        def joined(block: Block) -> Block:
            syntax = kind(block, self.source, self.target, self.rules)
            return Block("" if kind is MissingSyntax else block.text, syntax, twin_length)

        blocks = file.parse.readable_blocks if kind is MissingSyntax else file.parse.blocks
        fresh = {block: joined(block) for block in (set(blocks) - known.keys()) | file.blocks_with(changed)}
        return dict(zip(blocks, map((known | fresh).__getitem__, blocks), strict=True))


def _uneven_arrays(
    source: GroupedFile, target: GroupedFile, earlier: KeyedParse | None
) -> Mapping[str, tuple[int, int]]:
    sources, targets = source.array_lengths, target.array_lengths
    if earlier and earlier.source.array_lengths is sources and earlier.target.array_lengths is targets:
        return earlier.rules.uneven_arrays
    return {
        array: (length, sources[array]) for array, length in targets.items() if sources.get(array, length) != length
    }
