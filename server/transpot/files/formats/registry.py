"""All formats, and the one way to read a file of any of them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.formats.aligned import Aligned
from transpot.files.formats.delimited import Delimited
from transpot.files.formats.interface import Declared, File, Format, Pair
from transpot.files.formats.locales import Locales
from transpot.files.formats.mo import Mo
from transpot.files.formats.po import Po
from transpot.files.formats.qt import QtTs
from transpot.files.formats.sdltm import Sdltm
from transpot.files.formats.tbx import Tbx
from transpot.files.formats.tmx import Tmx
from transpot.files.formats.wordfast import Wordfast
from transpot.files.formats.xliff import Xliff
from transpot.files.formats.xlsx import Xlsx

FORMATS: tuple[Format, ...] = (
    Tmx(),
    Xliff(),
    Po(),
    Mo(),
    QtTs(),
    Sdltm(),
    Wordfast(),
    Tbx(),
    Delimited(),
    Xlsx(),
    Locales(),
    Aligned(),
)

# Files with these extensions are often something else.
SHARED_SUFFIXES = (".ts", ".txt", ".mo")

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


def candidates(path: Path) -> list[Format]:
    return [format_ for format_ in FORMATS if format_.claims(path)]


def identify(file: File) -> tuple[Format, Declared] | None:
    for format_ in candidates(file.path):
        if declared := format_.declared(file):
            return format_, declared
    return None


def cleaned(text: str) -> str:
    """The text with no illegal character and no white space around it."""
    return _ILLEGAL.sub(lambda match: " " if match[0] in "\v\f" else "", text).strip()


def read(format_: Format, file: File, swapped: bool) -> Iterator[Pair]:
    """Clean pairs with both sides filled. `swapped` says that the file runs against `file.languages`."""
    for pair in format_.pairs(replace(file, languages=file.languages.reversed()) if swapped else file):
        source = pair.source.strip()
        target = pair.target.strip()
        if len(source) > SEGMENT_CHARACTERS or len(target) > SEGMENT_CHARACTERS:
            limit = f"the limit of {SEGMENT_CHARACTERS:,} characters"
            file.warn(pair.line, f"this segment is longer than {limit}, so its pair is skipped. Split it.")
            continue
        if not (source.isprintable() and target.isprintable()) and (illegal := _ILLEGAL.search(source + target)):
            if illegal[0] != "\ufeff":
                file.warn(pair.line, f"the character U+{ord(illegal[0]):04X} is not allowed in text. It is dropped.")
            source = cleaned(source)
            target = cleaned(target)
        if source and target:
            pair.source = source
            pair.target = target
            if swapped:
                pair.source = target
                pair.target = source
                pair.deprecated = (pair.deprecated[1], pair.deprecated[0])
            yield pair
