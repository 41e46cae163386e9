"""A query's translations, from the memory and the glossary."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from transpot.index.glossary import Entry
from transpot.index.memory import Memory
from transpot.results import Lookup, Translation
from transpot.spotting import best, merging, occurrences
from transpot.spotting.lines.line_list import LineList
from transpot.spotting.method import Method, Search
from transpot.spotting.ranking import Ranking
from transpot.spotting.tally import Tally
from transpot.text.analyzer import Reading, Trait

_MOST_PARTS = 3


@dataclass(frozen=True)
class Request:
    limit: int = 10
    examples: int = 3
    context: str = ""
    # Fewer examined occurrences are quicker, and less sure.
    examined: int = occurrences.MOST_EXAMINED
    method: Method = best.spot_all
    # Whether translations keep the forms of the text, and go by their scores. Those of other methods always do.
    as_written: bool = False


def lookup(memory: Memory, text: str, request: Request) -> Lookup:
    """For a literal query."""
    query = memory.source.readings(text)
    search = Search.of(memory, query, request.examined, in_compounds=_is_listed(request))
    glossary = memory.glossary
    terms = glossary.entries_in_text(query) if request.context and query else glossary.entries(query)
    result = translated(search, text, request, terms)
    if search.by_shard:
        return result
    other_side = memory.reversed.count(memory.target.readings(text))
    return replace(result, parts=_parts(memory, text, request), other_side=other_side)


def translated(search: Search, text: str, request: Request, terms: Sequence[Entry] = ()) -> Lookup:
    """Spots the occurrences and ranks the spots. The glossary's approved `terms` come first."""
    if not search.by_shard:
        distinct = _by_identity(terms, lambda text: merging.identity_of(search.memory.target.readings(text)))
        listed = sorted(distinct.values(), key=lambda entry: entry.deprecated)[: request.limit]
        return Lookup(text, 0, False, tuple(_listed(entry, None) for entry in listed))
    tally = Tally(search, request.method(search), request.context)
    if _is_listed(request):
        ranking: Ranking = LineList(tally, [entry.target for entry in terms], request.examples)
    else:
        ranking = Ranking(tally, tally.identities, request.examples)

    entries = _by_identity(terms, ranking.identity_for)
    approved = {identity for identity, entry in entries.items() if not entry.deprecated}
    identities = list(dict.fromkeys([*ranking.groups, *entries]))
    identities.sort(key=lambda identity: identity not in approved)
    translations = []
    for identity in identities[: request.limit]:
        if identity not in entries:
            translations.append(ranking.translation(identity))
            continue
        attested = ranking.translation(identity) if identity in ranking.groups else None
        translations.append(_listed(entries[identity], attested))
    room = request.limit - len(translations)
    if room and not entries:
        texts = {text for translation in translations for text in (translation.text, *translation.variants)}
        translations += [reading for reading in ranking.runners_up() if reading.text not in texts][:room]
    is_sampled = len(tally) < search.total
    return Lookup(text, search.total, is_sampled, tuple(translations), ranking.unspotted(), examined=len(tally))


def _is_listed(request: Request) -> bool:
    return request.method is best.spot_all and not request.as_written


def _by_identity(terms: Sequence[Entry], identity_for: Callable[[str], int]) -> dict[int, Entry]:
    """The first entry for each translation."""
    entries: dict[int, Entry] = {}
    for entry in terms:
        entries.setdefault(identity_for(entry.target), entry)
    return entries


def _listed(entry: Entry, attested: Translation | None) -> Translation:
    """A glossary's translation, with what the memory has of it."""
    translation = attested or Translation(entry.target, 0, 0, "glossary", (), ())
    translation = replace(translation, note=entry.note, doubtful=False)
    if entry.deprecated:
        return replace(translation, status="deprecated")
    wordings = (translation.text, *translation.variants)
    variants = tuple(text for text in wordings if text.casefold() != entry.target.casefold())
    return replace(translation, text=entry.target, score=1.0, origin="glossary", variants=variants, status="approved")


def _parts(memory: Memory, text: str, request: Request) -> tuple[Lookup, ...]:
    """The look-ups of the longest stretches of a query that occur."""
    tokens = memory.source.tokens(text)
    stretches = _occurring_stretches(memory, [memory.source.read(token.form) for token in tokens])
    longest = sorted(stretches, key=len, reverse=True)[:_MOST_PARTS]
    brief = replace(request, limit=min(request.limit, 3), examples=min(request.examples, 1))
    parts = [lookup(memory, text[tokens[stretch[0]].start : tokens[stretch[-1]].end], brief) for stretch in longest]
    return tuple(part for part in parts if part.occurrences)


def _occurring_stretches(memory: Memory, query: Sequence[Reading]) -> list[range]:
    """Those that are no piece of a longer one, and have a whole content word at both ends."""

    def can_end_at(end: int) -> bool:
        cuts_a_word = end < len(query) and query[end].traits & Trait.GLUED
        return not cuts_a_word and not query[end - 1].traits & Trait.NO_CONTENT

    stretches = []
    reach = 0
    for start, first in enumerate(query):
        if first.traits & (Trait.NO_CONTENT | Trait.GLUED):
            continue
        counts = memory.counts([reading.key for reading in query[start:]])
        end = start + sum(1 for count in counts if count)
        while end > start and not can_end_at(end):
            end -= 1
        if end > max(start, reach) and end - start < len(query):
            stretches.append(range(start, end))
            reach = end
    return stretches
