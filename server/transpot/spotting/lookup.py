"""A query's ranked translations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.arrays import Array, offsets
from transpot.index.glossary import Entry
from transpot.index.memory import Memory
from transpot.results import Example, Lookup, Translation
from transpot.spotting import best, examples, merging, occurrences
from transpot.spotting.examples import Row
from transpot.spotting.merging import Wording
from transpot.spotting.spots import Spots
from transpot.text.analyzer import Reading, Trait

# What an inflected occurrence counts beside an exact one.
_INFLECTED = 0.25
# How many times more an occurrence counts if its sentence is the context itself.
_CONTEXT_GAIN = 30
_CONTEXT_TOKENS = 300
_MOST_VARIANTS = 10
_MOST_PARTS = 3


@dataclass(frozen=True)
class Request:
    limit: int = 10
    examples: int = 3
    context: str = ""
    # Fewer examined occurrences are quicker, and less sure.
    examined: int = occurrences.MOST_EXAMINED


def lookup(memory: Memory, text: str, request: Request) -> Lookup:
    query = memory.source.readings(text)
    found, total = occurrences.find(memory, query, request.examined) if query else ([], 0)
    terms = {merging.identity_of(memory.target.readings(e.target)): e for e in reversed(memory.glossary.entries(query))}
    if not found:
        listed = sorted(reversed(terms.values()), key=lambda entry: entry.deprecated)[: request.limit]
        return Lookup(text, 0, False, tuple(map(_listed, listed)), parts=_parts(memory, text, request))
    examined = sum(map(len, found))
    ranking = _Ranking(memory, query, [best.spot(some, total * len(some) // examined) for some in found], request)
    return Lookup(
        text, total, examined < total, ranking.translations(dict(reversed(terms.items()))), ranking.unspotted()
    )


def _listed(entry: Entry, attested: Translation | None = None) -> Translation:
    """A glossary's translation, with what the memory has of it."""
    found = attested or Translation(entry.target, 0, 0, "glossary", (), ())
    if entry.deprecated:
        return replace(found, status="deprecated", note=entry.note)
    others = tuple(text for text in (found.text, *found.variants) if text.casefold() != entry.target.casefold())
    return replace(
        found, text=entry.target, score=1.0, origin="glossary", variants=others, status="approved", note=entry.note
    )


class _Ranking:
    """The spots of all parts, end to end, and their groups."""

    def __init__(self, memory: Memory, query: Sequence[Reading], spots: Sequence[Spots], request: Request) -> None:
        self._memory, self._query, self._spots, self._request = memory, query, spots, request
        self._bounds = offsets(np.array([len(some.occurrences) for some in spots]))
        cores = [merging.cores(some, query) for some in spots]
        self._texts = [text for some in cores for text in some.text]
        self._traits = np.concatenate([some.traits for some in cores])
        self._initial = np.concatenate([some.initial for some in cores])
        self._identities, self._groups = np.unique(np.concatenate([c.identity for c in cores]), return_inverse=True)

        context = [reading.key for reading in memory.source.readings(request.context)[:_CONTEXT_TOKENS]]
        closeness = [examples.closeness_to(context, some.occurrences) if context else 0.0 for some in spots]
        self._merit = np.concatenate([examples.merit(*both) for both in zip(spots, closeness, strict=True)])
        self._say = np.concatenate(
            [
                np.where(some.occurrences.exact, 1, _INFLECTED) * (1 + _CONTEXT_GAIN * close**2)
                for some, close in zip(spots, closeness, strict=True)
            ]
        )
        self._weights = self._say * np.concatenate([some.confidence for some in spots])
        self._for_wording = self._weights * np.where(
            np.concatenate([s.occurrences.exact for s in spots]), 1, _INFLECTED
        )

    def translations(self, terms: dict[int, Entry]) -> tuple[Translation, ...]:
        """Approved terms come first. `terms` go by identity."""
        weights = np.bincount(self._groups, self._weights)
        ranked = np.argsort(-weights, kind="stable")
        groups = dict(zip(self._identities[ranked].tolist(), ranked.tolist(), strict=True))
        groups.pop(0, None)
        order = sorted(dict.fromkeys([*groups, *terms]), key=lambda n: n not in terms or terms[n].deprecated)
        result = []
        for identity in order[: self._request.limit]:
            group = groups.get(identity)
            attested = None if group is None else self._translation(group, weights[group] / self._say.sum())
            result.append(_listed(terms[identity], attested) if identity in terms else attested)
        return tuple(filter(None, result))

    def unspotted(self) -> tuple[Example, ...]:
        return self._examples(np.flatnonzero(self._groups == 0)) if self._identities[0] == 0 else ()

    def _translation(self, group: int, score: float) -> Translation:
        members = np.flatnonzero(self._groups == group)
        sums: dict[tuple[str, int, bool], float] = {}
        columns = (values[members].tolist() for values in (self._traits, self._initial, self._for_wording))
        for member, traits, initial, weight in zip(members.tolist(), *columns, strict=True):
            key = self._texts[member], traits, initial
            sums[key] = sums.get(key, 0) + weight
        wordings = {Wording(*key): weight for key, weight in sums.items()}
        text, *variants = merging.variants(wordings, self._query, self._memory.target)[: 1 + _MOST_VARIANTS]
        return Translation(
            text, len(members), round(float(score), 3), "memory", tuple(variants), self._examples(members)
        )

    def _examples(self, members: Array) -> tuple[Example, ...]:
        if not (most := self._request.examples):
            return ()
        members = members[np.argsort(-self._merit[members], kind="stable")][: most + examples.VARIED]
        parts = self._bounds.searchsorted(members, "right") - 1
        numbers = members - self._bounds[parts]
        rows = [Row(self._spots[part], n) for part, n in zip(parts.tolist(), numbers.tolist(), strict=True)]
        return tuple(examples.example(self._memory, row) for row in examples.varied(rows, most))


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
