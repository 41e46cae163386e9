"""The layout of an OmegaT project."""

import os
import re
from contextlib import suppress
from pathlib import Path

from transpot.base.limits import SETTINGS_BYTES
from transpot.segment import MACHINE_OUTPUT, OWN, Provenance
from transpot.text.characters import unescape
from transpot.text.languages import Languages, normalized

PROJECT_FILE = "omegat.project"
_SET_APART = re.compile(r"(?P<machine>/mt/)|penalty-0*[1-9]", re.I)


def _setting(folder: Path, name: str) -> str:
    with suppress(OSError), (folder / PROJECT_FILE).open(encoding="utf-8", errors="replace") as stream:
        element = re.search(f"<{name}>([^<]*)", stream.read(SETTINGS_BYTES))
        if element and not element[1].startswith("__DEFAULT__"):
            return unescape(element[1]).strip()
    return ""


def contents(folder: Path) -> list[Path]:
    """What holds the project's pairs. Its sources, targets and exported copies do not."""
    return [folder / "omegat" / "project_save.tmx", _memories(folder), glossaries(folder)]


def _memories(folder: Path) -> Path:
    return folder / (_setting(folder, "tm_dir") or "tm")


def provenance_of(path: Path) -> Provenance:
    """OmegaT keeps machine translation in tm/mt, and lowers the matches of a path that has penalty-NN in it."""
    if not _SET_APART.search(path.as_posix()):
        return OWN
    projects = (folder for folder in path.parents if (folder / PROJECT_FILE).is_file())
    memories = next(filter(path.is_relative_to, map(_memories, projects)), None)
    place = _SET_APART.search(f"/{path.relative_to(memories).as_posix()}") if memories else None
    if place is None:
        return OWN
    return MACHINE_OUTPUT if place["machine"] else Provenance.UNCONFIRMED


def glossaries(folder: Path) -> Path:
    return folder / (_setting(folder, "glossary_dir") or "glossary")


def project_of(path: Path) -> Path | None:
    folder = str(path)
    for _ in range(4):
        # Plain strings, since this is asked of every text file in a workspace.
        folder = os.path.dirname(folder)  # noqa: PTH120
        if os.path.isfile(f"{folder}/{PROJECT_FILE}"):  # noqa: PTH113
            return Path(folder)
    return None


def languages_of(path: Path) -> Languages | None:
    """Those of the project that a file lies in."""
    folder = project_of(path)
    if folder is None:
        return None
    source = normalized(_setting(folder, "source_lang"))
    target = normalized(_setting(folder, "target_lang"))
    return Languages(source, target) if source and target else None
