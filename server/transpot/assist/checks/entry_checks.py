"""Runs the checks that need no index on the entries of one file."""

from collections import Counter
from collections.abc import Iterator, Sequence

from transpot.assist.checks.breaks import interpolation, line_ends, plural_forms, tags
from transpot.assist.checks.findings import Custom, Finding
from transpot.assist.checks.silencing import NamedFinding, Silenced
from transpot.assist.checks.slips import accelerators, addresses, final_signs, lengths, numbers, repeats, spacing
from transpot.assist.checks.slips.unchanged import Copies
from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.documents.units import Unit
from transpot.files.formats.constraints import Platform
from transpot.text.languages import Languages

# A departure from the source is the file's style if it is made so many times, and on this share of its occasions.
_STYLE_COUNT = 10
_STYLE_SHARE = 1 / 3
_SLIPS = frozenset(["spacing", "repeats", "numbers", "addresses", "punctuation", "accelerators"])


def is_too_long(unit: Unit) -> bool:
    return max(len(unit.source), len(unit.target)) > SEGMENT_CHARACTERS


def findings_by_step(units: Sequence[Unit], languages: Languages, silenced: Silenced) -> Iterator[list[NamedFinding]]:
    """An empty step for each entry, then all the findings: only the whole file shows what its style is."""
    copies = Copies(units, languages)
    candidates: list[tuple[Unit, Finding]] = []
    for unit in units:
        candidates += _candidates(unit, languages, silenced, copies)
        yield []
    yield _beside_the_style(candidates, candidates, units, silenced)


def findings_of_new(
    new: Sequence[Unit], others: Sequence[Unit], languages: Languages, silenced: Silenced
) -> list[NamedFinding]:
    """Checks the entries that a program has filled. Many copies of sources among them excuse none.

    The file's `others` are checked only if its style may excuse a finding.
    """
    units = [*others, *new]
    copies = Copies(units, languages, may_be_padded=False)
    candidates = [one for unit in new for one in _candidates(unit, languages, silenced, copies)]
    needs_the_style = any(finding.custom for _, finding in candidates)
    precedents = [one for unit in others if needs_the_style for one in _candidates(unit, languages, silenced, copies)]
    return _beside_the_style(candidates, candidates + precedents, units, silenced)


def _candidates(unit: Unit, languages: Languages, silenced: Silenced, copies: Copies) -> list[tuple[Unit, Finding]]:
    if is_too_long(unit):
        return []
    of_entry = () if unit.constraints.is_a_copy else _of_entry(unit, languages, not silenced.names >= _SLIPS)
    return [(unit, finding) for finding in (*of_entry, copies.finding(unit)) if finding]


def _beside_the_style(
    candidates: Sequence[tuple[Unit, Finding]],
    precedents: Sequence[tuple[Unit, Finding]],
    units: Sequence[Unit],
    silenced: Silenced,
) -> list[NamedFinding]:
    """Leaves out what is silenced, and what the `precedents` in some units show to be their style."""
    counts = Counter(finding.custom for _, finding in precedents if finding.custom)
    styles = {custom for custom, count in counts.items() if _is_the_style(custom, count, units)}
    kept = ((unit, finding) for unit, finding in candidates if finding.custom not in styles)
    return [named for unit, finding in kept for named in silenced.named(unit, [finding])]


def _is_the_style(custom: Custom, count: int, units: Sequence[Unit]) -> bool:
    return count >= _STYLE_COUNT and count >= _STYLE_SHARE * sum(map(custom.is_an_occasion, units))


def _of_entry(unit: Unit, languages: Languages, wants_slips: bool) -> tuple[Finding, ...]:
    findings = [*interpolation.findings(unit, languages), *plural_forms.of_entry(unit, languages.target)]
    findings += line_ends.findings(unit)
    findings += lengths.findings(unit)
    has_a_source = not unit.has_a_key_for_a_source()
    if has_a_source:
        findings += tags.findings(unit)
        findings += tags.of_protected_text(unit)
    if wants_slips and unit.source != unit.target and unit.source and unit.target:
        findings += spacing.findings(unit, languages.target)
        findings += repeats.findings(unit, languages.target)
        findings += _against_the_source(unit, languages) if has_a_source else ()
    return tuple(dict.fromkeys(findings)) if findings else ()


def _against_the_source(unit: Unit, languages: Languages) -> Iterator[Finding]:
    yield from numbers.findings(unit, languages)
    yield from addresses.findings(unit, languages)
    # The sentences of running text are paired by guess, and need not end together.
    if unit.constraints.platform is not Platform.NONE:
        yield from final_signs.findings(unit, languages)
        yield from accelerators.findings(unit)
