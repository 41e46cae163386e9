"""Answers for one engine, and keeps what it has prepared for each text."""

import threading

import numpy as np

from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.errors import one_of
from transpot.index.memory import Memory
from transpot.results import Concordance, Sketch
from transpot.spotting.method import Search
from transpot.spotting.syntaxes import of_stretches
from transpot.tools.sketch import concordance, cql, taggers
from transpot.tools.sketch.sketching import MEASURES, Sketcher, SketchRequest
from transpot.tools.sketch.tagged_text import TaggedText
from transpot.tools.sketch.tagging import StoredTags


class SketchTool:
    """Each request names the memory, and the corpus if that is the text."""

    def __init__(self, stored_tags: StoredTags) -> None:
        self._stored_tags = stored_tags
        self._lock = threading.Lock()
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
        by_shard = concordance.stretches(tagged_text, query, files)
        untagged = "tag" in text and not any(shard.tagged.is_tagged for shard in tagged_text.shards)
        language = tagged_text.language
        note = f"There is no tagger for {language}. {taggers.remedy(language)}" if untagged else ""
        lines = concordance.lines(tagged_text, by_shard, sort, start, limit)
        return Concordance(text, sum(map(len, by_shard)), tuple(lines), note)

    def search(self, memory: Memory, text: str) -> Search:
        """A CQL query's matches, to be spotted."""
        query = cql.parsed(text)
        tagged_text = self._sketcher(memory, None).tagged_text
        by_shard = concordance.stretches(tagged_text, query)
        return of_stretches(
            memory,
            [v.tagged.tokens[rows].astype(np.int64) for v, rows in zip(tagged_text.shards, by_shard, strict=True)],
        )

    def forget_the_memory(self) -> None:
        """Does not wait for a tagging that is under way."""
        self._sketchers = {
            key: entry for key, entry in self._sketchers.copy().items() if not isinstance(entry[0], Memory)
        }

    def _sketcher(self, memory: Memory, corpus: IndexedCorpus | None) -> Sketcher:
        text = corpus or memory
        key = memory.languages.source, corpus is None
        with self._lock:
            entry = self._sketchers.get(key)
            if entry is None or entry[0] is not text:
                entry = text, Sketcher(self._tagged(memory, corpus))
                self._sketchers[key] = entry
            return entry[1]

    def _tagged(self, memory: Memory, corpus: IndexedCorpus | None) -> TaggedText:
        if corpus:
            return TaggedText.of_corpus(corpus, memory.root, self._stored_tags)
        return TaggedText.of_memory(memory, self._stored_tags)
