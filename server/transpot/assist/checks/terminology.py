"""Terms that are deprecated, or not translated as the glossary says."""

from collections.abc import Iterator

from transpot.assist.checks.findings import Finding, replacing
from transpot.assist.checks.sentence import Sentence
from transpot.index.glossary import Entry, Hit
from transpot.index.memory import Memory
from transpot.spotting.counterpart import counterpart, linked
from transpot.text.folding import with_case_of

# A quick fix replaces only a spot that is this sure.
_SURE = 0.5


def findings(memory: Memory, source: Sentence, target: Sentence, hit: Hit) -> Iterator[Finding]:
    approved = [entry for entry in hit.entries if not entry.deprecated]
    deprecated = list(_deprecated(memory, source, target, hit, approved))
    yield from deprecated
    has_approved = any(target.has(memory.target.readings(entry.target)) for entry in approved)
    if approved and not deprecated and not has_approved:
        yield _missing(memory, source, target, hit, approved)


def _deprecated(
    memory: Memory, source: Sentence, target: Sentence, hit: Hit, approved: list[Entry]
) -> Iterator[Finding]:
    term = source.slice(hit.first, hit.last)
    approved_places = [place for entry in approved for place in target.places_of(memory.target.readings(entry.target))]
    for entry in hit.entries:
        if not entry.deprecated:
            continue
        for first, last in target.places_of(memory.target.readings(entry.target)):
            if any(start <= first and last <= end for start, end in approved_places) or target.is_code(first, last):
                continue
            written = target.slice(first, last)
            message = f"“{written}” is deprecated for “{term}”."
            if approved:
                message += f" Use {_either(approved)}."
            if entry.note:
                message += f" {entry.note}"
            certain = len(approved) == 1 and written.casefold() == entry.target.casefold()
            fix = replacing(target.span(first, last), with_case_of(written, approved[0].target)) if certain else None
            yield Finding("deprecated", message, entry.target, target.span(first, last), fix)


def _missing(memory: Memory, source: Sentence, target: Sentence, hit: Hit, approved: list[Entry]) -> Finding:
    term = source.slice(hit.first, hit.last)
    pair = linked(memory, [(source.text, target.text)])
    span, confidence = counterpart(pair, 0, hit.first, source.readings[hit.first : hit.last])
    message = f"The glossary translates “{term}” as {_either(approved)}; "
    if span is None:
        return Finding("glossary", message + "this does not have it.", term.casefold())
    written = target.text[slice(*span)]
    # Only a term that stands as the glossary writes it can be swapped without inflecting anything.
    is_plain = len(approved) == 1 and approved[0].source.casefold() == term.casefold()
    fix = replacing(span, with_case_of(written, approved[0].target)) if is_plain and confidence >= _SURE else None
    return Finding("glossary", message + f"this has “{written}”.", term.casefold(), span, fix)


def _either(entries: list[Entry]) -> str:
    return " or ".join(f"“{entry.target}”" for entry in entries)
