"""Where a path carries a language, and which other files differ from it in that alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from babel import localedata
from babel.core import get_global

from transpot.files.core import archives
from transpot.text.identification import is_common
from transpot.text.languages import common, known, named, normalized, of_country, primary
from transpot.text.locales import best_match, is_pseudo, script_of

_SEPARATORS = "-_."
# A language may be named so many folders above a file.
_DEPTH = 7
# So many variants of the source language are tried, such as en, en-US and en-GB.
_VARIANTS_TRIED = 3
_LANGUAGE = re.compile(r"b\+[a-z]{2,3}\+.*|(?:[a-z]{2,3}|[A-Z]{2})(?:[-_@].*)?")
_LONG_CODE = re.compile("[a-z]{3}")
_TWO_CODES = re.compile("[a-z]{2}-[a-z]{2}")
_VARIANTS = frozenset({"Valencia", "Formal", "Informal", "Tarask"})
# These are also the codes of languages, which do have translators.
_NO_COUNTRIES = ("br", "se", "uk", "us", "gb")
# Stands for the code in the later parts of a path.
_MARK = "\0"
# What a file or folder of the source language is called, where its translations are called by their codes alone.
_SOURCE_NAMES = ("Base", "base", "default", "source", "root", "templates")
_TRANSLATION_FOLDERS = frozenset({"i18n", "l10n", "lang", "langs", "languages", "locale", "locales", "translations"})


@lru_cache(2**14)
def code_of(spelling: str) -> str | None:
    """The locale that a whole word of a path names: `fr`, `pt_BR`, `pt-rBR`, `sr@latin`, `fra`, `jp` or `French`."""
    if spelling == "pseudo":
        return "xx"
    if not _LANGUAGE.fullmatch(spelling):
        return common(named(spelling) or "") if len(spelling) > 3 and spelling.isalpha() else None
    if spelling.lower() not in _NO_COUNTRIES and (code := of_country(spelling)):
        return code
    code = normalized(spelling)
    if code is None or is_pseudo(code):
        return code
    language, *subtags = code.split("-")
    if len(language) == 2:
        # A rare language's long code is more often a word, as src is for Sardinian.
        is_language = common(language) and (not _LONG_CODE.match(spelling) or is_common(language))
    else:
        is_language = known(language) and localedata.exists(language)
    are_known = all(subtag in _VARIANTS or subtag in _regions() or subtag == script_of(code) for subtag in subtags)
    return code if is_language and are_known else None


@lru_cache(1)
def _regions() -> frozenset[str]:
    return frozenset({*get_global("territory_languages"), *get_global("territory_aliases"), "001", "150", "419"})


@dataclass(frozen=True)
class Place:
    """A path with its language taken out. The files of one text in all languages have the same place."""

    # The folder of the first name that holds the code, and that name around the code.
    folder: Path
    before: str
    after: str
    # The names below it.
    rest: tuple[str, ...] = ()

    def coded(self, names: list[str]) -> Iterator[tuple[Path, str]]:
        """Each path that the `names` of its folder suggest, and its language. The file may not exist."""
        for name in names:
            plain = name if self.rest else archives.plain_name(name)
            if plain.startswith(self.before) and plain.lower().endswith(self.after.lower()):
                spelling = plain[len(self.before) : len(plain) - len(self.after)]
                if code := code_of(spelling):
                    yield self.folder.joinpath(name, *(part.replace(_MARK, spelling) for part in self.rest)), code

    def uncoded(self) -> Iterator[Path]:
        """Where a source may be whose path names no language, likeliest first."""
        if any(_MARK in part for part in self.rest):
            return
        if self.before:
            yield self.folder.joinpath(self.before[:-1] + self.after, *self.rest)
            return
        # As fr.messages.json beside messages.json.
        if self.after and (self.rest or "." in self.after[1:]):
            yield self.folder.joinpath(self.after[1:], *self.rest)
        yield from (self.folder.joinpath(name + self.after, *self.rest) for name in _SOURCE_NAMES)
        if self.rest and not self.after:
            yield self.folder.joinpath(*self.rest)
            if self.folder.name in _TRANSLATION_FOLDERS:
                yield self.folder.parent.joinpath(*self.rest)
            if self.rest[:2] == ("docusaurus-plugin-content-docs", "current"):
                yield self.folder.parent.joinpath("docs", *self.rest[2:])


def places(path: Path) -> Iterator[tuple[Place, str]]:
    """Each way to read a language in a path, with that language. The name comes first, then the nearest folder."""
    parts = (*path.parts[:-1], archives.plain_name(path.name))
    last = len(parts) - 1
    for number in range(last, max(last - _DEPTH, 0), -1):
        for before, spelling, after in _splits(parts[number], is_file=number == last):
            again = re.compile(rf"(?<![^-_.]){re.escape(spelling)}(?![^-_.])")
            rest = tuple(again.sub(_MARK, part) for part in path.parts[number + 1 :])
            yield Place(Path(*parts[:number]), before, after, rest), code_of(spelling) or ""


def places_of_translations(path: Path) -> Iterator[Place]:
    """For a source whose path names no language, such as app.properties, values/strings.xml or Base.lproj/a.strings."""
    folder = path.parent
    for separator in _SEPARATORS:
        yield Place(folder, path.stem + separator, path.suffix)
        yield Place(folder.parent, folder.name + separator, "", (path.name,))
    if path.stem in _SOURCE_NAMES:
        yield Place(folder, "", path.suffix)
    if folder.stem in _SOURCE_NAMES:
        yield Place(folder.parent, "", folder.suffix, (path.name,))


@lru_cache(2**14)
def _splits(name: str, is_file: bool) -> list[tuple[str, str, str]]:
    """A name as the text before a code, the code, and the text after it. A code ends or starts the name."""
    end = name.rfind(".") if is_file and "." in name else len(name)
    cuts = [at for at, character in enumerate(name[:end]) if character in _SEPARATORS]
    stretches = [(0, end)]
    # Such a name is one locale, or a pair of languages.
    if not (_TWO_CODES.fullmatch(name, 0, end) and common(name[:2])):
        stretches += [*((cut + 1, end) for cut in cuts[-3:]), *((0, cut) for cut in reversed(cuts[:3]))]
    return [(name[:start], name[start:stop], name[stop:]) for start, stop in stretches if code_of(name[start:stop])]


def language_of(path: Path) -> str | None:
    """Finds the language that a path names, as in guide.fr.md, guide_fr.md or fr/guide.md."""
    whole_words = (code for place, code in places(path) if not (place.rest and (place.before or place.after)))
    return next(filter(common, whole_words), None)


def likely_sources(path: Path, source: str) -> Iterator[Path]:
    """Where the original of a translated file may be, likeliest first. It may be open in the editor, and not saved."""
    uncoded: list[Path] = []
    for place, code in places(path):
        if primary(code) == primary(source):
            break
        names = [place.before + source + place.after, *archives.names_in(place.folder)]
        coded = dict(place.coded(names))
        for _ in range(_VARIANTS_TRIED):
            nearest = best_match(source, code, coded.values())
            yield from (other for other in coded if coded[other] == nearest)
            coded = {other: coded[other] for other in coded if coded[other] != nearest}
        uncoded += place.uncoded()
    yield from uncoded
