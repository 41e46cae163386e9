"""Runs the checks that need the memory or the glossary."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from transpot.assist.checks import terminology
from transpot.assist.checks.consistency import Consistency, Targets, inconsistency
from transpot.assist.checks.dictionaries import DictionaryFile, find_dictionary
from transpot.assist.checks.entry_checks import EntryChecks, is_too_long
from transpot.assist.checks.findings import Finding
from transpot.assist.checks.habits import Habits
from transpot.assist.checks.sentence import MOST_TOKENS, Sentence
from transpot.assist.checks.silencing import NamedFinding, Silenced, silenced
from transpot.assist.checks.speller import Speller
from transpot.index.memory import Memory
from transpot.segment import Segment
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
        self._of_terms = lru_cache(100_000)(self._check_terms)

    @classmethod
    def of(
        cls, memory: Memory, settings: Settings, warn: Callable[[str], None], earlier: "Checker | None" = None
    ) -> "Checker":
        """Makes one with the dictionary and the silenced findings that the settings give."""
        dictionary = find_dictionary(settings, memory.languages.target, warn)
        return cls(memory, silenced(settings), dictionary, earlier=earlier)

    def check(self, unit: Segment, targets: Targets) -> Iterator[NamedFinding]:
        findings = list(self.of_pair(unit))
        if rival := self.rival(unit, targets):
            findings.append(inconsistency(unit, *rival, self.memory.root))
        return self.silenced.named(unit, findings)

    def of_pair(self, unit: Segment) -> tuple[Finding, ...]:
        """Gives the findings that rest on nothing of a segment but its two texts."""
        if not _is_checked(unit):
            return ()
        return *self._of_terms(unit.source, unit.target), *(self._speller.findings(unit) if self._speller else ())

    def rival(self, unit: Segment, targets: Targets) -> tuple[Segment, int] | None:
        """See `Consistency.rival`."""
        is_wanted = "consistency" not in self.silenced and _is_checked(unit)
        return self._consistency.rival(unit, targets) if is_wanted else None

    def faulty(self, units: Sequence[Segment], others: Sequence[Segment] = ()) -> set[int]:
        """Gives the identities of the units that have an error or a warning. `others` are the rest of their file."""
        checks = EntryChecks(self.memory.languages, self.silenced, may_be_padded=False)
        checks.add(others)
        findings = [named for _, named in checks.findings([checks.add(units)])]
        for unit in units:
            findings += self.silenced.named(unit, (one for one in self.of_pair(unit) if one.severity() != "note"))
        return {id(named.unit) for named in findings}

    def _check_terms(self, source: str, target: str) -> tuple[Finding, ...]:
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


def _is_checked(unit: Segment) -> bool:
    return bool(unit.source and unit.target) and not (is_too_long(unit) or unit.constraints.is_a_copy)
