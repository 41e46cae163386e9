"""What `.gitignore` and `.ignore` files leave out."""

import os
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from pathspec import GitIgnoreSpec

from transpot.base.limits import IGNORE_RULE_STARS, SETTINGS_BYTES
from transpot.files.discovery.stamps import Stamp, WatchedPaths

IGNORE_FILES = (".gitignore", ".ignore")
_STARS = re.compile(r"\*+")


@dataclass(frozen=True)
class IgnoreRules:
    """Those of one file, for all below a folder."""

    folder: str
    file: Path
    stamp: Stamp
    spec: GitIgnoreSpec = field(compare=False)


def rules_of(folder: Path, file: Path, watched: WatchedPaths) -> IgnoreRules:
    stamp = watched.add(file)
    return IgnoreRules(os.path.join(folder, ""), file, stamp, _spec(file, stamp))  # noqa: PTH118 - keeps the separator


def rules_above(root: Path, watched: WatchedPaths) -> tuple[IgnoreRules, ...]:
    """Those of the repository that a folder lies in. None if they ignore the folder, which was asked for."""
    folders = [root, *root.parents]
    top = next((folder for folder in folders if os.path.exists(folder / ".git")), None)  # noqa: PTH110 - never raises
    if top is None:
        return ()
    between = reversed(folders[1 : folders.index(top) + 1])
    files = [(top, top / ".git" / "info" / "exclude"), *((folder, folder / ".gitignore") for folder in between)]
    rules = tuple(rules_of(folder, file, watched) for folder, file in files)
    return () if root != top and ignoring_file(str(root), True, rules) else rules


def ignoring_file(path: str, is_folder: bool, rules: tuple[IgnoreRules, ...]) -> Path | None:
    """The file whose rule leaves a path out, if any does."""
    for rule in reversed(rules):
        name = path.removeprefix(rule.folder).replace(os.sep, "/")
        is_ignored = rule.spec.check_file(name + "/" if is_folder else name).include
        if is_ignored is not None:
            return rule.file if is_ignored else None
    return None


@lru_cache(1024)
def _spec(file: Path, stamp: Stamp) -> GitIgnoreSpec:
    """A rule that cannot be used costs no other."""
    text = ""
    with suppress(OSError, ValueError), file.open(encoding="utf-8-sig", errors="replace") as stream:
        text = stream.read(SETTINGS_BYTES)
    usable: list[Any] = []
    for line in text.splitlines():
        if len(_STARS.findall(line)) <= IGNORE_RULE_STARS:
            with suppress(ValueError, re.error), warnings.catch_warnings(action="ignore"):
                usable.extend(GitIgnoreSpec.from_lines([line]).patterns)
    return GitIgnoreSpec(usable)
