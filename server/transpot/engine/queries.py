"""Questions to the memory, the glossary and the corpora. Each method checks its arguments and calls the layers below.

What only one job needs is imported in its method, so that a server starts quickly and stays light.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from transpot import reports, results
from transpot.assist import glossary_offers
from transpot.assist.checks import pair_checks
from transpot.assist.matching.match import matches_for
from transpot.base.arguments import check_counts, checked_query, checked_segment, writable
from transpot.base.limits import LISTED
from transpot.base.progress import Listener
from transpot.ceilings import Counts
from transpot.engine.assistants import Assistants
from transpot.errors import TranspotError, one_of
from transpot.index.memory import Memory
from transpot.results import Completions, Concordance, Hover, Lookup, Matches, Sketch, Span
from transpot.segment import Segment
from transpot.settings import METHODS, MethodChoice
from transpot.spotting import occurrences, syntaxes
from transpot.spotting.lookup import Request, lookup, translated
from transpot.spotting.published.by_name import method_for, segmented
from transpot.spotting.terms import term_at

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import IndexedCorpus

_SYNTAXES = {"gap": syntaxes.gapped, "regex": syntaxes.matching}


class Queries:
    """Its methods up to `concordance` are public. The others serve our own front ends."""

    def __init__(self, assistants: Assistants, listener: Listener) -> None:
        self._assistants = assistants
        self._indexes = assistants.indexes
        self._listener = listener

    def lookup(
        self,
        query: str,
        *,
        limit: int = 10,
        examples: int = 3,
        reverse: bool = False,
        context: str = "",
        method: str = "best",
        syntax: str = "literal",
        filter: str = "none",
        merge: bool = True,
        feedback: str = "none",
        segmentation: str = "default",
    ) -> Lookup:
        """How a term was translated, likeliest first."""
        query = checked_query("query", query)
        one_of("syntax", syntax, ["literal", "cql", *_SYNTAXES])
        one_of("method", method, [*METHODS, "worm"])
        choice = None if method == "worm" else MethodChoice(method, filter, merge, feedback, segmentation)
        counts = Counts.of(limit, examples)
        context = checked_segment("context", context)
        if choice is None:
            return counts.noted_in(self._from_worm(query, counts.limit, counts.examples, reverse))
        request = Request(counts.limit, counts.examples, context, method=method_for(choice))
        memory = segmented(self._indexes.memory(reverse), choice)
        if syntax == "literal":
            return counts.noted_in(self._assistants.with_suggestions(lookup(memory, query, request), request, reverse))
        find = self._assistants.sketch_tool.search if syntax == "cql" else _SYNTAXES[syntax]
        return counts.noted_in(translated(find(memory, query), query, request))

    def hover(
        self, text: str, offset: int, *, limit: int = 10, examples: int = 3, reverse: bool = False, method: str = "best"
    ) -> Hover:
        """The look-up of the term at an offset in a sentence. Where there is no word, its query is empty."""
        text = checked_segment("text", text)
        if not 0 <= offset <= len(text):
            raise TranspotError(f"offset: {offset} is outside the text. Give a code point from 0 to {len(text)}.")
        counts = Counts.of(limit, examples)
        request = Request(counts.limit, counts.examples, context=text, method=method_for(MethodChoice(method)))
        memory = self._indexes.memory(reverse)
        spans = term_at(memory, text, offset)
        if spans is None:
            return counts.noted_in(Hover("", 0, False, (), span=(offset, offset)))
        term = text[slice(*spans.term)]
        word = text[slice(*spans.word)]
        of_word = lookup(memory, word, replace(request, examples=0)) if word != term else None
        of_term = self._assistants.with_suggestions(lookup(memory, term, request), request, reverse)
        return counts.noted_in(Hover(**vars(of_term), span=spans.term, word=of_word))

    def match(
        self, segment: str, *, limit: int = 5, min_score: float = 50, key: str = "", reverse: bool = False
    ) -> Matches:
        """The stored pairs whose source is most like a segment. Among equals, one with this `key` comes first."""
        segment = checked_segment("segment", segment)
        counts = Counts.of(limit)
        if not 0 <= min_score <= 100:
            raise TranspotError(f"min_score: {min_score} is not a percentage. Give a number from 0 to 100.")
        asked = Segment(segment, key=checked_segment("key", key))
        result = matches_for(self._indexes.memory(reverse), asked, counts.limit, min_score)
        return counts.noted_in(pair_checks.with_checked_matches(partial(self._assistants.checker, reverse), result))

    def complete(self, source: str, prefix: str = "", *, limit: int = 5, reverse: bool = False) -> Completions:
        """Ways to go on with the translation `prefix`. With no source, translations of the term it ends with."""
        source = checked_segment("source", source)
        prefix = checked_segment("prefix", prefix)
        counts = Counts.of(limit)
        completions = self._assistants.completer(reverse).complete(source, prefix, counts.limit)
        return counts.noted_in(Completions(tuple(completions)))

    def check(self, source: str, target: str, *, reverse: bool = False) -> results.Findings:
        """What is wrong with one translation."""
        source = checked_segment("source", source)
        target = checked_segment("target", target)
        return pair_checks.findings(self._assistants.checker(reverse), source, target)

    def sketch(
        self,
        word: str,
        other: str = "",
        *,
        tag: str = "",
        measure: str = "logdice",
        reverse: bool = False,
        corpus: bool = False,
        files: str = "",
        other_files: str = "",
        limit: int = 6,
        examples: int = 1,
    ) -> Sketch:
        """A word's collocates and similar words. With `other` or `other_files`, how two uses differ."""
        from transpot.tools.sketch.sketching import SketchRequest

        word = checked_query("word", word).strip()
        other = writable(other).strip()
        counts = Counts.of(limit, examples)
        request = SketchRequest(word, other, tag.upper(), measure, files, other_files, counts.limit, counts.examples)
        return counts.noted_in(self._assistants.sketch_tool.sketch(*self._text_to_sketch(reverse, corpus), request))

    def concordance(
        self,
        query: str,
        *,
        sort: str = "text",
        reverse: bool = False,
        corpus: bool = False,
        files: str = "",
        start: int = 0,
        limit: int = 50,
    ) -> Concordance:
        """Keyword-in-context lines for plain words or a CQL query."""
        query = checked_query("query", query)
        check_counts(start=start)
        counts = Counts.of(limit, ceiling=LISTED)
        text = self._text_to_sketch(reverse, corpus)
        return counts.noted_in(self._assistants.sketch_tool.concordance(*text, query, sort, files, start, counts.limit))

    def word_at(self, text: str, offset: int, reverse: bool) -> Span | None:
        spans = term_at(self._indexes.memory(reverse), writable(text), offset)
        return spans.word if spans else None

    def is_target(self, text: str) -> bool:
        """Whether a text's words are more at home on the target side."""
        memory = self._indexes.memory()
        return memory.reversed.familiarity(writable(text)) > memory.familiarity(writable(text))

    def places(self, query: str, reverse: bool) -> list[results.Place]:
        """The occurrences that a look-up examines."""
        return occurrences.places(self._indexes.memory(reverse), writable(query))

    def glossary_offers(self, text: str, span: Span, translation: str, reverse: bool) -> list[str]:
        """What a stretch of a text could be paired with in the glossary."""
        known = self.lookup(" ".join(text[slice(*span)].split()), limit=2, examples=0, reverse=reverse).translations
        return glossary_offers.offers(self._indexes.memory(reverse), writable(text), span, writable(translation), known)

    def segment_terms(self, source: str, reverse: bool) -> list[Hover]:
        return self._assistants.completer(reverse).terms(checked_segment("source", source))

    def term_list(self, document: Path | None, limit: int, inconsistent: bool) -> reports.TermList:
        """The terms of the memory, or those of one document. If `inconsistent`, only those with rival translations."""
        from transpot.documents.sources import source_texts
        from transpot.tools.termbase.extracting import term_list

        memory = self._indexes.memory()
        sentences = source_texts(document, memory.languages, self._listener.warning) if document else None
        counts = Counts.of(limit, ceiling=LISTED)
        return counts.noted_in(term_list(memory, sentences, counts.limit, inconsistent))

    def multiwords(self, document: Path, method: str = "best") -> list[reports.MarkedSentence]:
        """A source text, with the translations of its phrases."""
        from transpot.documents.sources import source_texts
        from transpot.tools.termbase.moses import marked_sentences

        spotter = method_for(MethodChoice(method))
        memory = self._indexes.memory()
        sentences = source_texts(document, memory.languages, self._listener.warning, by_line=True)
        return marked_sentences(memory, sentences, spotter)

    def evaluate_terms(
        self, path: Path, choices: Sequence[MethodChoice], most: int, queries: str = "all"
    ) -> Iterator[reports.MethodScore]:
        """Each method's score on a term list, in this memory. `most` limits the cases, unless it is 0."""
        from transpot.tools.evaluation import comparison, reference_sets

        memory = self._indexes.memory()
        cases = reference_sets.read_terms(path, memory.languages, self._listener.warning)
        return comparison.compared(path, memory, cases, choices, most, queries)

    def _from_worm(self, query: str, limit: int, examples: int, reverse: bool) -> Lookup:
        self._indexes.memory()
        corpora = self._indexes.corpora(reverse)
        if corpora is None:
            raise TranspotError("method: 'worm' needs two indexed corpora. Give --source-corpus and --target-corpus.")
        from transpot.assist.comparable.suggesting import suggestions

        return Lookup(query, 0, False, tuple(suggestions(corpora, query, limit, examples, published=True)))

    def _text_to_sketch(self, reverse: bool, corpus: bool) -> tuple[Memory, "IndexedCorpus | None"]:
        """The corpus stands in for a memory of no pairs."""
        memory = self._indexes.memory(reverse)
        if len(memory) and not corpus:
            return memory, None
        corpora = self._indexes.corpora(reverse)
        if corpora is None or not corpora.source.files:
            option = "--target-corpus" if reverse else "--source-corpus"
            raise TranspotError(f"There is no indexed corpus in {memory.languages.source}. Name one with {option}.")
        return memory, corpora.source
