"""Finds the bilingual files that settings name, or that a workspace holds."""

import glob
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from transpot.errors import TranspotError
from transpot.formats import registry
from transpot.formats.aligned import Aligned
from transpot.formats.base import Declared, File, Format
from transpot.inputs.walking import walk
from transpot.languages import UNKNOWN, Languages, primary
from transpot.settings import Settings


@dataclass(frozen=True)
class Found:
    path: Path
    format: Format
    declared: Declared
    # Whether the user named this very file, rather than a folder or a pattern.
    named: bool


def find(settings: Settings, warn: Callable[[str], None]) -> list[Found]:
    """Each file once. A file that cannot be used gives a warning; a path that does not exist is an error."""
    hint = Languages(settings.source or UNKNOWN, settings.target or UNKNOWN)
    found: dict[str, Found] = {}
    for path, named in _paths(settings.memory or settings.folders, warn):
        if not named and not registry.candidates(path):
            continue
        try:
            identified = registry.identify(File(path, hint))
        except (OSError, TranspotError) as error:
            warn(unreadable(path, error))
            continue
        if identified is None:
            if named:
                names = ", ".join(format_.name for format_ in registry.FORMATS)
                warn(f"{path}: this is not a format that Transpot reads. Use {names}.")
            continue
        format_, declared = identified
        if not (settings.memory or format_.always_bilingual or UNKNOWN not in declared.targets):
            continue
        # Line-aligned twins are one input. Unless the user names one, the English one is the source.
        identity = os.path.realpath(path.with_suffix("") if isinstance(format_, Aligned) else path)
        earlier = found.get(identity)
        if earlier is None or (not earlier.named and (named or primary(declared.source) == "en")):
            found[identity] = Found(path, format_, declared, named)
    return list(found.values())


def unreadable(path: Path, error: OSError | TranspotError) -> str:
    if isinstance(error, TranspotError):
        return str(error)
    return f"{path}: this file cannot be read ({error.strerror or error}). Check that it is there and may be opened."


def _paths(given: Sequence[Path], warn: Callable[[str], None]) -> Iterator[tuple[Path, bool]]:
    for path in given:
        exists = os.path.exists(path)  # noqa: PTH110 - Path.exists raises for a name that is too long
        matches = [path] if exists else _matches(path)
        if not matches:
            raise TranspotError(f"{path}: there is no such file or folder. Check the path.")
        for match in matches:
            if match.is_dir():
                yield from ((file, False) for file in walk(match, warn))
            elif match.is_file():
                yield match, exists
            elif exists:
                warn(f"{match}: this is not a regular file. Save its content to one.")


def _matches(pattern: Path) -> list[Path]:
    # The folders that exist are no part of the pattern, though their names may hold brackets.
    base = next((folder for folder in pattern.parents if os.path.isdir(folder)), Path(pattern.anchor))  # noqa: PTH112
    names = glob.glob(str(pattern.relative_to(base)), root_dir=base, recursive=True)  # noqa: PTH207 - skips hidden
    return [base / name for name in sorted(names)]
