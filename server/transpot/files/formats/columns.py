"""Which columns of a table hold the source and the target."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from transpot.files.formats import omegat
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.naming import pair_in_name
from transpot.text.languages import UNKNOWN, Languages, best_match, common, named, primary

# A header is looked for this far down.
HEADER_ROWS = 12

_ROLE = re.compile(r"\b(source|src|original|target|tgt|translation|term|text|segment)\b")
_SOURCE = re.compile(r"(source|src|original|msgid|term)([ _](text|term|segment|string))?")
_TARGET = re.compile(r"(target|tgt|translation|translated|msgstr)([ _](text|term|segment|string))?")
_NOTE = re.compile(r"notes?|comments?|definition|description|remarks?|usage")
_STATUS = re.compile(r"(\w+ )?(status|state)")
# Headings that are language codes only by accident.
_NUMBERING = frozenset({"id", "no", "nr"})


@dataclass(frozen=True)
class Header:
    """A table's headings. `row` counts from 0, and is -1 for a table with none."""

    row: int
    headings: tuple[str, ...] = ()
    # By column: a language code, "source", "target" or None.
    meanings: tuple[str | None, ...] = ()

    def declared(self, file: File) -> Declared:
        codes = list(dict.fromkeys(code for code in self.meanings if code not in (None, "source", "target") and code))
        if len(codes) > 1:
            stated = [code for code, text in zip(self.meanings, self.headings, strict=True) if "source" in text]
            return Declared.among(codes, stated[0] if stated else None)
        pair = pair_in_name(file.path) or omegat.languages_of(file.path)
        return Declared(pair.source, (pair.target,)) if pair else Declared()

    def columns(self, languages: Languages) -> tuple[int, ...]:
        """The columns of the source, the target, the note and the status. -1 for one that the table lacks."""
        if self.row < 0:
            return 0, 1, 2, 3
        codes = [code for code in self.meanings if code]
        source = best_match(languages.source, languages.target, codes) or "source"
        target = best_match(languages.target, languages.source, [code for code in codes if code != source]) or "target"
        first = self.meanings.index(source) if source in codes else -1
        second = self.meanings.index(target) if target in codes else -1
        others = (
            next((n for n, text in enumerate(self.headings) if kind.fullmatch(text)), -1) for kind in (_NOTE, _STATUS)
        )
        return first, second, *others


def find_header(rows: Sequence[Sequence[str]], languages: Languages) -> Header:
    """The first row that names two languages, or a source and a target. Title rows may stand above it."""
    given = [code for code in (languages.source, languages.target) if code != UNKNOWN]
    widest = max((sum(bool(cell.strip()) for cell in row) for row in rows), default=0)
    full_rows = 0
    for number, row in enumerate(rows[:HEADER_ROWS]):
        headings = tuple(" ".join(cell.casefold().split()) for cell in row)
        plain_meanings = [_meaning(text, ()) for text in headings]
        spoken = [code for code in plain_meanings if code and code not in ("source", "target")]
        meanings = [_meaning(text, (*given, *spoken)) for text in headings]
        if sum(code is not None for code in meanings) > 2:
            unwanted = _NUMBERING - set(map(primary, given))
            meanings = [
                None if text.rstrip(".") in unwanted else code for text, code in zip(headings, meanings, strict=True)
            ]
        if len(set(meanings) - {None}) >= 2:
            return Header(number, headings, tuple(meanings))
        # Below two full rows we are in the data, where "no" and "it" are words.
        full_rows += sum(map(bool, headings)) >= max(widest, 2) and not headings[0].startswith("#")
        if full_rows >= 2:
            break
    return Header(-1)


def _meaning(heading: str, spoken: Sequence[str]) -> str | None:
    if not heading or len(heading) > 60:
        return None
    if _SOURCE.fullmatch(heading):
        return "source"
    if _TARGET.fullmatch(heading):
        return "target"
    outside, _, inside = (
        part.strip(" :_-)]") for part in _ROLE.sub("", heading.replace("_", "-")).replace("[", "(").partition("(")
    )
    language = common(outside) or named(outside, spoken)
    stated = common(inside) or named(inside, spoken)
    if language and inside:
        return stated if stated and primary(stated) == primary(language) else common(f"{language}-{inside}") or language
    return language or (None if outside else stated)
