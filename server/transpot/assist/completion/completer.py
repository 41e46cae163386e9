"""The list of completions: matches, the glossary's terms, predictions, and other terms that the typist has begun."""

import threading
from collections.abc import Iterator, Mapping
from functools import cache, cached_property, lru_cache, partial
from itertools import islice

import numpy as np

from transpot.assist.completion import term_offers
from transpot.assist.completion.match_offers import MatchOffers
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.passed_over import TypingHistory, discount
from transpot.assist.completion.prefixes import TypedPrefix, read_prefix
from transpot.assist.completion.provenance import example_of
from transpot.assist.completion.row_list import RowList
from transpot.assist.completion.search import WORTH_READING, Node, TreeSearch, choose
from transpot.assist.completion.source_model import SourceModel
from transpot.assist.matching.match import Matcher
from transpot.assist.matching.own_pairs import OwnPairs, own_pairs
from transpot.assist.segment_terms import segment_terms
from transpot.base.limits import SOURCE_TOKENS
from transpot.index.memory import Memory
from transpot.results import Completion, Translation
from transpot.segment import Segment
from transpot.spotting.terms import Term, terms_of
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented
from transpot.text.tokens import is_unspaced

_SOURCES_REMEMBERED = 4
# A match below 100% is still shown when it has been passed over so many times.
_PATIENCE = 2
# So many glossary terms come before the predictions.
_APPROVED = 2
# Terms looked up for one request, nearest to the cursor's place in the source first.
_TERMS = 5
# A source term is taken as translated once this much of it is covered.
_DONE = 0.6
# The share of a translation's score that is the probability of its row: with one letter of it typed, and with more.
_BEGUN = (0.2, 0.5)


class Completer:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, suggest: term_offers.Suggest) -> None:
        self.memory = memory
        self._suggest = suggest
        ngrams = Ngrams(memory.main)
        self._own_pairs = lru_cache(_SOURCES_REMEMBERED)(partial(own_pairs, memory))
        self._for_source = lru_cache(_SOURCES_REMEMBERED)(partial(_SourceCompleter, memory, suggest, ngrams))
        # An editor asks for these after each key.
        self.terms = lru_cache(_SOURCES_REMEMBERED)(partial(segment_terms, memory, suggest=suggest))

    def complete(self, source: str, prefix: str, limit: int, editing: Segment | None = None) -> list[Completion]:
        """In an entry being edited, rows that the typist has passed over give way to others."""
        rows = RowList(self.memory.target, prefix, limit)
        if not source.strip():
            for completion in term_offers.for_typed_term(self.memory, self._suggest, prefix):
                rows.add(completion)
            return rows.rows
        if editing is None:
            completer = self._for_source(Segment(source), frozenset())
        else:
            editing = editing.untranslated()._replace(file=editing.file, line=editing.line, drift=editing.drift)
            completer = self._for_source(editing.untranslated(), self._own_pairs(editing))
        with completer.lock:
            history = completer.history if editing else TypingHistory()
            completer.fill(rows, prefix, history.passed_over(prefix))
            history.show(rows.rows)
        return rows.rows


class _SourceCompleter:
    """What is known of one source, kept while its target is typed."""

    def __init__(
        self, memory: Memory, suggest: term_offers.Suggest, ngrams: Ngrams, original: Segment, own: OwnPairs
    ) -> None:
        self.lock = threading.Lock()
        self.history = TypingHistory()
        self._memory = memory.without(own)
        self._source = original.source.strip()
        matcher = Matcher(self._memory, original)
        self._rules = matcher.rules
        self._matches = MatchOffers(matcher, original.source, memory.languages.target)
        ngrams = ngrams if self._memory.main is memory.main else Ngrams(self._memory.main)
        self._model = SourceModel(self._memory, ngrams, self._source)
        self._search = TreeSearch(self._memory, self._model)
        self._translations = cache(partial(term_offers.translations, self._memory, suggest))

    def fill(self, rows: RowList, prefix: str, passed_over: Mapping[str, int]) -> None:
        for completion in self._matches.after(prefix):
            is_exact = completion.match is not None and completion.match.score == 100
            if is_exact or passed_over.get(prefix[: completion.start] + completion.text, 0) <= _PATIENCE:
                rows.add(completion)
        typed = read_prefix(self._model, prefix)
        for completion in islice(self._approved(typed), _APPROVED):
            rows.add(completion)
        start = len(prefix) - len(typed.letters)

        def is_wanted(node: Node) -> bool:
            # A character of a script without spaces takes several keys.
            is_quicker = len(node.text) - len(typed.letters) > len(rows.rows) or is_unspaced(node.text[-1])
            return is_quicker and rows.takes(start, node.text) and not self._rules.forbids(prefix[:start], node.text)

        if rows.room():
            for node in choose(
                self._search.nodes(typed, passed_over), len(typed.letters), is_wanted, len(rows.rows) + 1
            ):
                rows.add(self._prediction(node, typed))
        if rows.room():
            for completion in self._term_completions(typed, passed_over):
                rows.add(completion)

    def _approved(self, typed: TypedPrefix) -> Iterator[Completion]:
        """Glossary terms that the typist has begun, or whose turn has come. An empty target shows the first ones."""
        tokens = self._model.tokens
        last_words = unaccented(typed.text[typed.word_starts[0] :])
        for hit in self._rules.hits:
            is_due = not typed.text.strip() or self._is_due(hit.first, typed)
            may_be_begun = any(unaccented(entry.target[:1]) in last_words for entry in hit.entries)
            if not (is_due or may_be_begun):
                continue
            term = Term(hit.first, hit.last, self._source[tokens[hit.first].start : tokens[hit.last - 1].end])
            for _, completion in self._offers(term, typed):
                is_begun = completion.start < len(typed.text)
                if completion.origin == "glossary" and (is_due or is_begun):
                    yield completion

    def _is_due(self, place: int, typed: TypedPrefix) -> bool:
        """Whether a source word is the first that is not translated yet."""
        covered = self._search.state(typed.words).covered
        return place in np.flatnonzero((covered < _DONE) & (self._model.traits & Trait.NO_CONTENT == 0))[:1]

    def _prediction(self, node: Node, typed: TypedPrefix) -> Completion:
        words = node.words[len(typed.words) :]
        is_copy = set(words) <= set(self._model.copies.tolist()) and node.text in self._source
        start = len(typed.text) - len(typed.letters)
        example = example_of(self._memory, self._model, words, node.text)
        is_composed = not (is_copy or (example and node.text in example.target))
        return Completion(node.text, start, "source" if is_copy else "prediction", example, composed=is_composed)

    def _term_completions(self, typed: TypedPrefix, passed_over: Mapping[str, int]) -> Iterator[Completion]:
        """Where the memory is silent, what the corpora suggest is shown also when its turn has come."""
        covered = self._search.state(typed.words).covered
        open_terms = [term for term in self._terms if covered[term.first : term.last].mean() < _DONE]
        for term in open_terms[: _TERMS if typed.letters else 1]:
            for translation, completion in self._offers(term, typed):
                letters = len(typed.text) - completion.start
                if completion.origin == "comparable":
                    probability = _BEGUN[-1] if letters or self._is_due(term.first, typed) else 0
                else:
                    probability = translation.score * _BEGUN[min(letters, len(_BEGUN)) - 1] if letters else 0
                times = passed_over.get(typed.text[: completion.start] + completion.text, 0)
                if probability * discount(times, probability) >= WORTH_READING:
                    yield completion

    @cached_property
    def _terms(self) -> list[Term]:
        return terms_of(self._memory, self._source, SOURCE_TOKENS)

    def _offers(self, term: Term, typed: TypedPrefix) -> Iterator[tuple[Translation, Completion]]:
        """None if the prefix has a translation of the term already."""
        written = unaccented(typed.text)
        translations = self._translations(term.text)
        if any(unaccented(translation.text) in written for translation in translations):
            return
        for translation in translations:
            completion = term_offers.offered(translation, typed.text, typed.word_starts, self._source)
            if completion and not self._rules.forbids(typed.text[: completion.start], completion.text):
                yield translation, completion
