"""What a PO message asks of its translations, and what gettext's tools refuse in its structure."""

import re
from collections.abc import Iterator, Sequence

from transpot.files.core.entries import Complain, Entry
from transpot.files.core.escaping import Spans
from transpot.files.formats.po.header import PluralForms
from transpot.segment import Constraints, LengthLimit, Variant
from transpot.text.plurals import reach_of

_MAX_LENGTH = re.compile(r"max-length: ?(\d{1,6})")
_RANGE = re.compile(r"range: ?(\d{1,9})\.\.(\d{1,9})")
_KEYWORD = re.compile(r"msgstr(?:\[ *(\d+) *\])?[ \t]*\"\Z")
_LONGEST_KEYWORD = 40


def flagged(
    text: str, message: Sequence[Entry], flags: frozenset[str], noted: LengthLimit | None, rule: PluralForms
) -> Iterator[Constraints]:
    """Gives those of each entry of a message. Weblate's flag for a limit beats the one that a comment has `noted`."""
    stated = next(filter(None, map(_MAX_LENGTH.fullmatch, flags)), None)
    limit = LengthLimit(int(stated[1])) if stated else noted
    variants = {}
    if message[0].form:
        targets = {tuple(entry.target): entry.target_text(text) for entry in message if entry.target}
        by_place = sorted(message, key=lambda entry: entry.source)
        sources = by_place[0].source_text(text), by_place[-1].source_text(text)
        variants = dict(zip(targets, _variants(rule, sources, list(targets.values()), flags), strict=True))
    for entry in message:
        variant = variants.get(tuple(entry.target))
        fault = rule.fault if variant and variant.is_first else ""
        yield Constraints(flags=flags, variant=variant, limit=limit, rule_fault=fault)


def _variants(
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


def name_of_message(text: str, message: Sequence[Entry]) -> str:
    """Joins its context and its msgid, as a compiled catalogue does."""
    singular = _written(text, min(entry.source for entry in message))
    return f"{message[0].key}\x04{singular}" if message[0].has_context else singular


def check_structure(text: str, message: Sequence[Entry], complain: Complain) -> None:
    is_plural = bool(message[0].form)
    sources = [entry.source for entry in message]
    if is_plural and _line_ends(text, min(sources)) != _line_ends(text, max(sources)):
        complain(message[0].start, "only one of msgid and msgid_plural starts or ends with a line end.")
    targets = [entry.target[0][0] for entry in message if entry.target]
    if not is_plural and len(targets) == 1 and text.endswith('msgstr "', 0, targets[0]):
        return
    for place, start in enumerate(dict.fromkeys(targets)):
        keyword = _KEYWORD.search(text, max(start - _LONGEST_KEYWORD, 0), start)
        if keyword and is_plural and keyword[1] != str(place):
            return complain(keyword.start(), f"this must be msgstr[{place}]: a plural's forms go in order.")
        if keyword and not is_plural and (keyword[1] or place):
            return complain(keyword.start(), "a message with no msgid_plural has one msgstr, with no number.")


def _written(text: str, spans: Spans) -> str:
    return "".join([text[start:end] for start, end in spans])


def _line_ends(text: str, spans: Spans) -> tuple[bool, bool]:
    written = _written(text, spans).replace("\\\\", "/")
    return written.startswith("\\n"), written.endswith("\\n")
