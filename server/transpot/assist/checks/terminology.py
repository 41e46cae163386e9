"""Terms that are deprecated, or not translated as the glossary says."""

from collections.abc import Iterator

from transpot.assist.checks.findings import Finding
from transpot.assist.checks.sentence import Sentence
from transpot.index.glossary import Hit
from transpot.index.memory import Memory
from transpot.spotting.counterpart import counterpart, linked
from transpot.text.folding import with_case_of

# A quick fix replaces only a spot that is this sure.
_SURE = 0.5


def findings(memory: Memory, source: Sentence, target: Sentence, hit: Hit) -> Iterator[Finding]:
    term, read = source.slice(hit.first, hit.last), memory.target.readings
    approved = [entry for entry in hit.entries if not entry.deprecated]
    advice = " or ".join(f"“{entry.target}”" for entry in approved)
    inside = [place for entry in approved for place in target.places_of(read(entry.target))]
    # Only a term that stands as the glossary writes it can be swapped without inflecting anything.
    plain = len(approved) == 1 and approved[0].source.casefold() == term.casefold()
    reported = False
    for entry in (entry for entry in hit.entries if entry.deprecated):
        for first, last in target.places_of(read(entry.target)):
            if not any(a <= first and last <= b for a, b in inside) and not target.is_code(first, last):
                found, reported = target.slice(first, last), True
                message = (
                    f"“{found}” is deprecated for “{term}”."
                    + f" Use {advice}." * bool(approved)
                    + f" {entry.note}".rstrip()
                )
                certain = len(approved) == 1 and found.casefold() == entry.target.casefold()
                fix = with_case_of(found, approved[0].target) if certain else None
                yield Finding("deprecated", message, entry.target, target.span(first, last), fix)
    if approved and not reported and not any(target.has(read(entry.target)) for entry in approved):
        span, confidence = counterpart(
            linked(memory, [(source.text, target.text)]), 0, hit.first, source.readings[hit.first : hit.last]
        )
        found = target.text[slice(*span)] if span else ""
        message = f"The glossary translates “{term}” as {advice}; " + (
            f"this has “{found}”." if span else "this does not have it."
        )
        fix = with_case_of(found, approved[0].target) if plain and span and confidence >= _SURE else None
        yield Finding("glossary", message, term.casefold(), span, fix)
