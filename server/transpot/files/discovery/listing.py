"""The files that a setting names: by path, by folder, by pattern or inside an archive."""

import glob
import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from transpot.base.stamps import WatchedPaths
from transpot.errors import TranspotError
from transpot.files.core import archives, omegat
from transpot.files.discovery.walking import Walker, is_passed_over
from transpot.settings import BACKSLASH_REMEDY

_ESCAPES = str.maketrans({"\b": r"\b", "\f": r"\f", "\n": r"\n", "\r": r"\r", "\t": r"\t"})


def unreadable(path: Path, error: OSError | TranspotError) -> str:
    if isinstance(error, TranspotError):
        return str(error)
    return f"{path}: this file cannot be read ({error.strerror or error}). Check that it is there and may be opened."


def listed(
    given: Sequence[Path], walker: Walker, warn: Callable[[str], None], watched: WatchedPaths, strict: bool
) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether the user named that very file. If `strict`, a path that does not exist is an error."""
    for path, named in _on_disk(given, walker, warn, watched, strict):
        # A tar file must be unpacked to be listed, which is worth it only if it was asked for.
        if not (archives.is_archive(path.name) and (named or path.suffix.lower() in archives.ZIPS)):
            yield path, named
            continue
        watched.add(path)
        try:
            members = archives.members(path)
        except (OSError, TranspotError) as error:
            warn(unreadable(path, error))
            continue
        yield from ((m, False) for m in members if not any(map(is_passed_over, m.relative_to(path).parts)))


def _on_disk(
    given: Sequence[Path], walker: Walker, warn: Callable[[str], None], watched: WatchedPaths, strict: bool
) -> Iterator[tuple[Path, bool]]:
    for path in given:
        # The folders that exist are no part of a pattern, though their names may hold brackets.
        base = next((folder for folder in path.parents if os.path.isdir(folder)), Path(path.anchor))  # noqa: PTH112
        exists = os.path.exists(path)  # noqa: PTH110 - Path.exists raises for a name that is too long
        if not os.path.isdir(path):  # noqa: PTH112
            watched.add(base)
        pattern = str(path.relative_to(base))
        names = [pattern] if exists else sorted(glob.glob(pattern, root_dir=base, recursive=True))  # noqa: PTH207
        if not names:
            message = _missing(path)
            if strict:
                raise TranspotError(message)
            warn(message)
        for match in (base / name for name in names):
            if match.name == omegat.PROJECT_FILE or match.is_dir():
                folder = match if match.is_dir() else match.parent
                yield from ((file, False) for file in walker.walk(folder, warn, watched))
            elif match.is_file():
                watched.add(match.parent)
                yield match, exists
            elif exists:
                warn(f"{match}: this is not a regular file. Save its content to one.")


def _missing(path: Path) -> str:
    """In TOML and JSON, "D:\\new\\terms.tmx" is valid, and holds a line end and a tab."""
    as_typed = str(path).translate(_ESCAPES)
    if as_typed == str(path):
        return f"{path}: there is no such file or folder. Check the path."
    cause = "In double quotes, a backslash before b, f, n, r or t makes another character."
    return f"{as_typed}: there is no such file or folder. {cause} {BACKSLASH_REMEDY}"
