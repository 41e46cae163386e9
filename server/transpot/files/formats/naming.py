"""Languages that a file's name or folder gives away."""

import re
from pathlib import Path

from transpot.files.formats.archives import plain
from transpot.text.languages import Languages, common, primary

_CODE = r"[A-Za-z]{2,3}(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}|\d{3})){0,2}"
_PAIR = re.compile(rf"(?:^|[-_. ])(?=({_CODE})(?:[-_.]|2|[-_]to[-_])({_CODE})(?:$|[-_. ]))")


def language_in_path(path: Path) -> str | None:
    """As in fr.po, app.pt_BR.po, app_fr.po, fr/app.po or fr/LC_MESSAGES/app.po."""
    path = plain(path)
    folders = [folder.name for folder in path.parents[:2]]
    folder = folders[-1] if folders[:1] == ["LC_MESSAGES"] else "".join(folders[:1])
    # A folder named for the format, such as mo or ts, is not named for a language.
    folder = "" if f".{folder}" == path.suffix.lower() else folder
    ending = re.search(r"[-_.]([a-z]{2}(?:[-_][A-Z]{2})?)$", path.stem)
    names = (path.stem, folder, ending[1] if ending else "")
    codes = (common(name) for name in names if re.match("..($|[-_@])", name))
    return next(filter(None, codes), None)


def pair_in_name(path: Path) -> Languages | None:
    """As in terms.en-fr.tsv or EN_DE.csv."""
    path = plain(path)
    name = path.stem.lower() if path.stem.isupper() else path.stem
    for match in _PAIR.finditer(name):
        source = common(match[1])
        target = common(match[2])
        if source and target and primary(source) != primary(target):
            return Languages(source, target)
    return None
