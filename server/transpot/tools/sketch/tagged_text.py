"""The text that is sketched: one side of the memory, or one corpus."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from transpot.assist.comparable.corpus_pair import Half
from transpot.base.arrays import Array
from transpot.errors import TranspotError
from transpot.index.building.job import Tell
from transpot.index.memory import Memory, known_as
from transpot.tools.sketch.tagged_words import Layer
from transpot.tools.sketch.tagging import TagJob, layer_of


@dataclass(frozen=True)
class Volume:
    layer: Layer
    files: Sequence[str]
    # By sentence. A file of -1 is for one that is no longer there.
    file: Array
    line: Array

    def place(self, sentence: int) -> tuple[str, int]:
        return self.files[self.file[sentence]], int(self.line[sentence])


@dataclass(frozen=True, eq=False)
class Body:
    volumes: Sequence[Volume]
    language: str
    root: Path
    # Where the text is its source side, with a part for each volume.
    memory: Memory | None = None

    @classmethod
    def of_memory(cls, memory: Memory, tell: Tell) -> "Body":
        language, volumes = memory.source.language, []
        for part in memory.parts:
            job = TagJob(part.path, part.source.name, language) if part.path else None
            files = [known_as(file, memory.root) for file in part.files]
            volumes.append(Volume(layer_of(part.source, language, job, tell), files, part.pair_file, part.pair_line))
        return cls(volumes, language, memory.root, memory)

    @classmethod
    def of_corpus(cls, half: Half, root: Path, tell: Tell) -> "Body":
        language = half.analyzer.language
        layer = layer_of(half.corpus.side, language, TagJob(half.path, "side", language, half.files), tell)
        return cls([Volume(layer, [known_as(file, root) for file in half.files], half.file, half.line)], language, root)

    def chosen(self, files: str) -> list[Array]:
        """For each volume, by sentence: whether it counts. `files` are patterns joined by ;, or empty for all."""
        wanted = [_plain(pattern).rstrip("/") for pattern in files.split(";") if pattern.strip()]

        def fits(name: str) -> bool:
            return any(fnmatchcase(f"/{_plain(name)}/", f"*/{pattern.lstrip('/')}/*") for pattern in wanted)

        tables = [np.array([*(not wanted or fits(name) for name in volume.files), False]) for volume in self.volumes]
        if wanted and not any(table.any() for table in tables):
            raise TranspotError(
                f"files: no file is named like '{files[:80]}'. Give a name, a folder or a pattern such as *.po."
            )
        return [table[volume.file] for table, volume in zip(tables, self.volumes, strict=True)]


def _plain(name: str) -> str:
    return name.strip().replace("\\", "/").casefold().removeprefix("./")
