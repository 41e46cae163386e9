"""Answers for one engine, and keeps what it has prepared for each text."""

import threading
from collections.abc import Callable

import numpy as np

from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.base.progress import Progress
from transpot.errors import one_of
from transpot.index.building.job import BuildResult
from transpot.index.memory import Memory
from transpot.spotting.method import Search
from transpot.spotting.syntaxes import of_stretches
from transpot.tools.sketch import concordance, cql, taggers
from transpot.tools.sketch.results import Concordance, Sketch
from transpot.tools.sketch.sketching import MEASURES, Sketcher, SketchRequest
from transpot.tools.sketch.tagged_text import TaggedText


class SketchTool:
    """Each request names the memory, and the corpus if that is the text. `done` is called after any progress."""

    def __init__(self, progress: Callable[[Progress], None], done: Callable[[], None]) -> None:
        self._progress, self._done, self._lock = progress, done, threading.Lock()
        self._sketchers: dict[tuple[str, bool], tuple[object, Sketcher]] = {}

    def sketch(self, memory: Memory, corpus: IndexedCorpus | None, request: SketchRequest) -> Sketch:
        one_of("measure", request.measure, MEASURES)
        one_of("tag", request.tag or "X", taggers.TAGS)
        return self._sketcher(memory, corpus).sketch(request)

    def concordance(
        self, memory: Memory, corpus: IndexedCorpus | None, text: str, sort: str, files: str, start: int, limit: int
    ) -> Concordance:
        one_of("sort", sort, concordance.SORTS)
        query = concordance.query_of(text)
        tagged_text = self._sketcher(memory, corpus).tagged_text
        found = concordance.stretches(tagged_text, query, files)
        untagged = "tag" in text and not any(shard.tagged.is_tagged for shard in tagged_text.shards)
        note = f"There is no tagger for {tagged_text.language}. {taggers.remedy(tagged_text.language)}" * untagged
        return Concordance(
            text, sum(map(len, found)), tuple(concordance.lines(tagged_text, found, sort, start, limit)), note
        )

    def search(self, memory: Memory, text: str) -> Search:
        """A CQL query's matches, to be spotted."""
        query, tagged_text = cql.parsed(text), self._sketcher(memory, None).tagged_text
        found = concordance.stretches(tagged_text, query)
        return of_stretches(
            memory, [v.tagged.tokens[rows].astype(np.int64) for v, rows in zip(tagged_text.shards, found, strict=True)]
        )

    def _sketcher(self, memory: Memory, corpus: IndexedCorpus | None) -> Sketcher:
        text, key, told = corpus or memory, (memory.languages.source, corpus is None), False

        def report(news: Progress | BuildResult) -> None:
            nonlocal told
            if isinstance(news, Progress):
                told = True
                self._progress(news)

        with self._lock:
            if key not in self._sketchers or self._sketchers[key][0] is not text:
                try:
                    tagged_text = (
                        TaggedText.of_corpus(corpus, memory.root, report)
                        if corpus
                        else TaggedText.of_memory(memory, report)
                    )
                finally:
                    if told:
                        self._done()
                self._sketchers[key] = text, Sketcher(tagged_text)
            return self._sketchers[key][1]
