"""Aligns a document and its translation, or two folders of them, whose files it pairs up by name."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from transpot.base.progress import Listener, Progress
from transpot.base.stamps import WatchedPaths
from transpot.errors import TranspotError
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.core.places import language_of
from transpot.files.discovery.listing import unreadable
from transpot.files.discovery.walking import Walker
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import joined, sentences, tidy
from transpot.index.encoder.model import Encoder
from transpot.index.memory import Memory
from transpot.reports import AlignedDocument, AlignedSentences
from transpot.settings import Settings
from transpot.text.analyzer import Analyzer, analyzers_for
from transpot.text.languages import Languages, common, primary
from transpot.tools.sentences.aligning import Bead, Document, align, seem_unrelated


class AlignmentBatch:
    """Settles the languages and pairs up the files at once. `stated` languages beat names, which beat the settings."""

    def __init__(
        self,
        settings: Settings,
        listener: Listener,
        paths: tuple[Path, Path],
        stated: tuple[str | None, str | None],
        one_per_line: bool,
    ) -> None:
        self._settings = settings
        self._listener = listener
        self._one_per_line = one_per_line
        self._encoder: Encoder | None = None
        source = stated[0] or _language_in_name(paths[0]) or settings.source
        target = stated[1] or _language_in_name(paths[1]) or settings.target
        if not source or not target or source == target:
            raise TranspotError("Nothing says which languages the documents are in. Give them with --from and --to.")
        self.languages = Languages(source, target)
        self.twins = _twins(*paths, self.languages, listener.warning)

    def aligned(self, indexed: Callable[[Settings], Memory]) -> Iterator[AlignedDocument]:
        """`indexed` gives the memory that some settings name."""
        warn = self._listener.warning
        terms = self._known_pairs(indexed)
        self._load_encoder()
        source_analyzer, target_analyzer = analyzers_for(self.languages)
        has_read_any = False
        for source_path, target_path in self.twins:
            try:
                source = _read(source_path, source_analyzer, self._one_per_line, warn)
                target = _read(target_path, target_analyzer, self._one_per_line, warn)
            except (OSError, TranspotError) as error:
                message = unreadable(Path(getattr(error, "filename", None) or source_path), error)
                if len(self.twins) == 1:
                    raise TranspotError(message) from None
                warn(message)
                continue
            has_read_any = True
            beads = align(*self._with_vectors(source, target), terms)
            if seem_unrelated(source, target, beads):
                warn(f"{source_path} and {target_path} do not seem to be translations of each other. Check the result.")
            yield AlignedDocument(source_path.name, tuple(_with_texts(bead, source, target) for bead in beads))
        if not has_read_any:
            raise TranspotError("None of the documents could be read.")

    def _known_pairs(self, indexed: Callable[[Settings], Memory]) -> list[tuple[str, str]]:
        """The folder's own files count only if they are named: the documents themselves may look like a memory."""
        if not (self._settings.memory or self._settings.glossary):
            return []
        named = replace(self._settings.without_corpora(), folders=(), reference=(), encoder=None)
        return indexed(replace(named, source=self.languages.source, target=self.languages.target)).known_pairs()

    def _load_encoder(self) -> None:
        if not self._settings.encoder:
            return
        codes = self.languages.source, self.languages.target
        try:
            self._encoder = Encoder(self._settings.encoder, codes, self._listener.progress)
        except TranspotError as error:
            self._listener.warning(str(error))
        self._listener.settled(None)

    def _with_vectors(self, source: Document, target: Document) -> tuple[Document, Document]:
        """The documents with their sentences' vectors, if there is an encoder for them."""
        if self._encoder is None:
            return source, target

        def advance(share: float) -> None:
            self._listener.progress(Progress("Encoding sentences", share))

        try:
            for document in (source, target):
                self._encoder.check(document.sentences, document.analyzer.language)
            vectors = self._encoder.meanings([*source.sentences, *target.sentences], advance)
        except TranspotError as error:
            self._encoder = None
            self._listener.warning(str(error))
            return source, target
        finally:
            self._listener.settled(None)
        count = len(source.sentences)
        return replace(source, vectors=vectors[:count]), replace(target, vectors=vectors[count:])


def _language_in_name(path: Path) -> str | None:
    """As in guide.fr, guide.fr.md, fr/guide.md or the folder fr."""
    file = path.absolute() / "_" if os.path.isdir(path) else path.absolute()  # noqa: PTH112 - it never raises
    return common(path.suffix[1:]) or language_of(file)


def _with_texts(bead: Bead, source: Document, target: Document) -> AlignedSentences:
    source_text = joined(source.sentences[number] for number in bead.source)
    target_text = joined(target.sentences[number] for number in bead.target)
    return AlignedSentences(bead.source, bead.target, source_text, target_text, bead.doubtful)


def _twins(source: Path, target: Path, languages: Languages, warn: Callable[[str], None]) -> list[tuple[Path, Path]]:
    """In two folders, files go together whose paths are the same but for the extension and a language code."""
    for path in (source, target):
        if not os.path.exists(path):  # noqa: PTH110 - Path.exists may raise
            raise TranspotError(f"{path}: there is no such file or folder. Check the path.")
    if source.is_dir() != target.is_dir():
        raise TranspotError(f"Of {source} and {target}, only one is a folder. Give two files or two folders.")
    if not source.is_dir():
        return [(source, target)]
    sources = _documents_by_name(source, languages.source, warn)
    targets = _documents_by_name(target, languages.target, warn)
    for documents, others in ((sources, targets), (targets, sources)):
        for name in sorted(documents.keys() - others.keys()):
            warn(f"{documents[name]}: the other folder has no file of this name, so it is skipped.")
    pairs = [(path, targets[name]) for name, path in sources.items() if name in targets]
    if not pairs:
        raise TranspotError(f"No document in {source} has a namesake in {target}. Give twins the same name.")
    return pairs


def _documents_by_name(folder: Path, language: str, warn: Callable[[str], None]) -> dict[str, Path]:
    code = primary(language)
    documents: dict[str, Path] = {}
    for path in filter(readers.is_document, Walker().walk(folder, warn, WatchedPaths())):
        name = path.relative_to(folder).with_suffix("").as_posix().lower()
        name = re.sub(rf"[-_. ]{code}([-_][a-z]{{2,4}})?$|(?<![^/]){code}[-_. ]", "", name)
        if documents.setdefault(name, path) != path:
            warn(f"{path}: {documents[name].name} has the same name, so this file is skipped. Rename it.")
    return documents


def _read(path: Path, analyzer: Analyzer, one_per_line: bool, warn: Callable[[str], None]) -> Document:
    file = File(path, Languages(analyzer.language, analyzer.language), warn)
    texts: list[str] = []
    paragraph_ends = []
    if one_per_line:
        texts = [tidy(line) for line in decoding.whole(file).removesuffix("\n").split("\n")]
    else:
        for paragraph in readers.paragraphs(file):
            texts += sentences(paragraph.text, analyzer.language)
            paragraph_ends.append(len(texts) - 1)
    if not any(texts):
        raise file.error(None, "it has no text. If it is a scan, run OCR on it first.")
    return Document(texts, analyzer, paragraph_ends)
