"""Runs the checks that need no index on the segments of one file. Only the whole file shows what its style is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property

from transpot.assist.checks.breaks import interpolation, line_ends, plural_forms, tags
from transpot.assist.checks.findings import Custom, Finding
from transpot.assist.checks.silencing import NamedFinding, Silenced
from transpot.assist.checks.slips import accelerators, addresses, final_signs, lengths, numbers, repeats, spacing
from transpot.assist.checks.slips.unchanged import Copies
from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.segment import Platform, Segment
from transpot.text.languages import Languages

# A departure from the source is the file's style if it is made so many times, and on this share of its occasions.
_STYLE_COUNT = 10
_STYLE_SHARE = 1 / 3
_SLIPS = frozenset(["spacing", "repeats", "numbers", "addresses", "punctuation", "accelerators"])


def is_too_long(unit: Segment) -> bool:
    return max(len(unit.source), len(unit.target)) > SEGMENT_CHARACTERS


class Part:
    """Some segments that are checked together, with what is found in each by itself."""

    def __init__(self, segments: Sequence[Segment], languages: Languages, silenced: Silenced) -> None:
        self.segments = segments
        self.copies = [one for one in segments if one.source == one.target and not is_too_long(one)]
        self._languages = languages
        self._silenced = silenced

    @cached_property
    def candidates(self) -> list[tuple[Finding, list[NamedFinding]]]:
        """Gives each finding, and itself with its name unless it is silenced."""
        wants_slips = not self._silenced.names >= _SLIPS
        return [
            (finding, list(self._silenced.named(segment, [finding])))
            for segment in self.segments
            if not (segment.constraints.is_a_copy or is_too_long(segment))
            for finding in _of_entry(segment, self._languages, wants_slips)
        ]


class EntryChecks:
    """Serves one file, whose parts may come and go."""

    def __init__(self, languages: Languages, silenced: Silenced, may_be_padded: bool = True) -> None:
        """Unless it `may_be_padded`, many copies of sources excuse none."""
        self.languages = languages
        self.silenced = silenced
        self._parts: set[Part] = set()
        self._copies = Copies(languages, may_be_padded)
        # By custom: how often each part follows it, and could have. Parts are counted when a style is asked for.
        self._uncounted: set[Part] = set()
        self._followed: dict[Custom, dict[Part, int]] = defaultdict(dict)
        self._occasions: dict[Custom, dict[Part, int]] = defaultdict(dict)

    def add(self, segments: Sequence[Segment]) -> Part:
        part = Part(segments, self.languages, self.silenced)
        self._parts.add(part)
        self._uncounted.add(part)
        self._copies.count(segments, 1)
        return part

    def remove(self, part: Part) -> None:
        self._parts.remove(part)
        self._uncounted.discard(part)
        for counts in (*self._followed.values(), *self._occasions.values()):
            counts.pop(part, None)
        self._copies.count(part.segments, -1)

    def findings(self, parts: Iterable[Part]) -> Iterator[tuple[Part, NamedFinding]]:
        """Gives those of some parts, in order. The others are checked only if the file's style may excuse one."""
        is_the_style = cache(self._is_the_style)
        told: set[str] = set()
        for part in parts:
            for finding, named in part.candidates:
                if not (finding.message in told or (finding.custom and is_the_style(finding.custom))):
                    told.update([finding.message] if finding.is_of_the_file else ())
                    yield from ((part, one) for one in named)
            for segment in part.copies:
                yield from ((part, one) for one in self.silenced.named(segment, self._copies.findings(segment)))

    def _is_the_style(self, custom: Custom) -> bool:
        while self._uncounted:
            part = self._uncounted.pop()
            for one, count in Counter(finding.custom for finding, _ in part.candidates if finding.custom).items():
                self._followed[one][part] = count
        count = sum(self._followed[custom].values())
        if count < _STYLE_COUNT:
            return False
        occasions = self._occasions[custom]
        for part in self._parts - occasions.keys():
            occasions[part] = sum(map(custom.is_an_occasion, part.segments))
        return count >= _STYLE_SHARE * sum(occasions.values())


def findings_of(segments: Sequence[Segment], languages: Languages, silenced: Silenced) -> list[NamedFinding]:
    """Checks all the segments of a file at once."""
    checks = EntryChecks(languages, silenced)
    return [named for _, named in checks.findings([checks.add(segments)])]


def _of_entry(unit: Segment, languages: Languages, wants_slips: bool) -> tuple[Finding, ...]:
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


def _against_the_source(unit: Segment, languages: Languages) -> Iterator[Finding]:
    yield from numbers.findings(unit, languages)
    yield from addresses.findings(unit, languages)
    # The sentences of running text are paired by guess, and need not end together.
    if unit.constraints.platform is not Platform.NONE:
        yield from final_signs.findings(unit, languages)
        yield from accelerators.findings(unit)
