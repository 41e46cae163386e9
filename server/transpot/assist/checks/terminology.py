"""Terms that are deprecated, or not translated as the glossary says."""

from collections.abc import Iterator, Sequence

from transpot.assist.checks.findings import Finding, replacing
from transpot.assist.checks.sentence import Sentence
from transpot.index.glossary import Entry, Hit
from transpot.index.memory import Memory
from transpot.spotting.counterpart import counterpart, linked
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import term_at
from transpot.text.analyzer import Trait
from transpot.text.folding import with_case_of

# A quick fix replaces only a spot that is this sure.
_SURE = 0.5
_OFTEN = 3
_REQUEST = Request(examples=0, examined=60, as_written=True)


def findings(memory: Memory, source: Sentence, target: Sentence, hits: Sequence[Hit]) -> Iterator[Finding]:
    """`hits` are the glossary's terms in the source."""
    followed = [hit for hit in hits if any(target.has(memory.target.readings(one.target)) for one in _approved(hit))]
    for hit in hits:
        if source.is_code(hit.first, hit.last) or source.is_part_of_a_word(hit.first, hit.last):
            continue
        deprecated = list(_deprecated(memory, source, target, hit, hits))
        yield from deprecated
        # Where two terms overlap, one of them is enough.
        is_followed = any(other.first < hit.last and hit.first < other.last for other in followed)
        if deprecated or is_followed or not _approved(hit):
            continue
        if not _is_in_a_name(source, target, hit) and not _is_in_a_longer_term(memory, source, target, hit):
            yield _missing(memory, source, target, hit, _approved(hit))


def _approved(hit: Hit) -> list[Entry]:
    return [entry for entry in hit.entries if not entry.deprecated]


def _deprecated(memory: Memory, source: Sentence, target: Sentence, hit: Hit, hits: Sequence[Hit]) -> Iterator[Finding]:
    """It may be a part of what is approved for this term or another."""
    term = source.slice(hit.first, hit.last)
    approved = _approved(hit)
    for entry in (entry for entry in hit.entries if entry.deprecated):
        wordings = (memory.target.readings(one.target) for other in hits for one in _approved(other))
        approved_places = [place for wording in wordings for place in target.places_of(wording)]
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


def _is_in_a_name(source: Sentence, target: Sentence, hit: Hit) -> bool:
    """As "Drive" in "Google Drive": it has a capital of its own, and is copied with a neighbour."""
    readings = source.readings
    if not readings[hit.first].traits & Trait.CAPITAL or not hit.entries[0].source.islower():
        return False
    stretches = [(hit.first - 1, hit.last), (hit.first, hit.last + 1)]
    whole = (stretch for stretch in stretches if stretch[0] >= 0 and stretch[1] <= len(readings))
    names = (
        source.slice(*stretch)
        for stretch in whole
        if all(one.traits & Trait.CAPITAL for one in readings[slice(*stretch)])
    )
    return source.text != target.text and any(name in target.text for name in names)


def _is_in_a_longer_term(memory: Memory, source: Sentence, target: Sentence, hit: Hit) -> bool:
    """As "disk" in "hard disk": the memory follows the glossary for the one, and has a word for the other."""
    start, end = source.span(hit.first, hit.last)
    around = term_at(memory, source.text, start)
    if around is None or (around.term[0] >= start and around.term[1] <= end):
        return False
    usual = _usual(memory, source.text[slice(*around.term)])
    if not usual or not target.has(memory.target.readings(usual)):
        return False
    alone = Sentence(_usual(memory, source.text[start:end]), memory.target)
    return any(alone.has(memory.target.readings(entry.target)) for entry in _approved(hit))


def _usual(memory: Memory, term: str) -> str:
    """Empty unless the memory has one translation often."""
    translations = lookup(memory, term, _REQUEST).translations
    best = max(translations, key=lambda translation: translation.count, default=None)
    return best.text if best and best.count >= _OFTEN and not best.doubtful else ""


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
