"""Which glossary a new term pair goes to."""

from collections.abc import Sequence
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.inputs import Input
from transpot.files.exports import adding
from transpot.settings import Settings
from transpot.text.languages import Languages

_NEW_GLOSSARY = "glossary.tsv"


def destination(settings: Settings, glossaries: Sequence[Input]) -> tuple[Path, bool] | None:
    """The file, and whether it runs backwards. A workspace that is searched unasked gets one if it has none."""
    for file in glossaries:
        if adding.can_add_to(file.path) and not any(map(file.path.is_relative_to, settings.reference)):
            return file.path, file.swapped
    if settings.memory or not settings.folders:
        return None
    path = settings.folders[0] / _NEW_GLOSSARY
    return None if path.exists() else (path, False)


def add(settings: Settings, glossaries: Sequence[Input], languages: Languages, term: adding.NewTerm) -> Path:
    glossary = destination(settings, glossaries)
    if glossary is None:
        raise TranspotError("There is no glossary to add to. Name a TSV, CSV or TBX file in the setting `glossary`.")
    path, swapped = glossary
    if swapped:
        adding.add_term(path, languages.reversed(), adding.NewTerm(term.target, term.source, term.note))
    else:
        adding.add_term(path, languages, term)
    return path
