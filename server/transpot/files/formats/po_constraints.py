"""What a PO message's flags and the header's rule for plurals ask of its translations."""

import re
from collections.abc import Sequence

from transpot.files.formats.constraints import LengthLimit, Variant
from transpot.files.formats.po_header import PluralForms
from transpot.text.plurals import reach_of

_MAX_LENGTH = re.compile(r"max-length: ?(\d{1,6})")
_RANGE = re.compile(r"range: ?(\d{1,9})\.\.(\d{1,9})")


def flagged_limit(flags: frozenset[str]) -> LengthLimit | None:
    """Weblate's flag."""
    stated = next(filter(None, map(_MAX_LENGTH.fullmatch, flags)), None)
    return LengthLimit(int(stated[1])) if stated else None


def variants(
    rule: PluralForms, sources: tuple[str, str], targets: Sequence[str], flags: frozenset[str]
) -> list[Variant]:
    """One for each msgstr of a plural."""
    stated = next(filter(None, map(_RANGE.fullmatch, flags)), None)
    possible = range(int(stated[1]), int(stated[2]) + 1) if stated else range(len(rule.form_by_number))
    wanted = rule.count or len(targets)
    missing = tuple(f"msgstr[{form}]" for form in range(wanted) if form >= len(targets) or not targets[form].strip())
    unknown = tuple(f"msgstr[{form}]" for form in range(wanted, len(targets)))
    first = next((form for form, target in enumerate(targets) if target.strip()), 0)
    result = []
    for form in range(len(targets)):
        reach = reach_of([number for number in rule.numbers_of(form) if number in possible])
        result.append(Variant(reach, sources, True, missing, unknown) if form == first else Variant(reach, sources))
    return result
