"""Runs the checks that need the memory or the glossary."""

from collections.abc import Iterator
from functools import lru_cache

from transpot.assist.checks import terminology
from transpot.assist.checks.consistency import Consistency, Targets
from transpot.assist.checks.dictionaries import DictionaryFile
from transpot.assist.checks.entry_checks import is_too_long
from transpot.assist.checks.findings import Finding
from transpot.assist.checks.habits import Habits
from transpot.assist.checks.sentence import MOST_TOKENS, Sentence
from transpot.assist.checks.silencing import NamedFinding, Silenced
from transpot.assist.checks.speller import Speller
from transpot.files.documents.units import Unit
from transpot.index.memory import Memory


class Checker:
    """Serves one `Memory`."""

    def __init__(
        self,
        memory: Memory,
        silenced: Silenced,
        dictionary: DictionaryFile | None = None,
        thorough: bool = False,
        earlier: "Checker | None" = None,
    ) -> None:
        """Habits are slow to find, and a few new pairs hardly change them. So those of the same training are kept."""
        self.memory = memory
        self.silenced = silenced
        has_the_training = earlier is not None and earlier.memory.main.source is memory.main.source
        self._habits: Habits = earlier._habits if earlier and has_the_training else Habits(memory, thorough)
        self._consistency = Consistency(memory)
        self._speller = Speller(memory, dictionary, thorough) if dictionary and "spelling" not in silenced else None
        self._of_pair = lru_cache(100_000)(self._check_pair)

    def check(self, unit: Unit, targets: Targets) -> Iterator[NamedFinding]:
        if is_too_long(unit) or unit.constraints.is_a_copy or not (unit.source and unit.target):
            return
        findings = list(self._of_pair(unit.source, unit.target))
        if "consistency" not in self.silenced:
            findings += self._consistency.findings(unit, targets)
        if self._speller:
            findings += self._speller.findings(unit)
        yield from self.silenced.named(unit, findings)

    def _check_pair(self, source: str, target: str) -> tuple[Finding, ...]:
        memory = self.memory
        terms: list[Finding] = []
        in_the_glossary: set[int] = set()
        if len(memory.glossary):
            one = Sentence(source, memory.source)
            hits = list(memory.glossary.hits(one.readings[:MOST_TOKENS]))
            in_the_glossary.update(token for hit in hits for token in range(hit.first, hit.last))
            terms += terminology.findings(memory, one, Sentence(target, memory.target), hits) if hits else ()
        # An untranslated copy, such as a piece of code, breaks no habit.
        if "habit" not in self.silenced and source != target and memory.is_linked:
            terms += self._habits.findings(source, target, frozenset(in_the_glossary))
        return tuple(dict.fromkeys(terms))
