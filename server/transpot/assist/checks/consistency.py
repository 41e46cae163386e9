"""A source that has another translation elsewhere."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from transpot.assist.checks.findings import Finding
from transpot.files.documents.units import Unit
from transpot.index.memory import Memory
from transpot.settings import known_as

_MOST_TWINS = 200
_SHOWN = 80


@dataclass(frozen=True)
class _Twin:
    """A translation of the same source."""

    target: str
    file: str
    line: int
    key: str


def _plain(text: str) -> str:
    """What two targets must share to be one: case, spaces and punctuation do not count."""
    return re.sub(r"[\W_]+", "", re.sub(r"[(（][&_~]\w[)）]|\d\$", "", text.casefold()))


def _is_exempt(unit: Unit) -> bool:
    return unit.has_context or unit.constraints.variant is not None or unit.constraints.is_a_copy


class Targets:
    """How the files that are being checked translate each source."""

    def __init__(self) -> None:
        self.files: set[str] = set()
        self.by_source: dict[str, list[_Twin]] = {}

    def add(self, file: str, units: Iterable[Unit]) -> None:
        self.files.add(file)
        for unit in units:
            if not _is_exempt(unit):
                self.by_source.setdefault(unit.source, []).append(_Twin(unit.target, file, unit.line, unit.key))


class Consistency:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._stored = lru_cache(100_000)(self._find_stored)

    def findings(self, unit: Unit, targets: Targets) -> Iterator[Finding]:
        """Of a source's targets the most frequent stands, and among equals the first."""
        if _is_exempt(unit):
            return
        has_others = not self._memory.files <= targets.files
        stored = (twin for twin in self._stored(unit.source) if twin.file not in targets.files) if has_others else ()
        twins = [*stored, *targets.by_source.get(unit.source, ())[:_MOST_TWINS]]
        if all(twin.target == unit.target for twin in twins):
            return
        counts = Counter(_plain(twin.target) for twin in twins)
        usual, count = counts.most_common(1)[0]
        if usual == _plain(unit.target):
            return
        twin = next(twin for twin in twins if _plain(twin.target) == usual)
        shown = " ".join(twin.target.split())
        if len(shown) > _SHOWN:
            shown = shown[:_SHOWN] + "…"
        place = f"{known_as(twin.file, self._memory.root)}:{twin.line}"
        if count > 1:
            place += f" and {count - 1:,} more"
        yield Finding("consistency", f"The same source is translated as “{shown}” in {place}.", unit.target)

    def _find_stored(self, source: str) -> list[_Twin]:
        keys = [reading.key for reading in self._memory.source.readings(source)]
        twins = []
        for shard in self._memory.shards:
            side = shard.source
            starts = side.whole_segments([side.keys.find(key) for key in keys])
            pairs = shard.living(side.pairs_at(starts[:_MOST_TWINS]))
            # A draft or another project's wording sets no standard.
            pairs = pairs[shard.pair_standing[pairs] == 0]
            twins += [
                _Twin(shard.target.text(n), *shard.place(n), "") for n in pairs.tolist() if side.text(n) == source
            ]
        # Pairs that share a line are the plural forms of one entry.
        places = Counter((twin.file, twin.line) for twin in twins)
        return [twin for twin in twins if places[twin.file, twin.line] == 1]
