"""The layout of an OmegaT project."""

import os
import re
from contextlib import suppress
from pathlib import Path

from transpot.base.limits import SETTINGS_BYTES
from transpot.files.formats.characters import unescape
from transpot.text.languages import Languages, normalized

PROJECT_FILE = "omegat.project"


def _setting(folder: Path, name: str) -> str:
    with suppress(OSError), (folder / PROJECT_FILE).open(encoding="utf-8", errors="replace") as stream:
        element = re.search(f"<{name}>([^<]*)", stream.read(SETTINGS_BYTES))
        if element and not element[1].startswith("__DEFAULT__"):
            return unescape(element[1]).strip()
    return ""


def contents(folder: Path) -> list[Path]:
    """What holds the project's pairs. Its sources, targets and exported copies do not."""
    return [folder / "omegat" / "project_save.tmx", folder / (_setting(folder, "tm_dir") or "tm"), glossaries(folder)]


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
