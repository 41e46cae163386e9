"""Why a file is not taken, whatever the language pair."""

from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path

from transpot.files import registry
from transpot.files.discovery import file_names
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.formats import archives, unreviewed
from transpot.files.formats.mo import Mo
from transpot.files.formats.twins import Resolver, Twins
from transpot.text.languages import UNKNOWN, primary


@dataclass(frozen=True)
class Refusal:
    reason: str
    # Whether the user surely meant the file to be read, and so gets a warning.
    is_a_surprise: bool


def of_unknown_file(path: Path, named: bool, resolver: Resolver) -> Refusal | None:
    """For a file that has none of the formats of its name. None for one that has nothing to do with translation."""
    suffix = archives.suffix_of(path.name)
    format_ = next(reversed(registry.candidates(path.name)), None)
    if suffix in file_names.UNREAD:
        reason = f"{suffix} files are not read. {file_names.UNREAD[suffix]}"
        return Refusal(reason, named or file_names.is_named_as_a_glossary(path))
    if isinstance(format_, Twins) and (named or _lacks_a_twin(path, format_, resolver)):
        reason = "it has no twin in another language. Put one beside it, with en and fr in their names or folders"
        return Refusal(reason, named)
    if named:
        names = ", ".join(known.name for known in registry.FORMATS)
        return Refusal(f"this is not a format that Transpot reads. Use {names}", True)
    if format_ and not isinstance(format_, Twins) and suffix not in registry.SHARED_SUFFIXES:
        return Refusal(f"its content is not {format_.name}, so it is skipped. Export it again", True)
    return None


def objection_to(file: FoundFile, is_unasked: bool, listed: Container[Path]) -> str:
    """Why a file of a known format, which the user did not name, is no memory. Empty if it is one."""
    if file.declared.is_unreviewed:
        return unreviewed.REASON
    if file.declared.objection:
        return file.declared.objection
    if isinstance(file.format, Mo) and file.path.with_suffix(".po") in listed:
        return "it is compiled from the PO file beside it"
    may_be_data = is_unasked and file.use is not Use.GLOSSARY and not file.format.always_bilingual
    if may_be_data and UNKNOWN in file.declared.targets:
        return "nothing names its languages. Head its columns with their codes, such as en and fr"
    return ""


def _lacks_a_twin(path: Path, format_: Twins, resolver: Resolver) -> bool:
    """Whether it is alone, though surely meant as a translation: its name is a code, or its folder is beside en."""
    family = resolver.family(format_, path, may_be_source=False) if format_.has_uncoded_sources else None
    if family is None or len(family.codes) > 1:
        return False
    for place, code in format_.places(path):
        if primary(code) == "en":
            return False
        is_whole_name = not (place.before or place.rest) and place.after == path.suffix
        if is_whole_name or file_names.is_for_translation(path.name):
            return True
        if place.rest and resolver.has_english_beside(place):
            return True
    return False
