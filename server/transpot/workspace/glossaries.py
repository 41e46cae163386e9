"""Chooses the glossary that a new term pair goes to, and adds it there."""

from collections.abc import Sequence
from pathlib import Path

from transpot.base.replacing import update_file
from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.core import archives, decoding
from transpot.files.core.file import File
from transpot.files.core.format import Format
from transpot.files.discovery.inputs import Input
from transpot.segment import Segment
from transpot.settings import Settings
from transpot.text.characters import cleaned
from transpot.text.languages import Languages

_NEW_GLOSSARY = "glossary.tsv"


def destination(settings: Settings, glossaries: Sequence[Input]) -> tuple[Path, bool] | None:
    """The file, and whether it runs backwards. A workspace that is searched unasked gets one if it has none."""
    for file in glossaries:
        if _format_for_terms(file.path) and not any(map(file.path.is_relative_to, settings.reference)):
            return file.path, file.swapped
    if settings.memory or not settings.folders:
        return None
    path = settings.folders[0] / _NEW_GLOSSARY
    return None if path.exists() else (path, False)


def add(settings: Settings, glossaries: Sequence[Input], languages: Languages, term: Segment) -> Path:
    glossary = destination(settings, glossaries)
    if glossary is None:
        raise TranspotError("There is no glossary to add to. Name a TSV, CSV or TBX file in the setting `glossary`.")
    path, swapped = glossary
    _add_term(path, languages.reversed() if swapped else languages, term.reversed() if swapped else term)
    return path


def _format_for_terms(path: Path) -> Format | None:
    """None unless terms can be added to the file."""
    formats = registry.candidates(path.name) if archives.plain(archives.holder(path)) == path else ()
    return next((format_ for format_ in formats if format_.takes_terms), None)


def _add_term(path: Path, languages: Languages, term: Segment) -> None:
    """`languages` run in the file's own direction. A file that does not exist is made."""
    file = File(path, languages, has_terms=True)
    format_ = _format_for_terms(path)
    assert format_
    source, target, note = (" ".join(cleaned(text).split()) for text in (term.source, term.target, term.note))
    if not (source and target):
        raise TranspotError("A term pair needs both a source and a target.")
    term = Segment(source, target, note=note)
    try:
        update_file(path, lambda data: format_.with_term(file, data, decoding.encoding_of_text(data, file), term))
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        raise file.error(None, f"its encoding has no “{letter}”. Save it as UTF-8, then add the term again.") from None
