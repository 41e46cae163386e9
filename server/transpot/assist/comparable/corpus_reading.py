"""Reads one language's documents into the arrays of a `Side`, with each sentence's place."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array
from transpot.errors import TranspotError
from transpot.files.core.file import File
from transpot.files.discovery.listing import unreadable
from transpot.files.discovery.warnings import CappedWarnings
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences
from transpot.index.building.encoding import SideEncoder
from transpot.index.side import Side
from transpot.index.store import prefixed
from transpot.text.analyzer import Analyzer
from transpot.text.function_words import function_words
from transpot.text.languages import Languages

_TINY = 1_000
# A text is taken for the other language if that one's function words make up this share, and twice its own's.
_FOREIGN_SHARE = 0.1


def corpus_arrays(
    paths: Sequence[Path], analyzer: Analyzer, other: str, warnings: list[str], on_file: Callable[[], None]
) -> dict[str, Array]:
    """Leaves out each sentence that comes again but for its numbers, and stray ones in the `other` language."""
    native = function_words(analyzer.language)
    foreign = function_words(other)
    native, foreign = native - foreign, foreign - native

    def is_foreign(text: str) -> bool:
        words = text.lower().split()
        return sum(map(foreign.__contains__, words)) > 1 + 2 * sum(map(native.__contains__, words))

    encoder = SideEncoder(analyzer)
    places = []
    seen = set()
    paragraph = 0
    for number, path in enumerate(paths):
        warn = CappedWarnings(path)
        try:
            passages = readers.paragraphs(File(path, Languages(analyzer.language, analyzer.language), warn), False)
        except (OSError, TranspotError) as error:
            passages = []
            warn(unreadable(path, error))
        is_split = readers.suffix_of(path) == ".conllu"
        texts = []
        # A whole file in the other language stays, so that `doubts` can tell of swapped corpora.
        strays = {passage for passage in passages if is_foreign(passage.text)}
        strays = strays if 2 * sum(len(p.text) for p in strays) < sum(len(p.text) for p in passages) else set()
        for passage in (passage for passage in passages if passage not in strays):
            paragraph += 1
            for text in [passage.text] if is_split else sentences(passage.text, analyzer.language):
                shape = hash(re.sub(r"\d+", "0", text))
                if shape not in seen:
                    seen.add(shape)
                    texts.append(text)
                    places.append((number, passage.line, paragraph))
        encoder.add(texts)
        warnings += warn.messages()
        on_file()
    side = encoder.finish()
    columns = dict(zip(("file", "line", "paragraph"), np.array(places, np.int32).reshape(-1, 3).T, strict=True))
    return prefixed(side, "side") | columns


def doubts(side: Side, size: int, role: str, language: str, other: str) -> list[str]:
    """What a user should know of a corpus of `size` words."""

    def share(words: frozenset[str]) -> float:
        return sum(int(side.word_count[n]) for n in map(side.words.find, words) if n >= 0) / len(side.tokens)

    native = function_words(language)
    foreign = function_words(other)
    warnings = []
    if size < _TINY:
        warnings.append(f"The {role} corpus has only {size:,} words. Add texts: good suggestions need about 100,000.")
    if share(foreign - native) > max(_FOREIGN_SHARE, 2 * share(native - foreign)):
        warnings.append(
            f"The {role} corpus seems to be in {other}, not {language}. Swap the corpora, or --from and --to."
        )
    return warnings
