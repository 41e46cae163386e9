"""The Python API, and all that front ends know of the product."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeAlias

from transpot.assist.completion.completer import Completer
from transpot.assist.matching.match import EditedEntry, matches
from transpot.base import limits
from transpot.errors import TranspotError, one_of
from transpot.files.formats.registry import cleaned
from transpot.index.memory import Memory
from transpot.results import Completions, Hover, Lookup, Matches, Span, Status
from transpot.settings import Settings, SettingsSource, resolve
from transpot.spotting import occurrences, syntaxes
from transpot.spotting.counterpart import counterpart, linked
from transpot.spotting.lookup import Request, lookup, translated
from transpot.spotting.published.by_name import METHODS, MethodChoice
from transpot.spotting.terms import term_at
from transpot.text.languages import Languages
from transpot.tools.sketch.results import Concordance, Sketch
from transpot.workspace import glossaries
from transpot.workspace.memory_indexer import IndexingPolicy, MemoryIndexer
from transpot.workspace.poller import Listener

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
    from transpot.tools.sketch.sketch_tool import SketchTool
    from transpot.workspace.corpus_indexer import CorpusIndexer

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_SYNTAXES = {"gap": syntaxes.gapped, "regex": syntaxes.matching}
_PATIENT = IndexingPolicy()
_UNWRITABLE = re.compile("[\x00-\x08\ud800-\udfff]")


class Engine:
    """One memory in one direction. It indexes, and follows its files, in the background. Thread-safe."""

    def __init__(self, settings: Settings, listener: Listener, manner: IndexingPolicy = _PATIENT) -> None:
        listener = _each_encoder_warning_once(listener)
        self._settings, self._listener, self._manner = settings, listener, manner
        self._completers: dict[bool, Completer] = {}
        self._corpora: CorpusIndexer | None = None

        def renewed() -> None:
            self._completers.clear()
            listener.changed()

        if settings.has_corpora():
            # Loading what corpora need would slow every other start.
            from transpot.workspace import corpus_indexer

            self._corpora = corpus_indexer.CorpusIndexer(
                settings, replace(listener, changed=renewed), self._settled_memory
            )

        def changed() -> None:
            listener.changed()
            if self._corpora:
                self._corpora.wake()

        self._indexer = MemoryIndexer(settings, replace(listener, changed=changed), manner)
        if self._corpora:
            self._corpora.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._indexer.stop()
        if self._corpora:
            self._corpora.stop()

    def wait(self) -> None:
        """Returns once indexing has ended. Raises `TranspotError` if there is nothing to search."""
        self.memory()
        self.field()

    def status(self) -> Status:
        """Never waits."""
        indexer = self._indexer
        ready, memory = indexer.settled.is_set(), indexer.memory
        message = str(indexer.error) if indexer.error else None if ready else str(indexer.progress)
        if memory is None:
            return Status(ready, 0, message=message)
        if ready and self._corpora and not self._corpora.settled.is_set():
            ready, message = False, str(self._corpora.progress)
        source, target = memory.languages.source, memory.languages.target
        return Status(ready, len(memory), memory.file_count, source, target, message, len(memory.glossary))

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
        _check_query("query", query)
        one_of("syntax", syntax, ["literal", "cql", *_SYNTAXES])
        one_of("method", method, [*METHODS, "worm"])
        if method == "worm":
            return self._from_worm(_writable(query), _request(limit, examples, context), reverse)
        choice = MethodChoice(method, filter, merge, feedback, segmentation)
        request = replace(_request(limit, examples, context), method=choice.judge())
        memory, query = choice.adjusted(self.memory(reverse)), _writable(query)
        if syntax != "literal":
            find = self._desk.search if syntax == "cql" else _SYNTAXES[syntax]
            return translated(find(memory, query), query, request, {})
        return self._with_suggestions(lookup(memory, query, request), request, reverse)

    def hover(
        self, text: str, offset: int, *, limit: int = 10, examples: int = 3, reverse: bool = False, method: str = "best"
    ) -> Hover:
        """The look-up of the term at an offset in a sentence. Where there is no word, its query is empty."""
        limits.check_length("text", text, limits.SEGMENT_CHARACTERS)
        if not 0 <= offset <= len(text):
            raise TranspotError(f"offset: {offset} is outside the text. Give a code point from 0 to {len(text)}.")
        text = _writable(text)
        request, memory = (
            replace(_request(limit, examples, text), method=MethodChoice(method).judge()),
            self.memory(reverse),
        )
        if (spans := term_at(memory, text, offset)) is None:
            return Hover("", 0, False, (), span=(offset, offset))
        term, word = (text[start:end] for start, end in spans)
        alone = lookup(memory, word, replace(request, examples=0)) if word != term else None
        found = self._with_suggestions(lookup(memory, term, request), request, reverse)
        return Hover(**vars(found), span=spans[0], word=alone)

    def match(
        self,
        segment: str,
        *,
        limit: int = 5,
        min_score: float = 50,
        reverse: bool = False,
        _editing: EditedEntry | None = None,
    ) -> Matches:
        """The stored pairs whose source is most like a segment."""
        limits.check_length("segment", segment, limits.SEGMENT_CHARACTERS)
        _check_counts(limit=limit)
        if not 0 <= min_score <= 100:
            raise TranspotError(f"min_score: {min_score} is not a percentage. Give a number from 0 to 100.")
        return Matches(tuple(matches(self.memory(reverse), _writable(segment), limit, min_score, _editing)))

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
        limits.check_length("source", source, limits.SEGMENT_CHARACTERS)
        limits.check_length("prefix", prefix, limits.SEGMENT_CHARACTERS)
        _check_counts(limit=limit)
        memory, completer = self.memory(reverse), self._completers.get(reverse)
        if completer is None or completer.memory is not memory:
            completer = self._completers[reverse] = Completer(memory, partial(self._with_suggestions, reverse=reverse))
        return Completions(tuple(completer.complete(_writable(source), _writable(prefix), limit, _editing)))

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

        _check_query("word", word)
        _check_counts(limit=limit, examples=examples)
        word, other = (_writable(text.strip()) for text in (word, other))
        asked = SketchRequest(word, other, tag.upper(), measure, files, other_files, limit, examples)
        return self._desk.sketch(*self._text(reverse, corpus), asked)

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
        _check_query("query", query)
        _check_counts(start=start, limit=limit)
        return self._desk.concordance(*self._text(reverse, corpus), _writable(query), sort, files, start, limit)

    # The rest serves our own front ends, and is not public.

    def languages(self) -> Languages | None:
        """Known once the files are found, before they are indexed."""
        return self._indexer.languages

    def is_searchable(self) -> bool:
        return self._indexer.memory is not None

    def is_provisional(self) -> bool:
        memory = self._indexer.memory
        return memory is None or memory.provisional or not (len(memory) or self.status().ready)

    def refresh(self) -> None:
        """Looks at the files now, rather than in a moment."""
        self._indexer.wake()
        if self._corpora:
            self._corpora.wake()

    def counterpart(self, source: str, target: str, span: Span, reverse: bool) -> str | None:
        """What translates a stretch of the source in a pair that the memory need not hold."""
        memory, (source, target) = self.memory(reverse), (_writable(source), cleaned(_writable(target)))
        tokens = memory.source.tokens(source)
        inside = [n for n, token in enumerate(tokens) if span[0] < token.end and token.start < span[1]]
        if not (inside and target):
            return None
        query = [memory.source.read(tokens[n].form) for n in inside]
        spot, _ = counterpart(linked(memory, [(source.strip(), target)]), 0, inside[0], query)
        return spot and target[spot[0] : spot[1]]

    def word_at(self, text: str, offset: int, reverse: bool) -> Span | None:
        spans = term_at(self.memory(reverse), _writable(text), offset)
        return spans and spans[1]

    def can_add_terms(self) -> bool:
        return glossaries.destination(self._settings, self._indexer.glossaries) is not None

    def add_term(self, source: str, target: str) -> Path:
        path = glossaries.add(self._settings, self._indexer.glossaries, self.memory().languages, source, target)
        self.refresh()
        return path

    def error(self) -> TranspotError | None:
        return self._indexer.error

    def is_target(self, text: str) -> bool:
        """Whether a text's words are more at home on the target side."""
        return self.memory(True).familiarity(_writable(text)) > self.memory().familiarity(_writable(text))

    def places(self, query: str, reverse: bool) -> list[tuple[str, int, str]]:
        """The occurrences that a look-up examines: each one's absolute file, its line, and its text."""
        memory = self.memory(reverse)
        readings = memory.source.readings(_writable(query))
        return [
            (*found.shard.place(pair), text.strip())
            for found in (occurrences.find(memory, readings)[0] if readings else ())
            for pair, text in zip(
                found.pairs.tolist(), found.shard.source.stretches(found.first, found.last - found.first), strict=True
            )
        ]

    def field(self, reverse: bool = False) -> "CorpusPair | None":
        """The corpora. In an editor they are not waited for."""
        if not (corpora := self._corpora):
            return None
        while not self._manner.eager and not corpora.settled.wait(0.2):
            pass
        if corpora.corpora is None and corpora.error and not len(self.memory()):
            raise TranspotError(str(corpora.error))
        return corpora.corpora.reversed() if corpora.corpora and reverse else corpora.corpora

    def _with_suggestions(self, result: Lookup, request: Request, reverse: bool) -> Lookup:
        """Where the memory has only doubtful translations or none, the corpora's follow."""
        if any(found.count and not found.doubtful for found in result.translations) or not (
            field := self.field(reverse)
        ):
            return result
        from transpot.assist.comparable.suggesting import added

        return added(result, field, request.limit, request.examples)

    def _from_worm(self, query: str, request: Request, reverse: bool) -> Lookup:
        self.memory()
        if not (field := self.field(reverse)):
            raise TranspotError("method: 'worm' needs two indexed corpora. Give --source-corpus and --target-corpus.")
        from transpot.assist.comparable.suggesting import suggestions

        return Lookup(query, 0, False, tuple(suggestions(field, query, request.limit, request.examples, True)))

    @cached_property
    def _desk(self) -> "SketchTool":
        from transpot.tools.sketch.sketch_tool import SketchTool

        return SketchTool(self._listener.progress, lambda: self._listener.settled(None))

    def _text(self, reverse: bool, corpus: bool) -> tuple[Memory, "IndexedCorpus | None"]:
        """The corpus stands in for a memory of no pairs."""
        if len(memory := self.memory(reverse)) and not corpus:
            return memory, None
        if not ((field := self.field(reverse)) and field.source.files):
            option = "--target-corpus" if reverse else "--source-corpus"
            raise TranspotError(f"There is no indexed corpus in {memory.languages.source}. Name one with {option}.")
        return memory, field.source

    def _settled_memory(self) -> Memory:
        self._indexer.settled.wait()
        return self.memory()

    def memory(self, reverse: bool = False) -> Memory:
        # In short waits, since Windows does not interrupt a long one for Ctrl+C.
        while not (self._manner.eager and self._indexer.memory) and not self._indexer.settled.wait(0.2):
            pass
        if (memory := self._indexer.memory) is None:
            raise TranspotError(str(self._indexer.error))
        return memory.reversed if reverse else memory


def load(
    memory: Paths = (),
    *,
    glossary: Paths = (),
    source_corpus: Paths = (),
    target_corpus: Paths = (),
    source: str | None = None,
    target: str | None = None,
    encoder: str | os.PathLike[str] | None = None,
    folder: str | os.PathLike[str] = ".",
    on_warning: Callable[[str], None] = lambda message: None,
) -> Engine:
    """Starts an engine. What is not given comes from the transpot.toml nearest to `folder`, or from its files."""
    paths = {"memory": memory, "glossary": glossary, "source_corpus": source_corpus, "target_corpus": target_corpus}
    values = {
        **{key: _listed(given) for key, given in paths.items()},
        "from": source,
        "to": target,
        "encoder": encoder and os.fspath(encoder),
    }
    return Engine(resolve([Path(folder)], SettingsSource(values, "", Path(folder))), Listener(warning=on_warning))


def _each_encoder_warning_once(listener: Listener) -> Listener:
    """The memory and the corpora each find out that the encoder cannot be used."""
    once = cache(listener.warning)
    return replace(listener, warning=lambda text: (once if text.startswith("The encoder") else listener.warning)(text))


def _listed(paths: Paths) -> list[str]:
    return [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]


def _check_query(name: str, query: str) -> None:
    limits.check_length(name, query, limits.QUERY_CHARACTERS)
    if not query.strip():
        raise TranspotError(f"{name}: it is empty. Give a word or a phrase.")


def _check_counts(**counts: int) -> None:
    for name, number in counts.items():
        if number < 0:
            raise TranspotError(f"{name}: {number} is negative. Give 0 or more.")


def _request(limit: int, examples: int, context: str) -> Request:
    _check_counts(limit=limit, examples=examples)
    limits.check_length("context", context, limits.SEGMENT_CHARACTERS)
    return Request(limit, examples, _writable(context))


def _writable(text: str) -> str:
    """The text, as long as before, without characters that no memory holds and UTF-8 may not be able to write."""
    return _UNWRITABLE.sub("\ufffd", text)
