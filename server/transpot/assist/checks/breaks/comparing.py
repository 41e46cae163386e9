"""What a translation's placeholders lack, add or get wrong, on each way through its branches."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from transpot.assist.checks.breaks.parsed_text import Argument, Choice, Pattern
from transpot.assist.checks.breaks.printf import Flavour
from transpot.assist.checks.findings import Finding, Fix, listed, of_differences
from transpot.base.limits import MESSAGE_BRANCHES
from transpot.results import Span
from transpot.text import plurals
from transpot.text.plurals import Reach

_CHECK = "placeholders"
_ONE = ("one", "=1", "1")
_COUNT = re.compile(r"(?i:count|num|total|amount|quantity|qty)|\b(?:n|nb|x|size|value|arg)\b|%L?n")
_WHOLE_NUMBER = re.compile("int$|unsigned$|^l*[diu]$|^number$")


@dataclass(frozen=True)
class Expectation:
    # The text that this translation stands for, and the program's view of it.
    source: str
    pattern: Pattern
    # All that the program supplies.
    supplied: Sequence[Argument]
    language: str
    # Of a translation that is one form of a message.
    reach: Reach = Reach.NO_NUMBER
    flavour: Flavour | None = None


@dataclass(frozen=True)
class _Taken:
    """A branch on a way through a message."""

    choice: Choice
    selector: str

    def reach(self, language: str) -> Reach:
        if self.selector.lstrip("=").isdecimal():
            return Reach.ONE_NUMBER
        if not self.choice.is_plural:
            return Reach.NO_NUMBER
        is_general = self.choice.is_ordinal or self.selector == "other"
        return Reach.MANY_NUMBERS if is_general else plurals.reach(language, self.selector, self.choice.branches)


def differences(expected: Expectation, target: Pattern) -> list[Finding]:
    present = target.all_arguments()
    kinds: dict[str, set[str]] = {}
    for argument in expected.supplied:
        kinds.setdefault(argument.name, set()).add(argument.kind)
    extra = _once([argument for argument in present if argument.name and argument.name not in kinds])
    mistyped = [argument for argument in present if _is_mistyped(argument, kinds.get(argument.name, set()))]
    lacks = list(_lacks(expected, target))
    missing = _once([argument for _, arguments in lacks for argument in arguments])

    if mistyped and (missing or extra) and all(argument.is_in_order for argument in present):
        # Those after the one that is lost or added have moved.
        wanted = expected.pattern.arguments
        return of_differences(_CHECK, "placeholder", _without(wanted, present), _without(present, wanted))
    findings = of_differences(_CHECK, "placeholder", missing, extra, is_swap_certain=not _has_places(missing, extra))
    if missing and not len(missing) == len(extra) == 1:
        findings[0] = _in_its_branch(findings[0], [way for way, _ in lacks], target)
        if expected.reach is Reach.ZERO_AND_ONE and not _without_the_number(missing, missing, expected.source):
            findings[0] = replace(findings[0], message=f"{findings[0].message} This form stands for 0 as well as 1.")
    return findings + _of_types(expected, mistyped, present)


def _once(arguments: Sequence[Argument]) -> list[Argument]:
    return list({argument.name: argument for argument in reversed(arguments)}.values())[::-1]


def _has_places(*sides: Sequence[Argument]) -> bool:
    return any(argument.is_in_order or argument.text == "#" for arguments in sides for argument in arguments)


def _is_mistyped(argument: Argument, kinds: set[str]) -> bool:
    if not argument.kind or not kinds or argument.kind in kinds:
        return False
    return "" not in kinds or argument.kind not in ("number", "date")


def _without(arguments: Sequence[Argument], others: Sequence[Argument]) -> list[Argument]:
    """Those that are left once each of the others has cancelled one of its type."""
    spare = Counter(other.kind for other in others)
    odd = []
    for argument in arguments:
        spare[argument.kind] -= 1
        if spare[argument.kind] < 0:
            odd.append(argument)
    return odd


def _of_types(expected: Expectation, mistyped: Sequence[Argument], present: Sequence[Argument]) -> list[Finding]:
    if not mistyped:
        return []
    by_name = {argument.name: argument for argument in expected.supplied}
    wanted = [by_name[argument.name] for argument in mistyped]
    if len(mistyped) == 1:
        is_certain = wanted[0].is_in_order == mistyped[0].is_in_order
        return of_differences(_CHECK, "placeholder", wanted, mistyped, is_certain)
    if not all(argument.is_in_order for argument in present) or _without(wanted, mistyped):
        pairs = (
            f"{one.text} stands for the source's {other.text}" for one, other in zip(mistyped, wanted, strict=True)
        )
        return [Finding(_CHECK, f"The types differ: {', '.join(pairs)}.", listed(wanted), mistyped[0].span)]
    order = ", ".join(argument.text for argument in expected.pattern.arguments)
    can_be_numbered = expected.flavour is not None and expected.flavour.has_places
    remedy = "Number them, or keep that order." if can_be_numbered else "Keep that order."
    fix = _numbering(expected.pattern.arguments, present) if can_be_numbered else None
    return [Finding(_CHECK, f"The program fills in {order}. {remedy}", listed(wanted), mistyped[0].span, fix)]


def _numbering(wanted: Sequence[Argument], present: Sequence[Argument]) -> Fix | None:
    """Certain where no two have one type."""
    places = {argument.kind: argument.name for argument in wanted}
    if not len(places) == len(wanted) == len({argument.span for argument in present}):
        return None
    edits = ((argument.span, f"%{places[argument.kind]}${argument.text[1:]}") for argument in present)
    return Fix("Number the placeholders", tuple(edits))


def _lacks(expected: Expectation, target: Pattern) -> Iterator[tuple[tuple[_Taken, ...], list[Argument]]]:
    """Each way through the target that lacks something, and what."""
    for way, shown in islice(_ways(target), MESSAGE_BRANCHES):
        names = {argument.name for argument in shown}
        wanted = _shown_with(_selectors_on(way, expected.language), expected.pattern)
        for_one_number = [taken for taken in way if taken.reach(expected.language) is Reach.ONE_NUMBER]
        names |= {taken.choice.chooser.name for taken in for_one_number}
        missing = _once([argument for argument in wanted if argument.name not in names])
        if for_one_number or expected.reach is Reach.ONE_NUMBER:
            missing = _without_the_number(missing, _once(wanted), expected.source)
        if missing:
            yield way, missing


def _ways(pattern: Pattern) -> Iterator[tuple[tuple[_Taken, ...], list[Argument]]]:
    """The branches that are taken, and the arguments that are then shown."""
    by_choice = [list(islice(_ways_through(choice), MESSAGE_BRANCHES)) for choice in pattern.choices]
    for ways in product(*by_choice):
        taken = tuple(step for way, _ in ways for step in way)
        yield taken, [*pattern.arguments, *(argument for _, shown in ways for argument in shown)]


def _ways_through(choice: Choice) -> Iterator[tuple[tuple[_Taken, ...], list[Argument]]]:
    for selector, branch in choice.branches.items():
        for way, shown in _ways(branch):
            yield (_Taken(choice, selector), *way), shown


def _selectors_on(way: Sequence[_Taken], language: str) -> dict[str, list[str]]:
    """By the name of what chooses: the selectors that its value fits. A form for many numbers fits the default."""
    by_name: dict[str, list[str]] = {}
    for step in (step for step in way if step.reach(language) is not Reach.MANY_NUMBERS):
        selectors = by_name.setdefault(step.choice.chooser.name, [])
        if step.selector not in selectors:
            selectors += [step.selector, *_ONE] if step.selector in _ONE else [step.selector]
    return by_name


def _shown_with(selectors: Mapping[str, list[str]], source: Pattern) -> list[Argument]:
    """What the source shows for the values that lead the target one way."""
    shown = list(source.arguments)
    for choice in source.choices:
        candidates = (*selectors.get(choice.chooser.name, ()), "other")
        if selector := next((name for name in candidates if name in choice.branches), None):
            shown += _shown_with(selectors, choice.branches[selector])
    return shown


def _without_the_number(missing: list[Argument], wanted: Sequence[Argument], source: str) -> list[Argument]:
    """The number is known by its type or its name. Failing those, it is the first that a word follows."""
    numbers = [argument for argument in wanted if _WHOLE_NUMBER.search(argument.kind) or _COUNT.search(argument.text)]
    before_a_word = (argument for argument in wanted if re.match(r"(?:</\w+>)?[ -]?\w", source[argument.span[1] :]))
    nameless = (argument for argument in wanted if not re.search(r"[^\W\d]{3}", argument.text))
    numbers = numbers or list(islice(before_a_word, 1)) or list(islice(nameless, 1))
    omitted = next((argument for argument in missing if argument in numbers), None)
    return [argument for argument in missing if argument is not omitted]


def _in_its_branch(finding: Finding, ways: Sequence[tuple[_Taken, ...]], target: Pattern) -> Finding:
    """Names the branch, unless all of them lack something."""
    if not ways[0] or len(ways) == sum(1 for _ in islice(_ways(target), MESSAGE_BRANCHES)):
        return finding
    in_all = [step for step in ways[0] if all(step in way for way in ways)]
    step = (in_all or ways[0])[-1]
    span: Span | None = step.choice.branches[step.selector].span
    return replace(finding, message=f"{finding.message[:-1]} in the branch “{step.selector}”.", span=span)
