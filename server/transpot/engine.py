"""The Python API, and the one door of the front ends. Each method checks its arguments and calls the layers below.

What only one job needs is imported in its method, so that a server starts quickly and stays light.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from transpot import reports, results
from transpot.assist import glossary_offers
from transpot.assist.checks import document_checks, pair_checks, silencing
from transpot.assist.checks.checker import Checker
from transpot.assist.completion.completer import Completer
from transpot.assist.matching.match import matches_for
from transpot.base.arguments import check_counts, checked_query, checked_segment, writable
from transpot.base.limits import LISTED
from transpot.base.progress import Listener
from transpot.ceilings import Counts
from transpot.errors import TranspotError, one_of
from transpot.files.discovery.reading import read_pairs
from transpot.files.discovery.surveying import survey
from transpot.files.documents.document import Document
from transpot.files.documents.segment import EditedEntry, Original
from transpot.files.exports.adding import NewTerm
from transpot.index.memory import Memory
from transpot.results import Completions, Concordance, Hover, Lookup, Matches, Sketch, Span, Status
from transpot.settings import METHODS, IndexingPolicy, MethodChoice, Settings, SettingsSource, resolve
from transpot.spotting import occurrences, syntaxes
from transpot.spotting.lookup import Request, lookup, translated
from transpot.spotting.published.by_name import method_for, segmented
from transpot.spotting.terms import term_at
from transpot.text.codes import CodedText
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.indexes import Indexes, indexed_memory

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
    from transpot.tools.sketch.sketch_tool import SketchTool

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_SYNTAXES = {"gap": syntaxes.gapped, "regex": syntaxes.matching}


class Engine:
    """One memory in one direction. It indexes, and follows its files, in the background. Thread-safe."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy = IndexingPolicy.PATIENT) -> None:
        self._settings = settings
        self._listener = listener
        self._indexes = Indexes(settings, replace(listener, changed=self._on_new_index), policy)
        # By `reverse`.
        self._completers: dict[bool, Completer] = {}
        self._checkers: dict[bool, Checker] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._indexes.close()

    def wait(self) -> None:
        """Returns once indexing has ended. Raises `TranspotError` if there is nothing to search."""
        self._indexes.memory()
        self._indexes.corpora()

    def status(self) -> Status:
        """Never waits."""
        return self._indexes.status()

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
            return counts.noted_in(self._with_suggestions(lookup(memory, query, request), request, reverse))
        find = self._sketch_tool.search if syntax == "cql" else _SYNTAXES[syntax]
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
        of_term = self._with_suggestions(lookup(memory, term, request), request, reverse)
        return counts.noted_in(Hover(**vars(of_term), span=spans.term, word=of_word))

    def match(
        self,
        segment: str,
        *,
        limit: int = 5,
        min_score: float = 50,
        key: str = "",
        reverse: bool = False,
        _editing: EditedEntry | None = None,
    ) -> Matches:
        """The stored pairs whose source is most like a segment. Among equals, one with this `key` comes first."""
        segment = checked_segment("segment", segment)
        counts = Counts.of(limit)
        if not 0 <= min_score <= 100:
            raise TranspotError(f"min_score: {min_score} is not a percentage. Give a number from 0 to 100.")
        asked = _editing or Original(CodedText(segment), checked_segment("key", key))
        result = matches_for(self._indexes.memory(reverse), asked, counts.limit, min_score)
        # An editor shows the findings in its file.
        checked = result if _editing else pair_checks.with_checked_matches(partial(self._checker, reverse), result)
        return counts.noted_in(checked)

    def complete(
        self,
        source: str,
        prefix: str = "",
        *,
        limit: int = 5,
        reverse: bool = False,
        _editing: EditedEntry | None = None,
    ) -> Completions:
        """Ways to go on with the translation `prefix`. With no source, translations of the term it ends with."""
        source = checked_segment("source", source)
        prefix = checked_segment("prefix", prefix)
        counts = Counts.of(limit)
        completions = self._completer(reverse).complete(source, prefix, counts.limit, _editing)
        return counts.noted_in(Completions(tuple(completions)))

    def check(self, source: str, target: str, *, reverse: bool = False) -> results.Findings:
        """What is wrong with one translation."""
        source = checked_segment("source", source)
        target = checked_segment("target", target)
        return pair_checks.findings(self._checker(reverse), source, target)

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
        return counts.noted_in(self._sketch_tool.sketch(*self._text_to_sketch(reverse, corpus), request))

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
        return counts.noted_in(self._sketch_tool.concordance(*text, query, sort, files, start, counts.limit))

    # The rest serves our own front ends, and is not public. First, the state of the index.

    def start(self) -> Self:
        """Starts indexing now, rather than with the first question."""
        self._indexes.start()
        return self

    def refresh(self) -> None:
        """Looks at the files now, rather than in a moment."""
        self._indexes.refresh()

    def wait_for_memory(self) -> None:
        """As `wait`, but not for the corpora."""
        self._indexes.memory()

    def languages(self) -> Languages | None:
        """Known once the files are found, before they are indexed."""
        return self._indexes.languages()

    def error(self) -> TranspotError | None:
        return self._indexes.error()

    def is_searchable(self) -> bool:
        return self._indexes.is_searchable()

    def is_provisional(self) -> bool:
        return self._indexes.is_provisional()

    # For an editor.

    def passes_over(self, path: Path) -> bool:
        return self._indexes.passes_over(path)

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

    def can_add_terms(self) -> bool:
        return self._indexes.can_add_terms()

    def add_term(self, source: str, target: str, note: str = "") -> Path:
        return self._indexes.add_term(NewTerm(source, target, note))

    def segment_terms(self, source: str, reverse: bool) -> list[Hover]:
        return self._completer(reverse).terms(checked_segment("source", source))

    def learn(self, document: Document, reverse: bool) -> None:
        """Takes a document's text in place of its saved file, until that is saved or the document is forgotten."""
        languages = self._indexes.languages()
        if file := document.as_input(languages, reverse) if languages else None:
            self._indexes.learn(file)

    def forget(self, path: Path) -> None:
        self._indexes.forget(path)

    def is_learning(self) -> bool:
        return self._indexes.is_learning()

    def check_without_index(self, document: Document, languages: Languages) -> Iterator[list[results.DocumentFinding]]:
        return document_checks.quick_findings(document, languages, silencing.silenced(self._settings))

    def check_document(self, document: Document, reverse: bool) -> Iterator[list[results.DocumentFinding]]:
        """The other findings, in many small steps, most of them empty, so that the caller can pause between them."""
        return self._indexes.while_sound(document_checks.findings_by_step(self._checker(reverse), document))

    def pretranslate(self, document: Document, reverse: bool, min_score: float | None) -> reports.Pretranslation:
        from transpot.assist.whole_files.pretranslation import pretranslated
        from transpot.files.documents.tasks import worksheet

        checker = self._checker(reverse)
        return pretranslated(checker, worksheet(document, checker.memory.languages, lambda message: None), min_score)

    def checks_version(self, reverse: bool, with_index: bool) -> object:
        """An equal object for as long as the same document would get the same findings."""
        return self._checker(reverse) if with_index else silencing.silenced(self._settings)

    def silence(self, name: str) -> Path:
        """Turns a check or a finding off."""
        return silencing.silence(self._settings, name)

    # For the command line. A job that is given its own files indexes only what those need.

    def check_files(self, paths: Sequence[str], thorough: bool) -> reports.CheckReport:
        """With no paths, the project's."""
        from transpot.assist.checks.file_checks import check_files

        memory_of = partial(indexed_memory, listener=self._listener)
        return check_files(self._settings, paths, thorough, memory_of, self._listener.warning)

    def pretranslate_file(self, path: Path, min_score: float | None) -> tuple[reports.Pretranslation, bytes]:
        from transpot.workspace import file_matching

        return file_matching.pretranslate(self._settings, self._listener, path, min_score)

    def analyze_files(self, paths: Sequence[str]) -> reports.Analysis:
        from transpot.workspace import file_matching

        return file_matching.analyze(self._settings, self._listener, paths)

    def term_list(self, document: Path | None, limit: int, inconsistent: bool) -> reports.TermList:
        """The terms of the memory, or those of one document. If `inconsistent`, only those with rival translations."""
        from transpot.files.documents.sources import source_texts
        from transpot.tools.termbase.extracting import term_list

        memory = self._indexes.memory()
        sentences = source_texts(document, memory.languages, self._listener.warning) if document else None
        counts = Counts.of(limit, ceiling=LISTED)
        return counts.noted_in(term_list(memory, sentences, counts.limit, inconsistent))

    def multiwords(self, document: Path, method: str = "best") -> list[reports.MarkedSentence]:
        """A source text, with the translations of its phrases."""
        from transpot.files.documents.sources import source_texts
        from transpot.tools.termbase.moses import marked_sentences

        spotter = method_for(MethodChoice(method))
        memory = self._indexes.memory()
        sentences = source_texts(document, memory.languages, self._listener.warning, by_line=True)
        return marked_sentences(memory, sentences, spotter)

    def align(
        self, paths: tuple[Path, Path], stated: tuple[str | None, str | None], one_per_line: bool
    ) -> reports.Alignment:
        """Aligns the sentences of two documents or folders. `stated` languages beat what their names say."""
        from transpot.tools.sentences.batch import AlignmentBatch

        batch = AlignmentBatch(self._settings, self._listener, paths, stated, one_per_line)
        documents = batch.aligned(lambda settings: indexed_memory(settings, self._listener))
        return reports.Alignment(batch.languages, len(batch.twins), documents)

    def evaluate_terms(
        self, path: Path, choices: Sequence[MethodChoice], most: int, queries: str = "all"
    ) -> Iterator[reports.MethodScore]:
        """Each method's score on a term list, in this memory. `most` limits the cases, unless it is 0."""
        from transpot.tools.evaluation import comparison, reference_sets

        memory = self._indexes.memory()
        cases = reference_sets.read_terms(path, memory.languages, self._listener.warning)
        return comparison.compared(path, memory, cases, choices, most, queries)

    def evaluate_set(
        self, path: Path, choices: Sequence[MethodChoice], most: int, queries: str = "all"
    ) -> Iterator[reports.MethodScore]:
        """The same on a benchmark set, in its own memory."""
        from transpot.tools.evaluation import comparison, reference_sets

        benchmark = reference_sets.read_set(path)
        with reference_sets.written_out(benchmark, path) as settings:
            memory = indexed_memory(replace(settings, encoder=self._settings.encoder), self._listener)
        return comparison.compared(path, memory, benchmark.cases, choices, most, queries)

    def read(self, paths: Sequence[str], on_fault: Callable[[str], None]) -> Iterator[reports.ReadPair]:
        """The pairs of some files, as they are understood. `on_fault` is told what is wrong inside a file."""
        return read_pairs(self._settings.naming_only(paths), self._listener.warning, on_fault)

    def survey(self) -> results.Survey:
        """What the files hold, and which are passed over. No index is built."""
        return survey(self._settings)

    @staticmethod
    def cache(clear: bool) -> reports.CacheContents:
        """The stored indexes of all configurations. If `clear`, those that are not in use are removed."""
        return cache_folders.contents(clear)

    # For the benchmarks and the scripts that fit weights, which look inside. No front end calls these.

    def memory(self, reverse: bool = False) -> Memory:
        return self._indexes.memory(reverse)

    def corpora(self) -> "CorpusPair | None":
        return self._indexes.corpora()

    def _on_new_index(self) -> None:
        # A completer remembers what the corpora suggested.
        self._completers.clear()
        # What holds a replaced index keeps its file mapped.
        for reverse, checker in list(self._checkers.items()):
            if not self._indexes.has_the_training_of(checker.memory):
                self._checkers.pop(reverse, None)
        if "_sketch_tool" in vars(self):
            self._sketch_tool.forget_the_memory()
        self._listener.changed()

    def _completer(self, reverse: bool) -> Completer:
        memory = self._indexes.memory(reverse)
        completer = self._completers.get(reverse)
        if completer is None or completer.memory is not memory:
            completer = Completer(memory, partial(self._with_suggestions, reverse=reverse))
            self._completers[reverse] = completer
        return completer

    def _checker(self, reverse: bool) -> Checker:
        memory = self._indexes.memory(reverse)
        silenced = silencing.silenced(self._settings)
        checker = self._checkers.get(reverse)
        if checker is None or checker.memory is not memory or checker.silenced != silenced:
            checker = Checker.of(memory, self._settings, self._listener.warning, earlier=checker)
            self._checkers[reverse] = checker
        return checker

    def _with_suggestions(self, result: Lookup, request: Request, reverse: bool) -> Lookup:
        """Where the memory has only doubtful translations or none, the corpora's follow."""
        if any(translation.count and not translation.doubtful for translation in result.translations):
            return result
        corpora = self._indexes.corpora(reverse)
        if corpora is None:
            return result
        from transpot.assist.comparable.suggesting import added

        return added(result, corpora, request.limit, request.examples)

    def _from_worm(self, query: str, limit: int, examples: int, reverse: bool) -> Lookup:
        self.wait_for_memory()
        corpora = self._indexes.corpora(reverse)
        if corpora is None:
            raise TranspotError("method: 'worm' needs two indexed corpora. Give --source-corpus and --target-corpus.")
        from transpot.assist.comparable.suggesting import suggestions

        return Lookup(query, 0, False, tuple(suggestions(corpora, query, limit, examples, published=True)))

    @cached_property
    def _sketch_tool(self) -> "SketchTool":
        from transpot.tools.sketch.sketch_tool import SketchTool

        return SketchTool(self._indexes.stored_tags)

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


def load(
    memory: Paths = (),
    *,
    reference: Paths = (),
    glossary: Paths = (),
    source_corpus: Paths = (),
    target_corpus: Paths = (),
    source: str | None = None,
    target: str | None = None,
    encoder: str | os.PathLike[str] | None = None,
    dictionary: Paths = (),
    folder: str | os.PathLike[str] = ".",
    on_warning: Callable[[str], None] = lambda message: None,
) -> Engine:
    """Starts an engine. What is not given comes from the transpot.toml nearest to `folder`, or from its files."""
    values = {
        "memory": _listed(memory),
        "reference": _listed(reference),
        "glossary": _listed(glossary),
        "source_corpus": _listed(source_corpus),
        "target_corpus": _listed(target_corpus),
        "dictionary": _listed(dictionary),
        "from": source,
        "to": target,
        "encoder": encoder and os.fspath(encoder),
    }
    settings = resolve([Path(folder)], SettingsSource(values, "", Path(folder)))
    return Engine(settings, Listener(warning=on_warning)).start()


def _listed(paths: Paths) -> list[str]:
    if isinstance(paths, str | os.PathLike):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]
