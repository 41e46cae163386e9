"""Answers for one engine, and keeps what it has prepared for each text."""

import threading
from collections.abc import Callable

import numpy as np

from transpot.assist.comparable.corpus_pair import Half
from transpot.base.progress import Progress
from transpot.errors import one_of
from transpot.index.building.job import Built
from transpot.index.memory import Memory
from transpot.spotting.method import Search
from transpot.spotting.syntaxes import of_stretches
from transpot.tools.sketch import concordance, cql, taggers
from transpot.tools.sketch.results import Concordance, Sketch
from transpot.tools.sketch.sketching import MEASURES, Asked, Sketcher
from transpot.tools.sketch.tagged_text import Body


class Desk:
    """Each request names the memory, and the corpus if that is the text. `done` is called after any progress."""

    def __init__(self, progress: Callable[[Progress], None], done: Callable[[], None]) -> None:
        self._progress, self._done, self._lock = progress, done, threading.Lock()
        self._sketchers: dict[tuple[str, bool], tuple[object, Sketcher]] = {}

    def sketch(self, memory: Memory, corpus: Half | None, asked: Asked) -> Sketch:
        one_of("measure", asked.measure, MEASURES)
        one_of("tag", asked.tag or "X", taggers.TAGS)
        return self._sketcher(memory, corpus).sketch(asked)

    def concordance(
        self, memory: Memory, corpus: Half | None, text: str, sort: str, files: str, start: int, limit: int
    ) -> Concordance:
        one_of("sort", sort, concordance.SORTS)
        query = concordance.query_of(text)
        body = self._sketcher(memory, corpus).body
        found = concordance.stretches(body, query, files)
        untagged = "tag" in text and not any(volume.layer.is_tagged for volume in body.volumes)
        note = f"There is no tagger for {body.language}. {taggers.remedy(body.language)}" * untagged
        return Concordance(text, sum(map(len, found)), tuple(concordance.lines(body, found, sort, start, limit)), note)

    def search(self, memory: Memory, text: str) -> Search:
        """A CQL query's matches, to be spotted."""
        query, body = cql.parsed(text), self._sketcher(memory, None).body
        found = concordance.stretches(body, query)
        return of_stretches(
            memory, [v.layer.tokens[rows].astype(np.int64) for v, rows in zip(body.volumes, found, strict=True)]
        )

    def _sketcher(self, memory: Memory, corpus: Half | None) -> Sketcher:
        text, key, told = corpus or memory, (memory.languages.source, corpus is None), False

        def tell(news: Progress | Built) -> None:
            nonlocal told
            if isinstance(news, Progress):
                told = True
                self._progress(news)

        with self._lock:
            if key not in self._sketchers or self._sketchers[key][0] is not text:
                try:
                    body = Body.of_corpus(corpus, memory.root, tell) if corpus else Body.of_memory(memory, tell)
                finally:
                    if told:
                        self._done()
                self._sketchers[key] = text, Sketcher(body)
            return self._sketchers[key][1]
