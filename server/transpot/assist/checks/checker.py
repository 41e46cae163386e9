"""Runs all checks on the entries of bilingual files."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from transpot.assist.checks import literals, terminology
from transpot.assist.checks.findings import Finding
from transpot.assist.checks.habits import Habits
from transpot.assist.checks.sentence import MOST_TOKENS, Sentence
from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.documents.units import Unit
from transpot.index.memory import Memory
from transpot.settings import known_as

_MOST_TWINS = 200
_SHOWN = 80


def _plain(text: str) -> str:
    """What two targets must share to be one: case, spaces and punctuation do not count."""
    return re.sub(r"[\W_]+", "", text.casefold())


class Targets:
    """How the files that are being checked translate each source."""

    def __init__(self) -> None:
        self.files: set[str] = set()
        self.by_source: dict[str, list[tuple[str, str, int]]] = {}

    def add(self, file: str, units: Iterable[Unit]) -> None:
        self.files.add(file)
        for unit in units:
            if not (unit.is_plural or unit.has_context):
                self.by_source.setdefault(unit.source, []).append((unit.target, file, unit.line))


@dataclass(frozen=True)
class NamedFinding:
    unit: Unit
    finding: Finding
    name: str


def check_without_index(unit: Unit, ignored: Collection[str]) -> Iterator[NamedFinding]:
    """Those of `Checker.check` that the entry alone shows."""
    if not _is_too_long(unit):
        yield from _named(unit, [*_of_literals(unit.source, unit.target, unit.is_plural), *_of_codes(unit)], ignored)


def _is_too_long(unit: Unit) -> bool:
    return max(len(unit.source), len(unit.target)) > SEGMENT_CHARACTERS


@lru_cache(100_000)
def _of_literals(source: str, target: str, is_plural: bool) -> tuple[Finding, ...]:
    return tuple(literals.findings(source, target, is_plural))


def _of_codes(unit: Unit) -> Iterator[Finding]:
    if unit.odd_codes:
        listed = ", ".join(unit.odd_codes)
        yield Finding("tags", f"Only one side has the tag {listed}.", listed)


def _named(unit: Unit, findings: Iterable[Finding], ignored: Collection[str]) -> Iterator[NamedFinding]:
    for finding in findings:
        name = finding.name(unit.source)
        if finding.check not in ignored and name not in ignored:
            yield NamedFinding(unit, finding, name)


class Checker:
    """Serves one `Memory`. `ignored` holds the names of checks and of single findings."""

    def __init__(
        self, memory: Memory, ignored: Collection[str], thorough: bool = False, earlier: "Checker | None" = None
    ) -> None:
        """Habits are slow to find, and a few new pairs hardly change them. So those of the same training are kept."""
        self.memory = memory
        self.ignored = ignored
        has_the_training = earlier is not None and earlier.memory.main.source is memory.main.source
        self._habits: Habits = earlier._habits if earlier and has_the_training else Habits(memory, thorough)
        self._of_pair = lru_cache(100_000)(self._check_pair)
        self._stored = lru_cache(100_000)(self._find_stored)

    def check(self, unit: Unit, targets: Targets) -> Iterator[NamedFinding]:
        if not _is_too_long(unit):
            terms = self._of_pair(unit.source, unit.target)
            of_literals = _of_literals(unit.source, unit.target, unit.is_plural)
            findings = [*terms, *of_literals, *self._consistency(unit, targets), *_of_codes(unit)]
            yield from _named(unit, findings, self.ignored)

    def _check_pair(self, source: str, target: str) -> tuple[Finding, ...]:
        memory = self.memory
        terms: list[Finding] = []
        in_the_glossary: set[int] = set()
        if len(memory.glossary):
            one = Sentence(source, memory.source)
            other = Sentence(target, memory.target)
            for hit in memory.glossary.hits(one.readings[:MOST_TOKENS]):
                in_the_glossary.update(range(hit.first, hit.last))
                if not one.is_code(hit.first, hit.last):
                    terms += terminology.findings(memory, one, other, hit)
        # An untranslated copy, such as a piece of code, breaks no habit.
        if "habit" not in self.ignored and source != target and memory.is_linked:
            terms += self._habits.findings(source, target, frozenset(in_the_glossary))
        return tuple(dict.fromkeys(terms))

    def _consistency(self, unit: Unit, targets: Targets) -> Iterator[Finding]:
        """Of a source's targets the most frequent stands, and among equals the first."""
        if unit.is_plural or unit.has_context or "consistency" in self.ignored:
            return
        stored = (twin for twin in self._stored(unit.source) if twin[1] not in targets.files)
        twins = [*stored, *targets.by_source.get(unit.source, ())[:_MOST_TWINS]]
        counts = Counter(_plain(target) for target, _, _ in twins)
        if len(counts) < 2:
            return
        usual, count = counts.most_common(1)[0]
        if usual == _plain(unit.target):
            return
        target, file, line = next(twin for twin in twins if _plain(twin[0]) == usual)
        shown = " ".join(target.split())
        if len(shown) > _SHOWN:
            shown = shown[:_SHOWN] + "…"
        place = f"{known_as(file, self.memory.root)}:{line}"
        if count > 1:
            place += f" and {count - 1:,} more"
        yield Finding("consistency", f"The same source is translated as “{shown}” in {place}.", unit.target)

    def _find_stored(self, source: str) -> list[tuple[str, str, int]]:
        """The target, file and line of each stored pair of this very source."""
        keys = [reading.key for reading in self.memory.source.readings(source)]
        twins = []
        for shard in self.memory.shards:
            side = shard.source
            starts = side.whole_segments([side.keys.find(key) for key in keys])
            pairs = shard.living(side.pairs_at(starts[:_MOST_TWINS]))
            # A draft or another project's wording sets no standard.
            pairs = pairs[shard.pair_standing[pairs] == 0]
            twins += [(shard.target.text(n), *shard.place(n)) for n in pairs.tolist() if side.text(n) == source]
        # Pairs that share a line are the plural forms of one entry.
        places = Counter((file, line) for _, file, line in twins)
        return [(target, file, line) for target, file, line in twins if places[file, line] == 1]
