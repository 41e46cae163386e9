"""The text that is sketched: one side of the memory, or one corpus."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.base.arrays import Array
from transpot.errors import TranspotError
from transpot.index.memory import Memory
from transpot.settings import known_as
from transpot.tools.sketch.tagged_words import TaggedWords
from transpot.tools.sketch.tagging import StoredTags, tagged_words_of


@dataclass(frozen=True)
class TaggedShard:
    tagged: TaggedWords
    files: Sequence[str]
    # By sentence. A file of -1 is for one that is no longer there.
    file: Array
    line: Array

    def place(self, sentence: int) -> tuple[str, int]:
        return self.files[self.file[sentence]], int(self.line[sentence])


@dataclass(frozen=True, eq=False)
class TaggedText:
    shards: Sequence[TaggedShard]
    language: str
    root: Path
    # Where the text is its source side, whose shards these follow.
    memory: Memory | None = None

    @classmethod
    def of_memory(cls, memory: Memory, stored_tags: StoredTags) -> "TaggedText":
        language = memory.source.language
        shards = []
        for shard in memory.shards:
            tagged = tagged_words_of(shard.source, language, shard.path, stored_tags)
            files = [known_as(file, memory.root) for file in shard.files]
            shards.append(TaggedShard(tagged, files, shard.pair_file, shard.pair_line))
        return cls(shards, language, memory.root, memory)

    @classmethod
    def of_corpus(cls, indexed: IndexedCorpus, root: Path, stored_tags: StoredTags) -> "TaggedText":
        language = indexed.analyzer.language
        tagged = tagged_words_of(indexed.corpus.side, language, indexed.path, stored_tags, indexed.files)
        files = [known_as(file, root) for file in indexed.files]
        return cls([TaggedShard(tagged, files, indexed.file, indexed.line)], language, root)

    def chosen(self, files: str) -> list[Array]:
        """For each shard, by sentence: whether it counts. `files` are patterns joined by ;, or empty for all."""
        wanted = [_plain(pattern).rstrip("/") for pattern in files.split(";") if pattern.strip()]

        def fits(name: str) -> bool:
            return any(fnmatchcase(f"/{_plain(name)}/", f"*/{pattern.lstrip('/')}/*") for pattern in wanted)

        tables = [np.array([*(not wanted or fits(name) for name in shard.files), False]) for shard in self.shards]
        if wanted and not any(table.any() for table in tables):
            raise TranspotError(
                f"files: no file is named like '{files[:80]}'. Give a name, a folder or a pattern such as *.po."
            )
        return [table[shard.file] for table, shard in zip(tables, self.shards, strict=True)]


def _plain(name: str) -> str:
    return name.strip().replace("\\", "/").casefold().removeprefix("./")
