"""Plural forms that a language needs and a message lacks, and branches that nothing would pick."""

from collections.abc import Iterator, Sequence

from transpot.assist.checks.breaks.parsed_text import Choice, Pattern
from transpot.assist.checks.findings import Finding, replacing
from transpot.results import Span
from transpot.segment import Segment
from transpot.text import plurals
from transpot.text.languages import english_name

_CHECK = "plurals"


def of_entry(unit: Segment, language: str) -> Iterator[Finding]:
    """Where each form is an entry of its own."""
    constraints = unit.constraints
    if constraints.rule_fault:
        yield Finding(_CHECK, constraints.rule_fault, "Plural-Forms", is_of_the_file=True)
    variant = constraints.variant
    if variant and variant.unknown:
        yield Finding(_CHECK, _unknown(variant.unknown, variant.missing), ", ".join(variant.unknown))
    elif variant and variant.missing:
        yield _missing(variant.missing, language, None)


def of_branches(source: Pattern, target: Pattern, language: str) -> Iterator[Finding]:
    """Where the forms are inside the text."""
    originals: dict[str, list[Choice]] = {}
    for choice in source.all_choices():
        originals.setdefault(choice.chooser.name, []).append(choice)
    for choice in target.all_choices():
        yield from _of_choice(choice, originals.get(choice.chooser.name, []), language)


def _of_choice(choice: Choice, originals: Sequence[Choice], language: str) -> Iterator[Finding]:
    known = [selector for original in originals for selector in original.branches]
    is_plural = choice.is_plural or any(original.is_plural for original in originals)
    if is_plural:
        unknown = [selector for selector in choice.branches if not plurals.is_a_selector(selector)]
    else:
        # A language may tell apart more cases than the source does, but not lose some for others.
        unknown = [selector for selector in choice.branches if selector not in (*known, "other")]
        unknown = unknown if set(known) - {*choice.branches, "other"} else []
    selectors = list(choice.branches)
    if is_plural and not choice.is_ordinal:
        missing = plurals.lacking(language, selectors)
    else:
        missing = () if "other" in selectors else ("other",)

    if unknown:
        span = choice.branches[unknown[0]].span
        lost = missing or tuple(dict.fromkeys(selector for selector in known if selector not in selectors))
        fix = replacing(span, lost[0]) if span and len(unknown) == len(lost) == 1 else None
        yield Finding(_CHECK, _unknown(unknown, lost), ", ".join(unknown), span, fix)
    elif missing:
        yield _missing(missing, language, choice.chooser.span)


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def _unknown(unknown: Sequence[str], lost: Sequence[str]) -> str:
    message = f"The program never picks {_quoted(unknown)}."
    return f"{message} It looks for {_quoted(lost)}." if lost else message


def _missing(missing: Sequence[str], language: str, span: Span | None) -> Finding:
    forms = f"forms {_quoted(missing)}" if len(missing) > 1 else f"form {_quoted(missing)}"
    needer = "The program" if missing[-1] == "other" else english_name(language)
    return Finding(_CHECK, f"{needer} needs the {forms}, which this message lacks.", ", ".join(missing), span)
