"""A word's sketch, or the difference of two."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array, evenly
from transpot.errors import TranspotError
from transpot.results import Collocate, Example, Relation, Similar, Sketch
from transpot.spotting.lookup import Request, translated
from transpot.spotting.syntaxes import of_stretches
from transpot.text.analyzer import Trait
from transpot.tools.sketch import grammar, taggers
from transpot.tools.sketch.concordance import located
from transpot.tools.sketch.grammar import BY_POSITION, Grammar
from transpot.tools.sketch.relations import Relations
from transpot.tools.sketch.tagged_text import TaggedText

# A lemma and its tag.
Item: TypeAlias = tuple[str, str]

MEASURES = ("logdice", "mi")
# Of the relations that a preposition names, only the largest few are shown.
_PREPOSITIONAL = 3
# Where a relation has this many instances, a collocate that occurs once is chance.
_AMPLE = 30

# Of a collocation, so many instances are read for its phrase, and so many in each shard are spotted.
_READ = 200
_SPOTTED = 12
_SURE = 0.6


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

    @cached_property
    def triples(self) -> dict[str, dict[Item, int]]:
        """By relation and collocate."""
        table = self.relations
        by_relation: dict[str, dict[Item, int]] = {}
        for triple in table.triples(self.item):
            name = table.names[table.relation[triple]]
            by_relation.setdefault(name, {})[table.described(int(table.collocate[triple]))] = triple
        return by_relation

    def figures(self, relation: str, collocate: Item) -> tuple[int, float]:
        """Its count and its salience."""
        triple = self.triples.get(relation, {}).get(collocate)
        if triple is None:
            return 0, 0.0
        return int(self.relations.counts[triple]), round(float(self.relations.saliences[self.measure][triple]), 2)

    def most_salient(self, relation: str, least_count: int) -> list[Item]:
        ranked = []
        for collocate in self.triples.get(relation, {}):
            count, salience = self.figures(relation, collocate)
            if count >= least_count:
                ranked.append((-salience, -count, collocate))
        return [collocate for _, _, collocate in sorted(ranked)]

    def instances(self, relation: str, collocate: Item) -> Array:
        triple = self.triples[relation][collocate]
        start, end = self.relations.bounds[triple : triple + 2]
        return self.relations.instances[:, start:end].T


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
        for shard, shard_items in zip(self.tagged_text.shards, table.items, strict=True):
            numbers = [n for n, name in enumerate(shard.tagged.names["word"]) if name in spellings]
            forms = shard_items[np.isin(shard.tagged.words, numbers)]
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
        for name, total in _shown_relations(uses).items():
            least = 2 if total >= _AMPLE else 1
            chosen: dict[Item, Collocate] = {}
            for owner in uses:
                for item in owner.most_salient(name, least)[: request.limit]:
                    if item in chosen:
                        continue
                    instances = owner.instances(name, item)
                    phrase, translation, examples = _collocation(self.tagged_text, instances, request.examples)
                    count, salience = use.figures(name, item)
                    other_count, other_salience = other.figures(name, item) if other else (None, None)
                    chosen[item] = Collocate(
                        item[0], count, salience, phrase, translation, examples, other_count, other_salience
                    )
            ordered = sorted(
                chosen.values(), key=lambda collocate: (collocate.other_salience or 0) - collocate.salience
            )
            if ordered:
                yield Relation(name, total, tuple(ordered))


def _shown_relations(uses: Sequence[_Use]) -> dict[str, int]:
    """Each with its number of instances, in the grammar's order. Those that a preposition names come last."""
    totals: Counter[str] = Counter()
    for use in uses:
        for name, triples in use.triples.items():
            totals[name] += int(use.relations.counts[list(triples.values())].sum())
    known = uses[0].relations.names
    names = sorted(totals, key=lambda name: ("“" in name, known.index(name) if name in known else 0))
    prepositional = sorted((name for name in names if "“" in name), key=lambda name: -totals[name])
    return {name: totals[name] for name in names if name not in prepositional[_PREPOSITIONAL:]}


def _collocation(tagged_text: TaggedText, instances: Array, most: int) -> tuple[str, str | None, tuple[Example, ...]]:
    """Tells how a collocation is written and translated: its usual phrase, its translation, and examples.

    Each row of `instances` is a shard and two places.
    """
    instances = evenly(instances, _READ)
    rows = np.column_stack([instances[:, 0], instances[:, 1:].min(1), instances[:, 1:].max(1) + 1])
    by_shard = [rows[rows[:, 0] == n, 1:] for n in range(len(tagged_text.shards))]
    tokens = [
        shard.tagged.tokens[places].astype(np.int64) for shard, places in zip(tagged_text.shards, by_shard, strict=True)
    ]
    texts = [
        [text.strip() for text in shard.tagged.side.stretches(in_shard[:, 0], in_shard[:, 1] - in_shard[:, 0])]
        if len(in_shard)
        else []
        for shard, in_shard in zip(tagged_text.shards, tokens, strict=True)
    ]
    counts = Counter(text.lower() for in_shard in texts for text in in_shard)
    usual = max(counts, key=lambda text: (counts[text], -len(text)))
    phrase = max((text for in_shard in texts for text in in_shard if text.lower() == usual), key=str.islower)
    same = [np.array([text.lower() == usual for text in in_shard], bool) for in_shard in texts]
    translation = None
    examples: list[Example] = []
    if tagged_text.memory:
        search = of_stretches(
            tagged_text.memory, [evenly(in_shard[kept], _SPOTTED) for in_shard, kept in zip(tokens, same, strict=True)]
        )
        for candidate in translated(search, phrase, Request(3, most, as_written=True)).translations:
            # One word is mostly half of the translation, unless it is a compound that nearly all pairs have.
            words = [r for r in tagged_text.memory.target.readings(candidate.text) if not r.traits & Trait.FUNCTION]
            if candidate.count and (
                len(words) > 1 or (candidate.score > _SURE and len(candidate.text) > 0.7 * len(phrase))
            ):
                translation = candidate.text
                examples = list(candidate.examples)
                break
    for n, shard in enumerate(tagged_text.shards):
        for first, last in by_shard[n][np.argsort(same[n] == bool(examples), kind="stable")][
            : most - len(examples)
        ].tolist():
            sentence, span = located(shard, first, last)
            example = Example(shard.tagged.side.text(sentence), "", (span,), (), *shard.place(sentence))
            if not any(example.source == shown.source for shown in examples):
                examples.append(
                    replace(example, target=tagged_text.memory.shards[n].target.text(sentence))
                    if tagged_text.memory
                    else example
                )
    return phrase, translation, tuple(examples)
