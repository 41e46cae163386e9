"""A source that has another translation elsewhere."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from transpot.assist.checks.findings import Finding
from transpot.index.memory import Memory
from transpot.segment import Platform, Segment
from transpot.settings import known_as
from transpot.text.analyzer import Trait

_MOST_TWINS = 200
_SHOWN = 80
# A label of so few words is worded for its place, if its key names one.
_LABEL_WORDS = 3
_TELLING_KEY = re.compile(r"(?<![A-Za-z\d])(?![a-f]+\d)[A-Za-z]{3}|[a-z]{4}[A-Z]")


@lru_cache(2**12)
def _plain(text: str) -> str:
    """What two targets must share to be one: case, spaces and punctuation do not count."""
    return re.sub(r"[\W_]+", "", re.sub(r"[(（][&_~]\w[)）]|\d\$", "", text.casefold()))


def _is_exempt(unit: Segment) -> bool:
    """Running text may say a thing in two ways."""
    constraints = unit.constraints
    return unit.has_context or constraints.variant is not None or constraints.platform is Platform.NONE


class Targets:
    """How the files that are being checked translate each source."""

    def __init__(self, files: Iterable[str] = (), units: Iterable[Segment] = ()) -> None:
        self.files = set(files)
        self.by_source: dict[str, list[Segment]] = {}
        self.add(units)

    def add(self, units: Iterable[Segment]) -> None:
        for unit in units:
            if not _is_exempt(unit):
                self.by_source.setdefault(unit.source, []).append(unit)


class Consistency:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._stored = lru_cache(100_000)(self._find_stored)
        self._has_other_files = lru_cache(1)(lambda targets: not memory.files <= targets.files)

    def rival(self, unit: Segment, targets: Targets) -> tuple[Segment, int] | None:
        """Finds the translation that stands, if it is another, and its count: the most frequent, then the first."""
        if _is_exempt(unit):
            return None
        in_the_memory = self._stored(unit.source) if self._has_other_files(targets) else ()
        stored = (twin for twin in in_the_memory if twin.file not in targets.files)
        twins = [*stored, *targets.by_source.get(unit.source, ())[:_MOST_TWINS]]
        if all(twin.target == unit.target for twin in twins):
            return None
        twins = self._comparable(unit, twins)
        for usual, count in Counter(_plain(twin.target) for twin in twins).most_common(1):
            if usual != _plain(unit.target):
                return next(twin for twin in twins if _plain(twin.target) == usual), count
        return None

    def _comparable(self, unit: Segment, twins: list[Segment]) -> list[Segment]:
        """One word has several senses, and an untranslated copy sets no standard."""
        readings = self._memory.source.readings(unit.source)
        words = sum(not reading.traits & (Trait.PUNCTUATION | Trait.LITERAL | Trait.GLUED) for reading in readings)
        if words < 2:
            return []
        is_a_label = words <= _LABEL_WORDS and not unit.source.endswith((".", "?", "!", "。"))
        heeds_keys = unit.constraints.platform is Platform.QT or (is_a_label and _TELLING_KEY.search(unit.key))
        translated = (twin for twin in twins if twin.target != unit.source and not twin.has_context)
        return [twin for twin in translated if not heeds_keys or twin.key in ("", unit.key)]

    def _find_stored(self, source: str) -> list[Segment]:
        keys = [reading.key for reading in self._memory.source.readings(source)]
        twins = []
        for shard in self._memory.shards:
            side = shard.source
            starts = side.whole_segments([side.keys.find(key) for key in keys])
            pairs = shard.living(side.pairs_at(starts[:_MOST_TWINS]))
            # A draft or another project's wording sets no standard.
            pairs = pairs[shard.standing(pairs) == 0]
            for pair in (pair for pair in pairs.tolist() if side.text(pair) == source):
                file, line = shard.place(pair)
                details = shard.details(pair)
                target = shard.target.text(pair)
                twins.append(Segment(source, target, line, key=details.key, has_context=details.has_context, file=file))
        # Pairs that share a line are the plural forms of one entry.
        places = Counter((twin.file, twin.line) for twin in twins)
        return [twin for twin in twins if places[twin.file, twin.line] == 1]


def inconsistency(unit: Segment, rival: Segment, count: int, root: Path) -> Finding:
    """Words what `Consistency.rival` has found."""
    shown = " ".join(rival.target.split())
    if len(shown) > _SHOWN:
        shown = shown[:_SHOWN] + "…"
    place = f"{known_as(rival.file, root)}:{rival.line}"
    if count > 1:
        place += f" and {count - 1:,} more"
    return Finding("consistency", f"The same source is translated as “{shown}” in {place}.", unit.target)
