"""Which files serve a language pair, and why the others do not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from transpot.files.core.places import Place, places
from transpot.files.core.twins import Twins
from transpot.files.discovery.directions import Reading, reading
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.text import identification
from transpot.text.languages import UNKNOWN, Languages, english_name, primary
from transpot.text.locales import distance, is_pseudo, too_far

OTHER_LANGUAGES = "it is for other languages"
PSEUDO = "it is a pseudo-locale"


@dataclass(frozen=True)
class Selection:
    inputs: list[Input] = field(default_factory=list)
    # The other files, each with the reason.
    left_out: dict[Path, str] = field(default_factory=dict)


def select(files: Sequence[FoundFile], languages: Languages) -> Selection:
    """The project's memory, its references and its glossaries each take the nearest variant that they have."""
    selection = Selection()
    for use in Use:
        group = _Group([file for file in files if file.use is use], languages)
        for file, how in group.readings:
            objection = group.objection(file, how) if how else ""
            taken = _as_input(file, how, languages, group.too_far) if how and not objection else None
            if taken:
                selection.inputs.append(taken)
            read = taken.paths() if taken else ()
            reasons = _reasons(file, how, objection, languages)
            selection.left_out.update((path, reason) for path, reason in reasons if path not in read)
    return selection


class _Group:
    def __init__(self, files: list[FoundFile], languages: Languages) -> None:
        self._languages = languages
        self.readings = [(file, reading(file.declared, languages)) for file in files]
        served = [(file, how) for file, how in self.readings if how]
        self.too_far = too_far(languages.target, {how.target for _, how in served})
        exact = (file for file, how in served if how.target == languages.target)
        has_variants = any(how.target not in (languages.target, UNKNOWN) for _, how in served)
        self._exact_catalogues = set(map(self._catalogue, exact)) - {None} if has_variants else set()
        self._sure_formats = {file.format for file, how in served if not how.is_assumed}
        targets = {primary(code) for file in files for code in file.declared.targets} - {UNKNOWN}
        self._has_one_target = len(targets) <= 1 or len(served) == len(files)

    def objection(self, file: FoundFile, how: Reading) -> str:
        """Why a file that could serve the pair is not read. Empty if it is."""
        target = self._languages.target
        if file.named and file.use is not Use.REFERENCE:
            return ""
        if how.is_assumed:
            return self._doubt(file, how)
        if how.target in self.too_far:
            return _nearer(how.target, target)
        # The fr.po beside fr_FR.po would give the same pairs again.
        is_repeated = how.target != target and self._catalogue(file) in self._exact_catalogues
        return _nearer(how.target, target) if is_repeated else ""

    def _doubt(self, file: FoundFile, how: Reading) -> str:
        """Of a file that does not name the target language."""
        if file.use is not Use.MEMORY and self._is_foreign(file, how):
            return f"none of its columns is in {english_name(self._languages.target)}"
        if file.use is Use.GLOSSARY:
            return ""
        if how.swapped:
            return OTHER_LANGUAGES if file.format in self._sure_formats or not self._has_one_target else ""
        return "" if self._has_one_target else "it does not name its target language, and the other files have several"

    def _is_foreign(self, file: FoundFile, how: Reading) -> bool:
        """Whether the text of a table shows that it is for another language."""
        samples = list(file.declared.unlabelled)
        if not samples or self._languages.target == UNKNOWN:
            return False
        if len(samples) > 1 and how.source == UNKNOWN:
            likeliest_source = min(samples, key=partial(identification.shortfall, self._languages.source))
            samples.remove(likeliest_source)
        return all(identification.is_unlikely(self._languages.target, sample) for sample in samples)

    def _catalogue(self, file: FoundFile) -> Place | None:
        """What the files of one catalogue share. Twins have chosen among themselves already."""
        if file.twins:
            return None
        language = primary(self._languages.target)
        return next((place for place, code in places(file.path) if primary(code) == language), None)


def _as_input(file: FoundFile, how: Reading, languages: Languages, far: frozenset[str]) -> Input:
    path: Path | None = file.path
    twin = None
    swapped = how.swapped
    if isinstance(file.format, Twins):
        source = file.twins.get(how.source)
        target = file.twins.get(how.target)
        # Twins are read in any direction, unless the one that is wanted as the target lies in the other.
        swapped = target is None
        path, twin = (source, target) if file.format.cites_source or swapped else (target, source)
    assert path
    excluded = (how.excluded | far.intersection(file.declared.codes())) - {how.source, how.target}
    return Input(
        path,
        file.format,
        languages,
        swapped,
        file.use,
        twin,
        excluded,
        file.has_terms,
        file.source_label,
        file.declared.remark,
        Languages(how.source, how.target),
        file.declared.is_unreviewed,
    )


def _reasons(file: FoundFile, how: Reading | None, objection: str, languages: Languages) -> Iterator[tuple[Path, str]]:
    """For each of a file's paths: why it is not read, if it is not."""
    serves = how is not None
    if not file.twins:
        yield file.path, objection or _reason(file.declared.targets, languages, serves)
    for code, path in file.twins.items():
        is_the_target = how is not None and code == how.target
        yield path, objection if is_the_target and objection else _reason([code], languages, serves)


def _reason(codes: Sequence[str], languages: Languages, serves: bool) -> str:
    """Why a file of these target languages is not read, by its codes alone."""
    if all(map(is_pseudo, codes)):
        return PSEUDO
    variant = next((code for code in codes if primary(code) == primary(languages.target)), None)
    if variant is None and not serves and list(codes) in ([languages.source], [UNKNOWN]):
        return f"it has no translation in {languages.target}"
    if variant is None:
        return OTHER_LANGUAGES
    if distance(languages.target, variant) is None:
        return f"{variant} has another script than {languages.target}"
    return _nearer(variant, languages.target) if serves else f"it has no source in {languages.source}"


def _nearer(code: str, target: str) -> str:
    return f"it is for {code}, and other files are nearer to {target}"
