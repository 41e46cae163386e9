"""Which documents of two folders go together, and the sentences of each."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.discovery.walking import Walker
from transpot.files.formats import decoding
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences, tidy
from transpot.text.analyzer import Analyzer
from transpot.text.languages import Languages, primary
from transpot.tools.sentences.aligning import Document


def twins(source: Path, target: Path, languages: Languages, warn: Callable[[str], None]) -> list[tuple[Path, Path]]:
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


def read(path: Path, analyzer: Analyzer, one_per_line: bool, warn: Callable[[str], None]) -> Document:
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
