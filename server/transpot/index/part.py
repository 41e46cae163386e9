"""One stored index: pairs as two sides, and where each pair came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from transpot.arrays import Array
from transpot.index import store
from transpot.index.side import Side

SIDES = ("source", "target")


@dataclass(frozen=True)
class Part:
    source: Side
    target: Side
    files: tuple[str, ...]
    # By pair: its file's place in `files`, and its line there.
    pair_file: Array
    pair_line: Array
    # What reading the files gave cause to say.
    warnings: tuple[str, ...]

    @classmethod
    def load(cls, path: Path) -> "Part":
        manifest, arrays = store.read(path)
        source, target = (Side(_named(arrays, f"{side}.")) for side in SIDES)
        return cls(source, target, manifest["files"], arrays["pair_file"], arrays["pair_line"], manifest["warnings"])

    def __len__(self) -> int:
        return len(self.pair_file)

    def reversed(self) -> "Part":
        return replace(self, source=self.target, target=self.source)

    def place(self, pair: int) -> tuple[str, int]:
        return self.files[self.pair_file[pair]], int(self.pair_line[pair])


def _named(arrays: Mapping[str, Array], prefix: str) -> dict[str, Array]:
    return {name.removeprefix(prefix): array for name, array in arrays.items() if name.startswith(prefix)}
