"""The term pairs that are known, and which glossary a new one goes to."""

from collections.abc import Sequence
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.choosing import Input
from transpot.files.formats import adding
from transpot.index import lexicon
from transpot.index.memory import Memory
from transpot.settings import Settings
from transpot.text.languages import Languages

_NEW_GLOSSARY = "glossary.tsv"
# A word pair of the memory is known if it is linked this often, in this share of each word's occurrences.
_LEAST_COUNT, _LEAST_SHARE = 2, 0.4


def known_pairs(memory: Memory) -> list[tuple[str, str]]:
    """The glossary's pairs, and the memory's reliable ones."""
    shard, glossary = memory.main, memory.glossary
    reliable = shard.source.derived("reliable", lambda: lexicon.reliable(shard, _LEAST_COUNT, _LEAST_SHARE))
    return [*glossary.shard.source.derived("pairs", glossary.pairs), *reliable]


def destination(settings: Settings, glossaries: Sequence[Input]) -> tuple[Path, bool] | None:
    """The file, and whether it runs backwards. A workspace that is searched unasked gets one if it has none."""
    for file in glossaries:
        if adding.can_add_to(file.path):
            return file.path, file.swapped
    if settings.folders and not settings.memory and not (path := settings.folders[0] / _NEW_GLOSSARY).exists():
        return path, False
    return None


def add(settings: Settings, glossaries: Sequence[Input], languages: Languages, source: str, target: str) -> Path:
    if (found := destination(settings, glossaries)) is None:
        raise TranspotError("There is no glossary to add to. Name a TSV, CSV or TBX file in the setting `glossary`.")
    path, swapped = found
    if swapped:
        languages, source, target = languages.reversed(), target, source
    adding.add_term(path, languages, source, target)
    return path
