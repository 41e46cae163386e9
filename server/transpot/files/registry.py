"""All formats, and the one way to read a file of any of them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.formats import archives, expansion
from transpot.files.formats.characters import ILLEGAL, cleaned
from transpot.files.formats.interface import File, Format, Pair
from transpot.files.formats.mo import Mo
from transpot.files.formats.po import Po
from transpot.files.formats.qt import QtTs
from transpot.files.formats.sdltm import Sdltm
from transpot.files.formats.tbx import Tbx
from transpot.files.formats.tmx import Tmx
from transpot.files.formats.wordfast import Wordfast
from transpot.files.formats.xliff import Xliff
from transpot.files.keyed.android import Android
from transpot.files.keyed.apple_strings import AppleStrings
from transpot.files.keyed.ftl import Fluent
from transpot.files.keyed.json_locales import JsonLocales
from transpot.files.keyed.properties import Properties
from transpot.files.keyed.resx import Resx
from transpot.files.keyed.stringsdict import Stringsdict
from transpot.files.keyed.symfony import Symfony
from transpot.files.keyed.xcstrings import Xcstrings
from transpot.files.keyed.yaml_locales import YamlLocales
from transpot.files.parallel.aligned import Aligned
from transpot.files.parallel.markdown_twins import MarkdownTwins
from transpot.files.parallel.subtitle_twins import SubtitleTwins
from transpot.files.tables.delimited import Delimited
from transpot.files.tables.document_tables import DocumentTables
from transpot.files.tables.workbooks import OtherWorkbooks, Xlsx

# Of those that share an extension, the first that knows a file has it.
FORMATS: tuple[Format, ...] = (
    Tmx(),
    Symfony(),
    Xliff(),
    Po(),
    Mo(),
    QtTs(),
    Sdltm(),
    Wordfast(),
    Tbx(),
    Delimited(),
    Xlsx(),
    OtherWorkbooks(),
    DocumentTables(),
    Android(),
    AppleStrings(),
    Stringsdict(),
    Xcstrings(),
    Properties(),
    Resx(),
    Fluent(),
    YamlLocales(),
    JsonLocales(),
    MarkdownTwins(),
    SubtitleTwins(),
    Aligned(),
)

# Files with these extensions are often something else.
SHARED_SUFFIXES = (".ts", ".txt", ".mo")
# What tools write in place of a translation: Business Central's, i18next's, and Crowdin's pseudo-language.
_STAND_IN = re.compile(r"\[NAB: |__(?:STRING_)?NOT_TRANSLATED__|crwdns\d")
# In characters of a file's allowance: a pair takes memory, however short it is.
_PAIR_COST = 64


def candidates(name: str) -> tuple[Format, ...]:
    """The formats that a file of this name may have."""
    return _by_suffix(archives.suffix_of(name))


@lru_cache(1024)
def _by_suffix(suffix: str) -> tuple[Format, ...]:
    return tuple(format_ for format_ in FORMATS if format_.claims(suffix))


def _bounded(format_: Format, file: File) -> Iterator[Pair]:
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


def read(format_: Format, file: File, swapped: bool) -> Iterator[Pair]:
    """Clean pairs with both sides filled. If `swapped`, they are turned against `file.languages`."""
    has_a_source = False
    # The line of the first target that has no source.
    orphan = 0
    for pair in _bounded(format_, file):
        source = pair.source.strip()
        target = pair.target.strip()
        if source:
            has_a_source = True
        elif target:
            orphan = orphan or pair.line
        if len(source) > SEGMENT_CHARACTERS or len(target) > SEGMENT_CHARACTERS:
            limit = f"the limit of {SEGMENT_CHARACTERS:,} characters"
            file.warn(pair.line, f"this segment is longer than {limit}, so its pair is skipped. Split it.")
            continue
        if not (source.isprintable() and target.isprintable()) and (illegal := ILLEGAL.search(source + target)):
            if illegal[0] != "\ufeff":
                file.warn(pair.line, f"the character U+{ord(illegal[0]):04X} is not allowed in text. It is dropped.")
            source = cleaned(source)
            target = cleaned(target)
            # The codes' places no longer hold.
            pair.codes = None
        if source and target and not _STAND_IN.match(target):
            pair.source = source
            pair.target = target
            if swapped:
                pair.source = target
                pair.target = source
                pair.deprecated = (pair.deprecated[1], pair.deprecated[0])
                pair.codes = pair.codes and (pair.codes[1], pair.codes[0])
            yield pair
    if orphan and not has_a_source:
        place = "source column is empty" if format_.is_table else "sources are empty"
        file.warn(orphan, f"it gives no pair, since its {place}. Fill in the {file.languages.source} texts.")
