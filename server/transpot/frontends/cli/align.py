"""`transpot align`."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.discovery.listing import unreadable
from transpot.files.documents.running_text import language_of
from transpot.frontends.cli.console import ProgressView, engine_for, say, warn
from transpot.frontends.excerpts import counted
from transpot.index.encoder.model import Encoder
from transpot.settings import SettingsSource, resolve
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages, common
from transpot.tools.sentences import document_pairs
from transpot.tools.sentences.aligning import Bead, Document, align, seem_unrelated
from transpot.workspace.glossaries import known_pairs


class _Encoding:
    def __init__(self, model: str | None, languages: Languages) -> None:
        self._view, self._encoder = ProgressView(), None
        try:
            self._encoder = Encoder(model, (languages.source, languages.target), self._view.show) if model else None
        except TranspotError as error:
            warn(str(error))
        self._view.end()

    def added(self, documents: Sequence[Document]) -> tuple[Document, Document]:
        """The documents with their sentences' vectors, if there is an encoder for them."""
        source, target = documents
        if encoder := self._encoder:
            try:
                for document in documents:
                    encoder.check(document.sentences, document.analyzer.language)
                texts = [*source.sentences, *target.sentences]
                vectors = encoder.meanings(texts, lambda share: self._view.show(Progress("Encoding sentences", share)))
                count = len(source.sentences)
                return replace(source, vectors=vectors[:count]), replace(target, vectors=vectors[count:])
            except TranspotError as error:
                self._encoder = None
                warn(str(error))
            finally:
                self._view.end()
        return source, target


def lines(options: SettingsSource, paths: Sequence[Path], one_per_line: bool, as_beads: bool) -> Iterator[str]:
    settings = resolve([Path.cwd()], options)
    source, target = (
        (options.values.get(key) and given)
        or common(path.suffix[1:])
        or language_of(path.absolute() / "_" if path.is_dir() else path.absolute())
        or given
        for key, given, path in zip(("from", "to"), (settings.source, settings.target), paths, strict=True)
    )
    if not (isinstance(source, str) and isinstance(target, str)) or source == target:
        raise TranspotError("Nothing says which languages the documents are in. Give them with --from and --to.")
    languages, terms = Languages(source, target), []
    twins = document_pairs.twins(paths[0], paths[1], languages, warn)
    if as_beads and len(twins) > 1:
        raise TranspotError("--format beads numbers the sentences of one document. Give two files.")
    # The folder's own files count only if they are named: the documents themselves may look like a memory.
    if settings.memory or settings.glossary:
        with engine_for(
            replace(
                settings, source=source, target=target, source_corpus=(), target_corpus=(), folders=(), encoder=None
            )
        ) as engine:
            terms = known_pairs(engine.memory())
    encoding = _Encoding(settings.encoder, languages)
    analyzers, every = analyzers_for(languages), list[Bead]()
    for twin in twins:
        try:
            documents = [
                document_pairs.read(path, own, one_per_line, warn) for path, own in zip(twin, analyzers, strict=True)
            ]
        except (OSError, TranspotError) as error:
            message = unreadable(Path(getattr(error, "filename", None) or twin[0]), error)
            if len(twins) == 1:
                raise TranspotError(message) from None
            warn(message)
            continue
        beads = align(*encoding.added(documents), terms)
        if seem_unrelated(documents[0], documents[1], beads):
            warn(f"{twin[0]} and {twin[1]} do not seem to be translations of each other. Check the result.")
        if as_beads:
            yield from (
                json.dumps([list(bead.source), list(bead.target)], separators=(",", ":")) + "\n" for bead in beads
            )
        else:
            yield document_pairs.tmx_opening(languages, version("transpot")) * (not every)
            yield from document_pairs.tmx_units(beads, documents, languages, twin[0].name)
        every += beads
    if not every:
        raise TranspotError("None of the documents could be read.")
    yield document_pairs.TMX_CLOSING * (not as_beads)
    paired = [bead for bead in every if bead.source and bead.target]
    doubtful = sum(bead.doubtful for bead in paired)
    alone = counted(len(every) - len(paired), "sentence")
    say(f"{counted(len(paired), 'pair')}, {doubtful:,} doubtful; {alone} without a translation.")
