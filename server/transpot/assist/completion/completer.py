"""The list of completions: whole matches in an empty target, then predictions, then terms."""

import threading
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, islice

import numpy as np

from transpot.assist.completion import term_offers
from transpot.assist.completion.approved import GlossaryRules
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.prefixes import TypedPrefix, read_prefix
from transpot.assist.completion.search import Node, TreeSearch
from transpot.assist.completion.source_model import MOST_TOKENS, SourceModel
from transpot.assist.matching.match import matches
from transpot.files.documents.segment import EditedEntry
from transpot.index.memory import Memory
from transpot.results import Completion, Example
from transpot.spotting.examples import marked
from transpot.spotting.terms import Term, terms_of
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented

_SOURCES_REMEMBERED = 4
_MATCHES = 2
_LEAST_MATCH = 70
# So many glossary terms, and then so many predictions, come before the source's other terms.
_APPROVED = 2
_PREDICTIONS = 5
# Terms looked up for one request, nearest to the cursor's place in the source first. An empty target
# gets fewer, since its request also reads the source and finds whole matches.
_TERMS = 5
_FIRST_TERMS = 1
# A source term is taken as translated once this much of it is covered.
_DONE = 0.6


class Completer:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, suggest: term_offers.Suggest) -> None:
        self.memory = memory
        self._suggest = suggest
        ngrams = Ngrams(memory.main.target)
        self._for_source = lru_cache(_SOURCES_REMEMBERED)(partial(_SourceCompleter, memory, suggest, ngrams))

    def complete(self, source: str, prefix: str, limit: int, editing: EditedEntry | None = None) -> list[Completion]:
        source = source.strip()
        if not source:
            return _distinct(term_offers.for_typed_term(self.memory, self._suggest, prefix), prefix, limit)
        completer = self._for_source(source)
        with completer.lock:
            whole_matches = () if prefix.strip() else self._matches(source, len(prefix), editing)
            completions = chain(whole_matches, completer.continuations(prefix, limit))
            allowed = (item for item in completions if not completer.rules.forbids(prefix[: item.start], item.text))
            return _distinct(allowed, prefix, limit)

    def _matches(self, source: str, start: int, editing: EditedEntry | None) -> Iterator[Completion]:
        for match in matches(self.memory, source, _MATCHES, _LEAST_MATCH, editing):
            example = Example(match.source, match.target, (), (), match.file, match.line)
            origin = "repaired" if match.repaired else "match"
            yield Completion(match.repaired or match.target, start, origin, example, match)


def _distinct(completions: Iterable[Completion], prefix: str, limit: int) -> list[Completion]:
    """The first that give different targets. No more of them are computed than are needed."""
    if not limit:
        return []
    by_target: dict[str, Completion] = {}
    for completion in completions:
        by_target.setdefault(prefix[: completion.start] + completion.text, completion)
        if len(by_target) == limit:
            break
    return list(by_target.values())


class _SourceCompleter:
    """What is known of one source, kept while its target is typed."""

    def __init__(self, memory: Memory, suggest: term_offers.Suggest, ngrams: Ngrams, source: str) -> None:
        self.lock = threading.Lock()
        self._memory = memory
        self._source = source
        self._model = SourceModel(memory, ngrams, source)
        self.rules = GlossaryRules(memory, source, MOST_TOKENS)
        self._search = TreeSearch(memory, self._model)
        self._translations = cache(partial(term_offers.translations, memory, suggest))

    def continuations(self, prefix: str, limit: int) -> Iterator[Completion]:
        typed = read_prefix(self._model, prefix)
        yield from islice(self._approved(typed), _APPROVED)
        nodes = self._search.best(typed, limit)
        for node in nodes[:_PREDICTIONS]:
            yield self._prediction(node, typed)
        yield from self._term_completions(typed)
        for node in nodes[_PREDICTIONS:]:
            yield self._prediction(node, typed)

    def _approved(self, typed: TypedPrefix) -> Iterator[Completion]:
        """Glossary terms that the typist has begun, or whose turn has come."""
        if not self.rules.hits:
            return
        tokens = self._model.tokens
        covered = self._search.state(typed.words).covered
        open_places = np.flatnonzero((covered < _DONE) & (self._model.traits & Trait.NO_CONTENT == 0))
        last_words = unaccented(typed.text[typed.word_starts[0] :])
        for hit in self.rules.hits:
            is_due = hit.first in open_places[:1]
            may_be_begun = any(unaccented(entry.target[:1]) in last_words for entry in hit.entries)
            if not (is_due or may_be_begun):
                continue
            term = Term(hit.first, hit.last, self._source[tokens[hit.first].start : tokens[hit.last - 1].end])
            for completion in self._offers([term], typed):
                is_begun = completion.start < len(typed.text)
                if completion.origin == "glossary" and (is_due or is_begun):
                    yield completion

    def _prediction(self, node: Node, typed: TypedPrefix) -> Completion:
        words = node.words[len(typed.words) :]
        is_copy = set(words) <= set(self._model.copies.tolist()) and node.text in self._source
        start = len(typed.text) - len(typed.letters)
        return Completion(node.text, start, "source" if is_copy else "prediction", self._example(words))

    def _example(self, words: tuple[int, ...]) -> Example | None:
        """The pair that holds the longest start of these words, with them and their source words marked."""
        near = self._model.near
        tokens = np.flatnonzero(near.words == words[0])
        if not len(tokens):
            return self._example_from_anywhere(words[0])
        length = 1
        for word in words[1:]:
            longer = tokens[near.words.take(tokens + length, mode="clip") == word]
            if not len(longer):
                break
            tokens = longer
            length += 1
        token = tokens[np.argmax(near.likeness[tokens])]
        return marked(self._memory, self._memory.shards[near.shards[token]], int(near.positions[token]), length)

    def _example_from_anywhere(self, word: int) -> Example | None:
        shard = self._memory.main
        suffixes = shard.target.search(self._model.vocabulary.keys(np.array([word])).tolist())
        positions = shard.living_at(shard.target, shard.target.positions(suffixes)[:20])
        return marked(self._memory, shard, int(positions[0]), 1) if len(positions) else None

    def _term_completions(self, typed: TypedPrefix) -> Iterator[Completion]:
        covered = self._search.state(typed.words).covered
        open_terms = [term for term in self._terms if covered[term.first : term.last].mean() < _DONE]
        most = _TERMS if typed.text else _FIRST_TERMS
        listed = {(hit.first, hit.last) for hit in self.rules.hits}
        listed_terms = [term for term in open_terms[most:_TERMS] if (term.first, term.last) in listed]
        return self._offers(open_terms[:most] + listed_terms, typed)

    @cached_property
    def _terms(self) -> list[Term]:
        return terms_of(self._memory, self._source, MOST_TOKENS)

    def _offers(self, terms: list[Term], typed: TypedPrefix) -> Iterator[Completion]:
        """For the terms that have no translation in the prefix yet."""
        written = unaccented(typed.text)
        for term in terms:
            translations = self._translations(term.text)
            if any(unaccented(translation.text) in written for translation in translations):
                continue
            for translation in translations:
                completion = term_offers.offered(translation, typed.text, typed.word_starts, self._source)
                if completion:
                    yield completion
