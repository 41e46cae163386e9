"""Pre-translates or analyses files on the disk, with the memory of their own language pair."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from transpot.assist.checks.checker import Checker
from transpot.assist.whole_files.match_bands import analysis
from transpot.assist.whole_files.pretranslation import pretranslated
from transpot.base.progress import Listener
from transpot.base.stamps import WatchedPaths
from transpot.documents.document import Document
from transpot.documents.saved_file import SavedFile
from transpot.documents.sources import segments_of
from transpot.errors import TranspotError
from transpot.files.discovery.choosing import NoPairs
from transpot.files.discovery.directions import offers
from transpot.files.discovery.listing import listed
from transpot.files.discovery.walking import Walker
from transpot.index.building.glossary_job import glossary_arrays
from transpot.index.glossary import Glossary
from transpot.index.memory import Memory
from transpot.reports import Analysis, Pretranslation
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages
from transpot.workspace.indexes import indexed_memory


def pretranslate(
    settings: Settings, listener: Listener, path: Path, least: float | None
) -> tuple[Pretranslation, bytes]:
    """With the file's new content."""
    file = SavedFile.read(path, _stated(settings), listener.warning)
    settings = _settings_for(settings, [file.document])
    memory, document = _facing(file.document, indexed_memory(settings, listener))
    checker = Checker.of(memory, settings, listener.warning)
    result = pretranslated(checker, document, least, listener.warning, file.encodable)
    return result, file.edited(result.edits)


def analyze(settings: Settings, listener: Listener, names: Sequence[str]) -> Analysis:
    """A new project has no memory yet, and still has words and repetitions."""
    given = settings.naming_only(names).memory
    if folder := next(filter(os.path.isdir, given), None):
        raise TranspotError(f"{folder}: this is a folder. Name its files, as in {folder.name}/*.po.")
    paths = dict.fromkeys(path for path, _ in listed(given, Walker(), listener.warning, WatchedPaths(), strict=True))
    documents = [SavedFile.read(path, _stated(settings), listener.warning).document for path in paths]
    if not documents:
        raise TranspotError("There is no file to analyse. Name one.")
    settings = _settings_for(settings, documents)
    try:
        memory = indexed_memory(settings, listener)
    except NoPairs as error:
        if settings.memory or settings.reference:
            raise
        listener.warning(f"There is no memory, so nothing matches. {error}")
        empty = Glossary.of(glossary_arrays([], _stated(settings)), ())
        memory = Memory.of([empty.shard], empty, _stated(settings), settings.root())
    faced = [_facing(document, memory) for document in documents]
    return analysis(
        [(its, one.path, [segment for segment, _ in segments_of(one, listener.warning)]) for its, one in faced]
    )


def _stated(settings: Settings) -> Languages:
    return Languages(settings.source or UNKNOWN, settings.target or UNKNOWN)


def _settings_for(settings: Settings, documents: Sequence[Document]) -> Settings:
    """The documents decide the languages."""
    settings = settings.for_documents([document.path for document in documents])
    for document in documents:
        if document.has_entries() or document.has_twins():
            settings = _with_languages_of(document, settings)
    return settings.without_corpora()


def _with_languages_of(document: Document, settings: Settings) -> Settings:
    declared = document.declared()
    pairs = offers(declared, settings)
    if len(pairs) != 1:
        held = f"{declared.source} → {', '.join(declared.targets[:8])}"
        remedy = (
            "Choose one language with --to." if pairs else f"That is not {_stated(settings)}. Check --from and --to."
        )
        raise TranspotError(f"{document.path}: it holds {held}. {remedy}")
    source, target = (None if code == UNKNOWN else code for code in (pairs[0].source, pairs[0].target))
    return replace(settings, source=source, target=target)


def _facing(document: Document, memory: Memory) -> tuple[Memory, Document]:
    """Turns the memory for a document that runs against it, unless the document lacks more in the other direction.

    That may be so in a table, whose columns come in any order.
    """
    as_the_memory = document.in_languages(memory.languages)
    if document.runs_against(memory.languages, document.declared()):
        turned = document.in_languages(memory.languages.reversed())
        if turned.outline.counts().empty >= as_the_memory.outline.counts().empty:
            return memory.reversed, turned
    return memory, as_the_memory
