"""A query's translations, from the memory and the glossary."""

from dataclasses import dataclass, replace

from transpot.index.glossary import Entry
from transpot.index.memory import Memory
from transpot.results import Lookup, Translation
from transpot.spotting import best, merging, occurrences
from transpot.spotting.method import Method, Search
from transpot.spotting.ranking import Ranking
from transpot.text.analyzer import Trait

_MOST_PARTS = 3


@dataclass(frozen=True)
class Request:
    limit: int = 10
    examples: int = 3
    context: str = ""
    # Fewer examined occurrences are quicker, and less sure.
    examined: int = occurrences.MOST_EXAMINED
    method: Method = best.judge


def lookup(memory: Memory, text: str, request: Request) -> Lookup:
    """For a literal query."""
    query = memory.source.readings(text)
    found, total = occurrences.find(memory, query, request.examined) if query else ([], 0)
    terms: dict[int, Entry] = {}
    for entry in memory.glossary.entries(query):
        terms.setdefault(merging.identity_of(memory.target.readings(entry.target)), entry)
    result = translated(Search(memory, query, found, total), text, request, terms)
    return result if found else replace(result, parts=_parts(memory, text, request))


def translated(search: Search, text: str, request: Request, terms: dict[int, Entry]) -> Lookup:
    """Approved terms come first. `terms` go by identity."""
    if not search.found:
        listed = sorted(terms.values(), key=lambda entry: entry.deprecated)[: request.limit]
        return Lookup(text, 0, False, tuple(map(_listed, listed)))
    ranking = Ranking(search, request.method(search), request.context, request.examples)
    order = sorted(dict.fromkeys([*ranking.groups, *terms]), key=lambda n: n not in terms or terms[n].deprecated)
    translations = [
        _listed(terms[n], ranking.translation(n) if n in ranking.groups else None)
        if n in terms
        else ranking.translation(n)
        for n in order[: request.limit]
    ]
    if len(translations) < request.limit and not terms:
        translations += ranking.runners_up(order)[: request.limit - len(translations)]
    return Lookup(text, search.total, search.examined() < search.total, tuple(translations), ranking.unspotted())


def _listed(entry: Entry, attested: Translation | None = None) -> Translation:
    """A glossary's translation, with what the memory has of it."""
    found = replace(attested or Translation(entry.target, 0, 0, "glossary", (), ()), note=entry.note, doubtful=False)
    if entry.deprecated:
        return replace(found, status="deprecated")
    others = tuple(text for text in (found.text, *found.variants) if text.casefold() != entry.target.casefold())
    return replace(found, text=entry.target, score=1.0, origin="glossary", variants=others, status="approved")


def _parts(memory: Memory, text: str, request: Request) -> tuple[Lookup, ...]:
    """The longest stretches of a query that occur, are no piece of a longer one, and have content at both ends."""
    tokens = memory.source.tokens(text)
    query = [memory.source.read(token.form) for token in tokens]
    loose = Trait.FUNCTION | Trait.PUNCTUATION
    stretches, reach = [], 0
    for start, first in enumerate(query):
        if first.traits & (loose | Trait.GLUED):
            continue
        end = start + sum(map(bool, memory.counts([reading.key for reading in query[start:]])))
        while end > start and (query[end - 1].traits & loose or (end < len(query) and query[end].traits & Trait.GLUED)):
            end -= 1
        if end > max(start, reach) and end - start < len(query):
            stretches.append((start, reach := end))
    longest = sorted(stretches, key=lambda stretch: stretch[0] - stretch[1])[:_MOST_PARTS]
    brief = replace(request, limit=min(request.limit, 3), examples=min(request.examples, 1))
    parts = (lookup(memory, text[tokens[start].start : tokens[end - 1].end], brief) for start, end in longest)
    return tuple(part for part in parts if part.occurrences)
