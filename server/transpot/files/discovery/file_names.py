"""What a file's name alone says of it."""

import re
from pathlib import Path

from transpot.files import registry
from transpot.files.core import archives, omegat
from transpot.files.core.format import Format

_GLOSSARY = re.compile(
    "gloss|glosar|глосс?ар|terminolog|терминолог|termbase|woordenlijst|ordlist|sanasto|słowniczek|术语|術語|用語集|용어집"
)
# Formats that translators have and that are not read, each with what to do.
UNREAD = {
    ".doc": "Save it as DOCX",
    ".numbers": "Export it as XLSX",
    ".sdltb": "Export it as TBX",
    ".mdb": "Export it as TBX or TMX",
    ".mtx": "Export it as TMX",
    ".tmw": "Export it as TMX",
    ".ttx": "Convert it to XLIFF",
    ".txml": "Convert it to XLIFF",
    ".qm": "Use the TS file that it was made from",
}


def may_matter(name: str) -> bool:
    return bool(registry.candidates(name)) or archives.is_archive(name) or archives.suffix_of(name) in UNREAD


def is_for_translation(name: str) -> bool:
    """Whether the extension alone says so."""
    formats = registry.candidates(name) if archives.suffix_of(name) not in (".ts", ".txt", ".xml") else ()
    return any(format_.suffixes and format_.always_bilingual and not format_.is_prose for format_ in formats)


def looks_like_a_glossary(path: Path, format_: Format) -> bool:
    if not format_.is_table:
        return format_.is_a_glossary
    if project := omegat.project_of(path):
        return path.is_relative_to(omegat.glossaries(project))
    return is_named_as_a_glossary(path)


def is_named_as_a_glossary(path: Path) -> bool:
    return _GLOSSARY.search(path.name.lower()) is not None or path.parent.name.lower() in ("glossary", "glossaries")
