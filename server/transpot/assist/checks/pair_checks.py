"""Checks one translation that comes from no file."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from transpot.assist.checks import entry_checks
from transpot.assist.checks.checker import Checker
from transpot.assist.checks.consistency import Targets
from transpot.results import Findings, Match, Matches, PairFinding
from transpot.segment import Segment


def findings(checker: Checker, source: str, target: str) -> Findings:
    """An empty target is not translated yet, and has none."""
    if not target:
        return Findings(())
    unit = Segment(source, target).trimmed()._replace(source=source.strip(), target=target.strip())
    quick = entry_checks.findings_of([unit], checker.memory.languages, checker.silenced)
    lead = len(unit.margins[1][0])
    placed = []
    for named in chain(quick, checker.check(unit, Targets())):
        finding = named.finding
        start, end = finding.span or (0, len(unit.target))
        placed.append(
            PairFinding(finding.check, finding.message, (lead + start, lead + end), finding.severity(), named.name)
        )
    return Findings(tuple(placed))


def with_checked_matches(checker: Callable[[], Checker], result: Matches) -> Matches:
    """A match in which the checks find an error or a warning is not `sure`."""

    def checked(match: Match) -> Match:
        is_faulty = match.sure and checker().faulty([Segment(match.source, match.target)])
        return replace(match, sure=False) if is_faulty else match

    return replace(result, matches=tuple(map(checked, result.matches)), parts=tuple(map(checked, result.parts)))
