"""A word's sketch, or the difference of two."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from transpot.errors import TranspotError
from transpot.results import Collocate, Relation, Similar, Sketch
from transpot.tools.sketch import collocations, grammar, taggers
from transpot.tools.sketch.grammar import BY_POSITION, Grammar
from transpot.tools.sketch.relations import Relations
from transpot.tools.sketch.tagged_text import TaggedText

MEASURES = ("logdice", "mi")
# Of the relations that a preposition names, only the largest few are shown.
_PREPOSITIONAL = 3
# Where a relation has this many instances, a collocate that occurs once is chance.
_AMPLE = 30


@dataclass(frozen=True)
class SketchRequest:
    word: str
    other: str
    tag: str
    measure: str
    files: str
    other_files: str
    limit: int
    examples: int


@dataclass(frozen=True)
class _Use:
    """One item in one set of files."""

    relations: Relations
    item: int
    measure: str

    def collocates(self) -> dict[str, dict[tuple[str, str], int]]:
        """By relation and collocate: the triple."""
        found: dict[str, dict[tuple[str, str], int]] = {}
        table = self.relations
        triples = self.relations.triples(self.item)
        rows = (values[triples.start : triples.stop].tolist() for values in (table.relation, table.collocate))
        for triple, relation, collocate in zip(triples, *rows, strict=True):
            found.setdefault(table.names[relation], {})[table.described(collocate)] = triple
        return found

    def figures(self, triple: int | None) -> tuple[int, float]:
        if triple is None:
            return 0, 0.0
        return int(self.relations.counts[triple]), round(float(self.relations.saliences[self.measure][triple]), 2)


class Sketcher:
    """Serves one `TaggedText`."""

    def __init__(self, tagged_text: TaggedText) -> None:
        self.tagged_text = tagged_text
        self._relations = lru_cache(3)(lambda rules, files: Relations(tagged_text, rules, tagged_text.chosen(files)))

    def sketch(self, request: SketchRequest) -> Sketch:
        tagged_text = self.tagged_text
        is_tagged = any(shard.tagged.is_tagged for shard in tagged_text.shards)
        rules = grammar.for_language(tagged_text.language, tagged_text.root, is_tagged)
        note = ""
        if rules.name == BY_POSITION:
            remedy = (
                f"Write one as transpot-{tagged_text.language}.grammar."
                if is_tagged
                else taggers.remedy(tagged_text.language)
            )
            missing = "grammar" if is_tagged else "tagger"
            note = f"Collocates go by position, since there is no {missing} for {tagged_text.language}. {remedy}"
        use = self._use(rules, request.word, request.tag, request.files, request.measure)
        if use is None:
            return Sketch(request.word, request.tag, 0, (), note=note)
        table = use.relations
        result = Sketch(*table.described(use.item), int(table.frequencies[use.item]), (), note=note)
        if not (request.other or request.other_files):
            similar = (
                Similar(table.described(n)[0], round(score, 3), int(table.frequencies[n]))
                for n, score in table.similar(use.item, request.limit)
            )
            return replace(result, relations=tuple(self._compared(use, None, request)), similar=tuple(similar))
        word = request.other or result.word
        files = request.other_files or request.files
        other = self._use(rules, word, result.tag, files, request.measure) or self._use(
            rules, word, "", files, request.measure
        )
        if other is None:
            where = f" in {files}" if files else ""
            raise TranspotError(f"'{word[:80]}' does not occur{where}, so there is nothing to compare with.")
        name, _ = other.relations.described(other.item)
        if request.other_files:
            name += f" in {request.other_files}"
        count = int(other.relations.frequencies[other.item])
        return replace(result, relations=tuple(self._compared(use, other, request)), other=name, other_count=count)

    def _use(self, rules: Grammar, word: str, tag: str, files: str, measure: str) -> _Use | None:
        """Of a word that is a lemma, or else of the lemmas that it is a form of, the most frequent item."""
        table = self._relations(rules, files)
        spellings = (word, word.lower(), word.title())
        lemmas = list(spellings)
        for shard, own in zip(self.tagged_text.shards, table.items, strict=True):
            numbers = [n for n, name in enumerate(shard.tagged.names["word"]) if name in spellings]
            forms = own[np.isin(shard.tagged.words, numbers)]
            if len(forms):
                lemma, _ = table.described(np.bincount(forms).argmax().item())
                lemmas.append(lemma)
        possible = [table.item(lemma, tag) for lemma in lemmas]
        items = [item for item in possible if item is not None]
        exact = [
            item
            for item in items
            if table.described(item)[0] == word and table.frequencies[item] * 20 > table.frequencies[items].max()
        ]
        return _Use(table, max(exact or items, key=table.frequencies.__getitem__), measure) if items else None

    def _compared(self, use: _Use, other: _Use | None, request: SketchRequest) -> Iterator[Relation]:
        """In a difference, the collocates of both are ordered from the word's own to the other's own."""
        uses = [use, other] if other else [use]
        found = [own.collocates() for own in uses]
        totals = {
            name: sum(
                int(own.relations.counts[list(some[name].values())].sum())
                for own, some in zip(uses, found, strict=True)
                if name in some
            )
            for name in sorted(
                {name for some in found for name in some},
                key=lambda name: ("“" in name, use.relations.names.index(name) if name in use.relations.names else 0),
            )
        }
        dropped = sorted((name for name in totals if "“" in name), key=lambda name: -totals[name])[_PREPOSITIONAL:]
        for name in (name for name in totals if name not in dropped):
            chosen: dict[tuple[str, str], Collocate] = {}
            for own, some in zip(uses, found, strict=True):
                figures = {key: own.figures(triple) for key, triple in some.get(name, {}).items()}
                usable = [key for key in figures if figures[key][0] > (totals[name] >= _AMPLE)]
                for key in sorted(usable, key=lambda key: (-figures[key][1], -figures[key][0], key))[: request.limit]:
                    if key not in chosen:
                        table = own.relations
                        triple = some[name][key]
                        instances = table.instances[:, table.bounds[triple] : table.bounds[triple + 1]].T
                        both = [
                            one.figures(theirs.get(name, {}).get(key)) for one, theirs in zip(uses, found, strict=True)
                        ]
                        count, salience = both[1] if other else (None, None)
                        phrase, translation, examples = collocations.described(
                            self.tagged_text, instances, request.examples
                        )
                        chosen[key] = Collocate(key[0], *both[0], phrase, translation, examples, count, salience)
            if chosen:
                yield Relation(
                    name,
                    totals[name],
                    tuple(sorted(chosen.values(), key=lambda c: (c.other_salience or 0) - c.salience)),
                )
