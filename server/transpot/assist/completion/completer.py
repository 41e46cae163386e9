"""The list of completions: whole matches in an empty target, then predictions, then terms."""

import threading
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, islice

import numpy as np

from transpot.assist.completion import term_offers
from transpot.assist.completion.approved import Rules
from transpot.assist.completion.next_word import MOST_TOKENS, Model
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.search import Node, Search, TypedPrefix
from transpot.assist.matching.match import matches
from transpot.files.documents.segment import EditedEntry
from transpot.index.memory import Memory
from transpot.results import Completion, Example
from transpot.spotting.examples import marked
from transpot.spotting.terms import Term, terms_of
from transpot.text.analyzer import Trait
from transpot.text.folding import unaccented
from transpot.text.tokens import APOSTROPHES, HYPHENS

_SOURCES_REMEMBERED = 4
_MATCHES, _LEAST_MATCH = 2, 70
_APPROVED, _PREDICTIONS = 2, 5
# Terms looked up for one request, nearest to the cursor's place in the source first. An empty target
# gets fewer, since its request also reads the source and finds whole matches.
_TERMS, _FIRST_TERMS = 5, 1
# A source term is taken as translated once this much of it is covered.
_DONE = 0.6
# Of a longer prefix, only the end is read.
_PREFIX_CHARACTERS = 3000


class Completer:
    """Serves one `Memory`."""

    def __init__(self, memory: Memory, suggest: term_offers.Suggest) -> None:
        self.memory, self._suggest = memory, suggest
        self._segment = lru_cache(_SOURCES_REMEMBERED)(partial(_Segment, memory, suggest, Ngrams(memory.main.target)))

    def complete(self, source: str, prefix: str, limit: int, editing: EditedEntry | None = None) -> list[Completion]:
        if not (source := source.strip()):
            return _distinct(term_offers.for_typed_term(self.memory, self._suggest, prefix), prefix, limit)
        segment = self._segment(source)
        with segment.lock:
            whole = () if prefix.strip() else self._matches(source, len(prefix), editing)
            every = chain(whole, segment.continuations(prefix, limit))
            return _distinct((c for c in every if not segment.rules.forbids(prefix[: c.start], c.text)), prefix, limit)

    def _matches(self, source: str, start: int, editing: EditedEntry | None) -> Iterator[Completion]:
        for match in matches(self.memory, source, _MATCHES, _LEAST_MATCH, editing):
            example = Example(match.source, match.target, (), (), match.file, match.line)
            yield Completion(
                match.repaired or match.target, start, "repaired" if match.repaired else "match", example, match
            )


def _distinct(completions: Iterator[Completion], prefix: str, limit: int) -> list[Completion]:
    """The first that give different targets. No more of them are computed than are needed."""
    result: dict[str, Completion] = {}
    while len(result) < limit and (completion := next(completions, None)):
        result.setdefault(prefix[: completion.start] + completion.text, completion)
    return list(result.values())


class _Segment:
    """What is known of one source, kept while its target is typed."""

    def __init__(self, memory: Memory, suggest: term_offers.Suggest, ngrams: Ngrams, source: str) -> None:
        self.lock = threading.Lock()
        self._memory, self._source = memory, source
        self._model = Model(memory, ngrams, source)
        self.rules = Rules(memory, source, MOST_TOKENS)
        self._search = Search(memory, self._model)
        self._translations = cache(partial(term_offers.translations, memory, suggest))

    def continuations(self, prefix: str, limit: int) -> Iterator[Completion]:
        typed, starts = self._typed(prefix)
        yield from islice(self._approved(prefix, typed, starts), _APPROVED)
        nodes = self._search.best(typed, limit)
        predictions = (self._prediction(node, typed, len(prefix) - len(typed.letters)) for node in nodes)
        yield from (completion for _, completion in zip(range(_PREDICTIONS), predictions, strict=False))
        yield from self._term_completions(prefix, typed, starts)
        yield from predictions

    def _typed(self, prefix: str) -> tuple[TypedPrefix, list[int]]:
        """The prefix as words, and where its last words start."""
        origin = max(0, len(prefix) - _PREFIX_CHARACTERS)
        tokens = self._memory.target.tokens(prefix[origin:])
        if prefix[-1:] and prefix[-1] in APOSTROPHES:
            # An elided word takes its apostrophe only before a letter.
            *elided, letter = self._memory.target.tokens(prefix[origin:] + "a")
            tokens = elided if letter.text == "a" else tokens
        starts = [origin + token.start for token in tokens]
        finished = len(tokens)
        if tokens and origin + tokens[-1].end == len(prefix):
            finished -= 1
            # Half a placeholder is cut into other tokens than a whole one.
            literals = [
                t.text
                for t, traits in zip(self._model.tokens, self._model.traits, strict=False)
                if traits & Trait.LITERAL
            ]
            for n in range(max(0, len(tokens) - 5), len(tokens) - 1):
                if any(text.startswith(prefix[starts[n] :]) for text in literals):
                    finished = min(finished, n)
            if tokens[-1].form in HYPHENS and finished and tokens[-2].text[-1].isalpha():
                starts[-1] += 1
        else:
            starts.append(len(prefix))
        lead = prefix[origin + tokens[finished - 1].end : starts[finished]] if finished else ""
        words = tuple(self._model.vocabulary.number(token.form) for token in tokens[:finished])
        return TypedPrefix(words, lead, prefix[starts[finished] :]), starts[max(0, finished - 4) : finished + 1]

    def _prediction(self, node: Node, typed: TypedPrefix, start: int) -> Completion:
        model, words = self._model, node.words[len(typed.words) :]
        copied = set(words) <= set(model.copies.tolist()) and node.text in self._source
        return Completion(node.text, start, "source" if copied else "prediction", self._example(words))

    def _example(self, words: tuple[int, ...]) -> Example | None:
        """The pair that holds the longest start of these words, with them and their source words marked."""
        near, side = self._model.near, self._model.vocabulary.side
        found, length = np.flatnonzero(near.words == words[0]), 1
        while length < len(words) and len(
            longer := found[near.words.take(found + length, mode="clip") == words[length]]
        ):
            found, length = longer, length + 1
        if len(found):
            token = found[np.argmax(near.likeness[found])]
            return marked(self._memory, self._memory.shards[near.shards[token]], int(near.positions[token]), length)
        stretch = side.search(self._model.vocabulary.keys(np.array(words[:1])).tolist())
        positions = self._memory.main.living_at(side, side.suffixes[stretch.start : stretch.stop][:20])
        return marked(self._memory, self._memory.main, int(positions[0]), 1) if len(positions) else None

    @cached_property
    def _terms(self) -> list[Term]:
        return terms_of(self._memory, self._source, MOST_TOKENS)

    def _approved(self, prefix: str, typed: TypedPrefix, starts: list[int]) -> Iterator[Completion]:
        """Glossary terms that the typist has begun, or whose turn has come."""
        if not self.rules.hits:
            return
        tokens, covered = self._model.tokens, self._search.state(typed.words).covered
        waiting = np.flatnonzero((covered < _DONE) & (self._model.traits & (Trait.FUNCTION | Trait.PUNCTUATION) == 0))
        for hit in self.rules.hits:
            term = Term(hit.first, hit.last, self._source[tokens[hit.first].start : tokens[hit.last - 1].end])
            if (
                any(unaccented(entry.target[:1]) in unaccented(prefix[starts[0] :]) for entry in hit.entries)
                or hit.first in waiting[:1]
            ):
                found = (c for c in self._offers([term], prefix, starts) if c.origin == "glossary")
                yield from (c for c in found if c.start < len(prefix) or hit.first in waiting[:1])

    def _term_completions(self, prefix: str, typed: TypedPrefix, starts: list[int]) -> Iterator[Completion]:
        covered = self._search.state(typed.words).covered
        waiting = [term for term in self._terms if covered[term.first : term.last].mean() < _DONE]
        listed, most = {(hit.first, hit.last) for hit in self.rules.hits}, _TERMS if prefix else _FIRST_TERMS
        wanted = waiting[:most] + [term for term in waiting[most:_TERMS] if (term.first, term.last) in listed]
        return self._offers(wanted, prefix, starts)

    def _offers(self, wanted: list[Term], prefix: str, starts: list[int]) -> Iterator[Completion]:
        written = unaccented(prefix)
        for term in wanted:
            translations = self._translations(term.text)
            if not any(unaccented(translation.text) in written for translation in translations):
                found = (term_offers.offered(translation, prefix, starts, self._source) for translation in translations)
                yield from filter(None, found)
