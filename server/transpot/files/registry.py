"""All formats, and the one way to read a file of any of them."""

import inspect
import pkgutil
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from importlib import import_module

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files import formats
from transpot.files.core import archives, expansion
from transpot.files.core.file import File
from transpot.files.core.format import Format
from transpot.files.core.twins import Twins
from transpot.segment import Segment
from transpot.text.characters import ILLEGAL, cleaned

# Files with these extensions are often something else.
SHARED_SUFFIXES = (".ts", ".txt", ".mo")
# What tools write in place of a translation: Business Central's, i18next's, and Crowdin's pseudo-language.
_STAND_IN = re.compile(r"\[NAB: |__(?:STRING_)?NOT_TRANSLATED__|crwdns\d")
# In characters of a file's allowance: a pair takes memory, however short it is.
_PAIR_COST = 64


def _defined() -> Iterator[Format]:
    for found in pkgutil.walk_packages(formats.__path__, f"{formats.__name__}."):
        for kind in vars(import_module(found.name)).values():
            is_own = isinstance(kind, type) and kind.__module__ == found.name
            if is_own and issubclass(kind, Format) and not inspect.isabstract(kind):
                yield kind()


# Of those that share an extension, the first that knows a file has it.
FORMATS = tuple(sorted(_defined(), key=lambda format_: format_.rank))


def candidates(name: str) -> tuple[Format, ...]:
    """The formats that a file of this name may have."""
    return _by_suffix(archives.suffix_of(name))


@lru_cache(1024)
def _by_suffix(suffix: str) -> tuple[Format, ...]:
    return tuple(format_ for format_ in FORMATS if format_.claims(suffix))


def extensions() -> dict[str, list[str]]:
    """Lists the extensions that an editor's plug-in serves, by what else must show that a file is a translation."""
    kinds: dict[str, set[str]] = {"bilingual": set(), "tables": set(), "twins": set(), "by_content": set()}
    for format_ in (format_ for format_ in FORMATS if format_.has_entries or format_.is_prose):
        kind = "tables" if format_.is_table else "twins" if isinstance(format_, Twins) else "bilingual"
        for suffix in format_.suffixes:
            kinds["by_content" if suffix in SHARED_SUFFIXES else kind].add(suffix[1:])
    kinds["twins"] -= kinds["bilingual"]
    return {kind: sorted(suffixes) for kind, suffixes in kinds.items()}


def _bounded(format_: Format, file: File) -> Iterator[Segment]:
    on_disk = sum(archives.size_of(side.path) for side in (file, file.twin) if side)
    unpacked = 0
    given = 0
    allowed = 0

    def count(size: int) -> None:
        nonlocal unpacked
        unpacked += size
        file.on_bytes(size)

    for pair in format_.pairs(replace(file, on_bytes=count)):
        given += len(pair.source) + len(pair.target) + len(pair.key) + len(pair.note) + _PAIR_COST
        if given > allowed:
            allowed = expansion.allowance(max(on_disk, unpacked))
            if given > allowed:
                raise file.error(pair.line, expansion.TOO_MUCH)
        yield pair


def read(format_: Format, file: File, swapped: bool) -> Iterator[Segment]:
    """Gives clean pairs with both sides filled. If `swapped`, they are turned against `file.languages`."""
    has_a_source = False
    # The line of the first target that has no source.
    orphan = 0
    for pair in _bounded(format_, file):
        if not has_a_source:
            has_a_source = bool(pair.source.strip())
            orphan = orphan or (pair.line if pair.target.strip() else 0)
        if usable := usable_pair(pair, file, swapped):
            yield usable
    if orphan and not has_a_source:
        place = "source column is empty" if format_.is_table else "sources are empty"
        file.warn(orphan, f"it gives no pair, since its {place}. Fill in the {file.languages.source} texts.")


def usable_pair(pair: Segment, file: File, swapped: bool) -> Segment | None:
    """Cleans one pair of a file. None if the memory cannot take it."""
    source = pair.source.strip()
    target = pair.target.strip()
    if len(source) > SEGMENT_CHARACTERS or len(target) > SEGMENT_CHARACTERS:
        limit = f"the limit of {SEGMENT_CHARACTERS:,} characters"
        file.warn(pair.line, f"this segment is longer than {limit}, so its pair is skipped. Split it.")
        return None
    if not (source.isprintable() and target.isprintable()) and (illegal := ILLEGAL.search(source + target)):
        if illegal[0] != "\ufeff":
            file.warn(pair.line, f"the character U+{ord(illegal[0]):04X} is not allowed in text. It is dropped.")
        source = cleaned(source)
        target = cleaned(target)
        # The codes' places no longer hold.
        pair = pair._replace(codes=((), ()))
    if not (source and target) or _STAND_IN.match(target):
        return None
    if source != pair.source or target != pair.target:
        pair = pair._replace(source=source, target=target)
    return pair.reversed() if swapped else pair
