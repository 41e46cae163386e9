"""Finds a language's Hunspell dictionary, where the settings name one or the user's programs keep them."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, known
from transpot.text.locales import Distance, distance

if TYPE_CHECKING:
    from transpot.assist.checks.hunspell import Hunspell

# Folders of dictionaries, as patterns. Hunspell's own $DICPATH replaces them.
_FOLDERS = {
    "win32": [
        "%ProgramFiles%/LibreOffice/share/extensions/dict-*",
        "%APPDATA%/LibreOffice/4/user/uno_packages/cache/uno_packages/*/*",
        "%APPDATA%/OmegaT/spelling",
    ],
    "darwin": [
        "~/Library/Spelling",
        "/Library/Spelling",
        "/Applications/LibreOffice.app/Contents/Resources/extensions/dict-*",
        "~/Library/Preferences/OmegaT/spelling",
    ],
    "linux": [
        "~/.local/share/hunspell",
        "/usr/local/share/hunspell",
        "/usr/share/hunspell",
        "/usr/share/myspell",
        "/usr/share/myspell/dicts",
        "~/.omegat/spelling",
    ],
}


@dataclass(frozen=True)
class DictionaryFile:
    # Without the extensions .dic and .aff.
    stem: Path
    warn: Callable[[str], None] = field(compare=False)

    def opened(self) -> "Hunspell | None":
        """None, with a warning, if it cannot be read."""
        return _opened(self)


@lru_cache(2)
def _opened(file: DictionaryFile) -> "Hunspell | None":
    from transpot.assist.checks.hunspell import Hunspell

    try:
        return Hunspell(file.stem)
    except Exception as error:  # The library has no error of its own.
        file.warn(f"{file.stem}.dic: this dictionary cannot be read ({error!r}), so spelling is not checked.")
        return None


def find_dictionary(settings: Settings, language: str, warn: Callable[[str], None]) -> DictionaryFile | None:
    """One that is named and shows no language in its name serves any."""
    named = [file for path in settings.dictionary for file in _named(path, warn)]
    unlabelled = [file for file in named if not _language_of(file) and file.with_suffix("") in _stems(settings)]
    path = _nearest(named, language) or next(iter(unlabelled), None) or _nearest(list(_installed()), language)
    return DictionaryFile(path.with_suffix(""), warn) if path else None


def _stems(settings: Settings) -> list[Path]:
    return [path.with_suffix("") for path in settings.dictionary if path.name]


def _named(path: Path, warn: Callable[[str], None]) -> list[Path]:
    """A folder, or either file of a dictionary."""
    stem = path.with_suffix("") if path.suffix in (".dic", ".aff") else path
    files = _in_folder(path) if os.path.isdir(path) else [Path(f"{stem}.dic")]  # noqa: PTH112 - never raises
    files = [file for file in files if _is_whole(file)]
    if not files:
        warn(f"{path}: there is no Hunspell dictionary. Name a .dic file that has its .aff beside it, or their folder.")
    return files


def _installed() -> Iterator[Path]:
    stated = os.environ.get("DICPATH")
    patterns = _FOLDERS.get(sys.platform, _FOLDERS["linux"])
    for pattern in filter(None, stated.split(os.pathsep)) if stated is not None else patterns:
        with suppress(OSError, RuntimeError, ValueError):
            path = Path(os.path.expandvars(pattern)).expanduser().absolute()
            for folder in (
                sorted(Path(path.anchor).glob(str(path.relative_to(path.anchor)))) if "*" in pattern else [path]
            ):
                yield from filter(_is_whole, _in_folder(folder))


def _in_folder(folder: Path) -> list[Path]:
    """LibreOffice's extensions may have a folder for them."""
    return sorted([*folder.glob("*.dic"), *folder.glob("dictionaries/*.dic")])


def _is_whole(file: Path) -> bool:
    return all(os.path.isfile(file.with_suffix(suffix)) for suffix in (".dic", ".aff"))  # noqa: PTH113 - never raises


def _language_of(file: Path) -> str | None:
    """As in fr, pt_BR, sr_Latn_RS or de_DE_frami."""
    parts = file.stem.replace("-", "_").split("_")
    return next(filter(None, (known("-".join(parts[:length])) for length in (3, 2, 1))), None)


def _nearest(files: list[Path], language: str) -> Path | None:
    """Regions spell differently, so one stands in for no other."""
    distances = {file: distance(language, _language_of(file) or UNKNOWN) for file in files if language != UNKNOWN}
    near = [file for file, how_far in distances.items() if how_far is not None and how_far <= Distance.EQUIVALENT]
    return min(near, key=lambda file: (distances[file], len(file.name)), default=None)
