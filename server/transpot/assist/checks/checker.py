"""Runs the checks that need the memory or the glossary."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from transpot.assist.checks import terminology
from transpot.assist.checks.consistency import Consistency, Targets
from transpot.assist.checks.dictionaries import DictionaryFile, find_dictionary
from transpot.assist.checks.entry_checks import findings_of_new, is_too_long
from transpot.assist.checks.findings import Finding
from transpot.assist.checks.habits import Habits
from transpot.assist.checks.sentence import MOST_TOKENS, Sentence
from transpot.assist.checks.silencing import NamedFinding, Silenced, silenced
from transpot.assist.checks.speller import Speller
from transpot.files.documents.units import Unit
from transpot.index.memory import Memory
from transpot.settings import Settings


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

    @classmethod
    def of(
        cls, memory: Memory, settings: Settings, warn: Callable[[str], None], earlier: "Checker | None" = None
    ) -> "Checker":
        """Makes one with the dictionary and the silenced findings that the settings give."""
        dictionary = find_dictionary(settings, memory.languages.target, warn)
        return cls(memory, silenced(settings), dictionary, earlier=earlier)

    def check(self, unit: Unit, targets: Targets) -> Iterator[NamedFinding]:
        if is_too_long(unit) or unit.constraints.is_a_copy or not (unit.source and unit.target):
            return
        findings = list(self._of_pair(unit.source, unit.target))
        if "consistency" not in self.silenced:
            findings += self._consistency.findings(unit, targets)
        if self._speller:
            findings += self._speller.findings(unit)
        yield from self.silenced.named(unit, findings)

    def faulty(self, units: Sequence[Unit], others: Sequence[Unit] = ()) -> set[int]:
        """Gives the identities of the units that have an error or a warning. `others` are the rest of their file."""
        findings = findings_of_new(units, others, self.memory.languages, self.silenced) if units else []
        indexed = (named for unit in units for named in self._errors_and_warnings(unit))
        return {id(named.unit) for named in (*findings, *indexed)}

    def _errors_and_warnings(self, unit: Unit) -> Iterator[NamedFinding]:
        if not is_too_long(unit):
            findings = [
                *self._of_pair(unit.source, unit.target),
                *(self._speller.findings(unit) if self._speller else ()),
            ]
            yield from self.silenced.named(unit, (finding for finding in findings if finding.severity() != "note"))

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
