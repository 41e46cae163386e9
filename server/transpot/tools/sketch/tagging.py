"""Tags a stored side on first use, in child processes, and keeps the result beside its index."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import TypeVar
from zlib import crc32

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.index import store
from transpot.index.building.child import Builder, CutShort
from transpot.index.building.job import BuildResult, Report, progress_only
from transpot.index.side import Side
from transpot.tools.sketch import taggers
from transpot.tools.sketch.tagged_words import TaggedWords, joined, tag_arrays

T = TypeVar("T")

# Raise it whenever the same tagger would give other arrays.
_VERSION = 2
_STAGE = "Tagging"
# Each process loads a tagger and meets the words anew, so it needs this many sentences to be worth starting.
_SENTENCES_A_PROCESS = 5_000
_MOST_PROCESSES = 4
_SECONDS_OF_A_WAIT = 0.2


@dataclass(frozen=True)
class TagJob:
    """For the side whose arrays in an index start with `prefix`. `files` are a corpus's, and may be CoNLL-U."""

    index: Path
    prefix: str
    language: str
    files: Sequence[str] = ()
    # The sentences to tag.
    part: range = range(0)

    def run(self, stem: Path, report: Report) -> BuildResult:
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
        side = Side(store.named(arrays, self.prefix))
        tags = tag_arrays(side, self.language, given, lambda share: report(Progress(_STAGE, share)), self.part)
        store.write(stem, {}, tags)
        return BuildResult((stem,), {})


def tagged_words_of(side: Side, language: str, job: TagJob | None, report: Report) -> TaggedWords:
    """A side with no `job` is small, and is not stored."""

    def make() -> TaggedWords:
        if job and job.index.exists():
            path = Path(
                f"{job.index}.{job.prefix}-{crc32(f'{_VERSION} {taggers.signature(language)}'.encode()):08x}.tags"
            )
            with suppress(store.Unusable):
                return TaggedWords(side, store.read(path)[1])
            with suppress(OSError, store.Unusable, CutShort):
                arrays = _tagged_in_parts(job, len(side.characters), path, report)
                store.write(path, {}, arrays)
                return TaggedWords(side, arrays)

        def advance(share: float) -> None:
            if job:
                report(Progress(_STAGE, share))

        try:
            return TaggedWords(side, tag_arrays(side, language, {}, advance, range(len(side.characters))))
        except (ImportError, OSError) as error:
            raise TranspotError(f"The tagger for {language} cannot be loaded ({error}). Install it again.") from None

    return side.derived("layer", make)


def _tagged_in_parts(job: TagJob, sentences: int, path: Path, report: Report) -> dict[str, Array]:
    count = max(min(sentences // _SENTENCES_A_PROCESS, os.cpu_count() or 1, _MOST_PROCESSES), 1)
    shares = [0.0] * count
    lock = threading.Lock()

    def tag(number: int) -> dict[str, Array]:
        def advance(progress: Progress) -> None:
            with lock:
                shares[number] = progress.share
                report(Progress(_STAGE, sum(shares) / count))

        part = range(number * sentences // count, (number + 1) * sentences // count)
        part_path = Path(f"{path}.{number}.{os.getpid()}.partial")
        try:
            Builder().run(replace(job, part=part), part_path, progress_only(advance))
            return store.read(part_path, check=False)[1]
        finally:
            part_path.unlink(missing_ok=True)

    futures = [_in_a_thread(partial(tag, number)) for number in range(count)]
    # Waits are short and repeated, since Windows does not interrupt a long one for Ctrl+C.
    while wait(futures, _SECONDS_OF_A_WAIT).not_done:
        pass
    return joined([future.result() for future in futures])


def _in_a_thread(work: Callable[[], T]) -> Future[T]:
    """Unlike a pool's thread, it is not waited for when the program ends."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
