"""Tags one side of a shard or one corpus, in several processes if it is large."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from typing import TypeAlias

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.core.file import File
from transpot.files.prose import readers
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.side import Side
from transpot.tools.sketch import taggers
from transpot.tools.sketch.tagged_words import TaggedWords, joined, tag_arrays

# Raise it whenever the same tagger would give other arrays.
_VERSION = 2
_STAGE = "Tagging"
# Each process loads a tagger and meets the words anew, so it needs this many sentences to be worth starting.
_SENTENCES_A_PROCESS = 5_000
_MOST_PROCESSES = 4


@dataclass(frozen=True)
class TagJob(Job):
    """Tags the side whose arrays in an index start with `prefix`. `files` are a corpus's, and may be CoNLL-U."""

    index: Path
    prefix: str
    language: str
    files: Sequence[str]
    # The sentences that each process tags.
    parts: Sequence[range]

    def kind(self) -> str:
        """Names all that the tags depend on, but for the index."""
        return f"tags {self.prefix} {_VERSION} {taggers.signature(self.language)}"

    def run(self, stem: Path, report: Report) -> BuildResult:
        """Tags the first part in this process, and each other one in a child of it."""
        shares = [0.0] * len(self.parts)

        def advance(number: int, share: float) -> None:
            shares[number] = share
            report(Progress(_STAGE, sum(shares) / len(shares)))

        def tag_in_a_child(number: int) -> dict[str, Array]:
            def on_news(news: Progress | BuildResult) -> None:
                assert isinstance(news, Progress)
                advance(number, news.share)

            built = Builder().run(replace(self, parts=[self.parts[number]]), Path(f"{stem}.{number}"), on_news)
            return store.read(built.paths[0], check=False)[1]

        with ThreadPoolExecutor() as pool:
            others = pool.map(tag_in_a_child, range(1, len(self.parts)))
            tags = joined([self._tag_first_part(lambda share: advance(0, share)), *others])
        return BuildResult.written(stem, ".tags", [tags])

    def _tag_first_part(self, advance: Callable[[float], None]) -> dict[str, Array]:
        arrays = store.read(self.index, check=False, mapped=True)[1]
        known = {}
        for number, name in enumerate(self.files):
            if readers.suffix_of(Path(name)) != ".conllu":
                continue
            for line, rows in readers.conllu_words(File(Path(name))):
                words = list(readers.conllu_surface(rows))
                starts = accumulate((len(text) for text, _ in words), initial=0)
                known[number, line] = [
                    (at, row[1] if row[2] == "_" else row[2], row[3])
                    for at, (_, row) in zip(starts, words, strict=False)
                ]
        places = zip(arrays["file"].tolist(), arrays["line"].tolist(), strict=True) if known else ()
        given = {n: known[place] for n, place in enumerate(places) if place in known}
        return tag_arrays(Side(store.named(arrays, self.prefix)), self.language, given, advance, self.parts[0])


# Tags a text in this process, and reports its progress.
TagHere: TypeAlias = Callable[[Callable[[Progress], None]], Mapping[str, Array]]
# Gives a job's tags from the cache, where they are built if need be, or else from the fallback.
StoredTags: TypeAlias = Callable[[TagJob, TagHere], Mapping[str, Array]]


def tagged_words_of(
    side: Side, language: str, index: Path | None, stored_tags: StoredTags, files: Sequence[str] = ()
) -> TaggedWords:
    """Returns a side's words, which are tagged on first use. A side with no `index` is small, and is not stored."""
    sentences = len(side.characters)

    def tag_here(report: Callable[[Progress], None]) -> dict[str, Array]:
        try:
            return tag_arrays(side, language, {}, lambda share: report(Progress(_STAGE, share)), range(sentences))
        except (ImportError, OSError) as error:
            raise TranspotError(f"The tagger for {language} cannot be loaded ({error}). Install it again.") from None

    def make() -> TaggedWords:
        if index is None:
            return TaggedWords(side, tag_here(lambda progress: None))
        count = max(min(sentences // _SENTENCES_A_PROCESS, os.cpu_count() or 1, _MOST_PROCESSES), 1)
        parts = [range(n * sentences // count, (n + 1) * sentences // count) for n in range(count)]
        return TaggedWords(side, stored_tags(TagJob(index, side.name or "side", language, files, parts), tag_here))

    return side.derived("layer", make)
