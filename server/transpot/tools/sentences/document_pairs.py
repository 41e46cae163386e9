"""From two documents or folders to pairs."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

from transpot.errors import TranspotError
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.discovery.walking import walk
from transpot.files.formats import decoding
from transpot.files.formats.interface import File
from transpot.files.prose import readers
from transpot.files.prose.paragraphs import sentences, tidy
from transpot.text.analyzer import Analyzer
from transpot.text.languages import Languages, primary
from transpot.text.tokens import is_unspaced
from transpot.tools.sentences.aligning import Bead, Document


def twins(source: Path, target: Path, languages: Languages, warn: Callable[[str], None]) -> list[tuple[Path, Path]]:
    """In two folders, files go together whose paths are the same but for the extension and a language code."""
    for path in (source, target):
        if not path.exists():
            raise TranspotError(f"{path}: there is no such file or folder. Check the path.")
    if source.is_dir() != target.is_dir():
        raise TranspotError(f"Of {source} and {target}, only one is a folder. Give two files or two folders.")
    if not source.is_dir():
        return [(source, target)]
    found: list[dict[str, Path]] = [{}, {}]
    for own, folder, code in zip(found, (source, target), (languages.source, languages.target), strict=True):
        for path in filter(readers.is_document, walk(folder, warn, WatchedPaths())):
            name = path.relative_to(folder).with_suffix("").as_posix().lower()
            name = re.sub(rf"[-_. ]{primary(code)}([-_][a-z]{{2,4}})?$|(?<![^/]){primary(code)}[-_. ]", "", name)
            if own.setdefault(name, path) != path:
                warn(f"{path}: {own[name].name} has the same name, so this file is skipped. Rename it.")
    for own, other in (found, found[::-1]):
        for name in sorted(own.keys() - other.keys()):
            warn(f"{own[name]}: the other folder has no file of this name, so it is skipped.")
    if not (pairs := [(path, found[1][name]) for name, path in found[0].items() if name in found[1]]):
        raise TranspotError(f"No document in {source} has a namesake in {target}. Give twins the same name.")
    return pairs


def read(path: Path, analyzer: Analyzer, one_per_line: bool, warn: Callable[[str], None]) -> Document:
    file = File(path, Languages(analyzer.language, analyzer.language), warn)
    texts: list[str] = []
    ends = []
    if one_per_line:
        texts = [tidy(line) for line in decoding.whole(file).removesuffix("\n").split("\n")]
    for paragraph in () if one_per_line else readers.paragraphs(file):
        texts += sentences(paragraph.text, analyzer.language)
        ends.append(len(texts) - 1)
    if not any(texts):
        raise file.error(None, "it has no text. If it is a scan, run OCR on it first.")
    return Document(texts, analyzer, ends)


def _joined(texts: Sequence[str]) -> str:
    return "".join(
        " " * (n > 0 and (not is_unspaced(text) or "가" <= text < "\ud7b0")) + text for n, text in enumerate(texts)
    ).strip()


def tmx_opening(languages: Languages, version: str) -> str:
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="Transpot" creationtoolversion="{version}" segtype="sentence" o-tmf="Transpot" '
        f'adminlang="en" srclang="{languages.source}" datatype="plaintext"/>\n<body>\n'
    )


def tmx_units(beads: Sequence[Bead], documents: Sequence[Document], languages: Languages, name: str) -> Iterator[str]:
    for bead in beads:
        texts = [
            _joined([own.sentences[n] for n in some])
            for own, some in zip(documents, (bead.source, bead.target), strict=True)
        ]
        if all(texts):
            properties = (
                f'<prop type="x-document">{escape(tidy(name))}</prop>'
                + '<prop type="x-doubtful">true</prop>' * bead.doubtful
            )
            variants = "".join(
                f'\n  <tuv xml:lang="{code}"><seg>{escape(text)}</seg></tuv>'
                for code, text in zip((languages.source, languages.target), texts, strict=True)
            )
            yield f"<tu>{properties}{variants}\n</tu>\n"


TMX_CLOSING = "</body>\n</tmx>\n"
