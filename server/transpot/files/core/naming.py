"""Languages that a file's name or folder gives away."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.core.format import Declared
from transpot.files.core.places import Place, places
from transpot.text import identification
from transpot.text.languages import UNKNOWN, Languages, common, primary
from transpot.text.locales import are_equivalent, is_pseudo

# So many other catalogues show whether names in a folder are languages.
_NEIGHBOURS = 5
# Against its neighbours' headers, a file's text must favour its name by this much, in natural logarithms.
_CLEAR_LEAD = 25
_CODE = r"[A-Za-z]{2,3}(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}|\d{3})){0,2}"
_PAIR = re.compile(rf"(?:^|[-_. ])(?=({_CODE})(?:[-_.]|2|[-_]to[-_])({_CODE})(?:$|[-_. ]))")


@dataclass(frozen=True)
class HeaderLanguages:
    source: str | None
    target: str | None
    # For where neither the header nor the path gives the target, such as the name of the translators' team.
    last_resort: str | None = None


def language_in_path(path: Path) -> str | None:
    """As in fr.po, app.pt_BR.po, app_fr.po, fr/app.po or fr/LC_MESSAGES/app.po."""
    # Elsewhere a code of three letters is more often a word, such as ast or doc.
    is_among_catalogues = path.parent.name in ("LC_MESSAGES", "po")
    codes = (code for _, code in _near_places(path))
    return next((code for code in codes if common(code) or is_pseudo(code) or is_among_catalogues), None)


def catalogue_languages(
    file: File,
    in_header: HeaderLanguages,
    stated: Callable[[File], str | None],
    translations: Callable[[File], str],
) -> Declared:
    """Gettext and Qt expect English sources. `stated` reads a neighbour's header, and `translations` a sample."""
    header = in_header.target
    target = header or language_in_path(file.path) or in_header.last_resort or UNKNOWN
    remark = ""
    if header and (in_name := _overruling_name(file, header, stated, translations)):
        target = in_name
        if primary(in_name) != primary(header):
            remark = f"its header says {header}, but its name says {in_name}, which counts. Correct the header."
    usual_source = UNKNOWN if are_equivalent("en", target) else "en"
    return Declared(in_header.source or UNKNOWN, (target,), usual_source, remark=remark)


def _overruling_name(
    file: File, header: str, stated: Callable[[File], str | None], translations: Callable[[File], str]
) -> str | None:
    """A header is often copied from another language's file. But os.po may also be named for its subject."""
    near = list(_near_places(file.path))
    if any(are_equivalent(code, header) for _, code in near[:1]) or any(code == header for _, code in near):
        return None
    for place, code in near:
        names = [name for name in archives.names_in(place.folder) if name.endswith(place.after)]
        others = [other for other in place.coded(names) if other[0] != file.path]
        neighbours = list(islice((other for other in others if archives.is_file(other[0])), _NEIGHBOURS))
        headers = [(_header_of(path, stated), in_name) for path, in_name in neighbours]
        agreeing = sum(primary(theirs) == primary(in_name) for theirs, in_name in headers)
        alike = sum(theirs == header and primary(theirs) != primary(in_name) for theirs, in_name in headers)
        if agreeing > alike:
            return code
        if primary(code) == primary(header):
            return code if "-" in code else None
        are_subjects = alike and 2 * len(others) < len(names)
        if common(code) and not are_subjects and _is_rather(code, header, translations(file), is_alone=not alike):
            return code
    return None


def _header_of(path: Path, stated: Callable[[File], str | None]) -> str:
    try:
        return stated(File(path)) or UNKNOWN
    except (OSError, TranspotError):
        return UNKNOWN


def _is_rather(code: str, header: str, text: str, is_alone: bool) -> bool:
    """Whether the text is in the name's language rather than the header's. With none, a name that is alone counts."""
    if not text:
        return is_alone
    if identification.shows_its_words(text, header) or not identification.fits_script(text, code):
        return False
    if not identification.fits_script(text, header):
        return True
    lead = identification.shortfall(header, text) - identification.shortfall(code, text)
    return lead > (0 if is_alone else _CLEAR_LEAD) and identification.has_model_for(code)


def _near_places(path: Path) -> Iterator[tuple[Place, str]]:
    """Those in the name and in the catalogue's own folder."""
    for place, code in places(path):
        is_in_name = not place.rest and place.after.count(".") == 1 and place.after[0] == "."
        is_folder = place.rest[:-1] in ((), ("LC_MESSAGES",)) and place.rest and not (place.before or place.after)
        # A folder named for the format, such as mo or ts, is not named for a language.
        is_for_format = place.rest and f".{path.parts[-len(place.rest) - 1]}" == archives.suffix_of(path.name)
        if is_in_name or (is_folder and not is_for_format):
            yield place, code


def pair_in_name(path: Path) -> Languages | None:
    """As in terms.en-fr.tsv or EN_DE.csv."""
    path = archives.plain(path)
    name = path.stem.lower() if path.stem.isupper() else path.stem
    for match in _PAIR.finditer(name):
        source = common(match[1])
        target = common(match[2])
        if source and target and primary(source) != primary(target):
            return Languages(source, target)
    return None
