"""Tags a stored side on first use, in a child process, and keeps the result beside its index."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from zlib import crc32

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.index import store
from transpot.index.building.child import Builder, CutShort
from transpot.index.building.job import BuildResult, Report
from transpot.index.side import Side
from transpot.tools.sketch import taggers
from transpot.tools.sketch.tagged_words import TaggedWords, tag_arrays

# Raise it whenever the same tagger would give other arrays.
_VERSION = 1


@dataclass(frozen=True)
class TagJob:
    """For the side whose arrays in an index start with `prefix`. `files` are a corpus's, and may be CoNLL-U."""

    index: Path
    prefix: str
    language: str
    files: Sequence[str] = ()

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
        store.write(stem, {}, tag_arrays(side, self.language, given, lambda share: report(Progress("Tagging", share))))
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
                Builder().run(job, path, report)
                return TaggedWords(side, store.read(path, check=False)[1])
        try:
            return TaggedWords(
                side, tag_arrays(side, language, {}, lambda share: report(Progress("Tagging", share)) if job else None)
            )
        except (ImportError, OSError) as error:
            raise TranspotError(f"The tagger for {language} cannot be loaded ({error}). Install it again.") from None

    return side.derived("layer", make)
