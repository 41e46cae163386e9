"""Settles the language pair, and which files serve it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from transpot.errors import TranspotError
from transpot.files.discovery import stamps
from transpot.files.discovery.finding import FoundFile
from transpot.files.discovery.listing import unreadable
from transpot.files.formats import archives, registry
from transpot.files.formats.interface import Declared, File, Format, Pair
from transpot.settings import Settings
from transpot.text.languages import UNKNOWN, Languages, best_match, primary

# Guesses at the size of a file inside an archive, and at how much a packed one grows.
_MEMBER_BYTES = 2**18
_PACKING_RATIO = 5


class SeveralLanguages(TranspotError):
    """The files leave the language pair open."""

    def __init__(self, message: str, pairs: Sequence[Languages] = ()) -> None:
        super().__init__(message)
        self.pairs = pairs


@dataclass(frozen=True)
class Input:
    """A file of the memory, and how to read it."""

    path: Path
    format: Format
    languages: Languages
    swapped: bool
    is_glossary: bool
    # Every file that is read, `path` first.
    paths: tuple[Path, ...]

    def pairs(self, warn: Callable[[str], None], **hooks: Any) -> Iterator[Pair]:
        """What can be read. A fault ends the file with a warning. `hooks` are those of `File`."""
        try:
            yield from registry.read(self.format, File(self.path, self.languages, warn, **hooks), self.swapped)
        except (OSError, TranspotError) as error:
            warn(unreadable(self.path, error))

    def signature(self) -> str:
        """Changes whenever the pairs may have."""
        return f"{self.swapped} {stamps.signature(self.paths)}"

    def size(self) -> int:
        """In bytes, guessed where the file is packed."""
        total = 0
        for path in self.paths:
            stamp = stamps.stamp(path)
            size = stamp[0] if stamp else _MEMBER_BYTES
            is_packed = archives.plain(path) != path
            total += _PACKING_RATIO * size if is_packed else size
        return total


def offers(declared: Declared, settings: Settings) -> list[Languages]:
    """The directions that a file can serve, as far as the settings allow. Its own direction comes first."""
    source = declared.source if declared.source != UNKNOWN else declared.usual_source
    as_declared = [Languages(source, target) for target in declared.targets]
    others = [Languages(a, b) for a in declared.targets for b in (source, *declared.targets) if a != b]
    unnamed = [Languages(UNKNOWN, target) for target in declared.targets if declared.source == UNKNOWN]
    for directions in (as_declared, others, unnamed):
        fitting = [
            Languages(settings.source or direction.source, settings.target or direction.target)
            for direction in directions
            if _fits(settings.source, direction.source) and _fits(settings.target, direction.target)
        ]
        if fitting := [pair for pair in dict.fromkeys(fitting) if pair.source != pair.target or pair.source == UNKNOWN]:
            return fitting
    return []


def choose(files: Sequence[FoundFile], settings: Settings) -> Languages:
    """The one language pair that the settings and the files leave."""
    if settings.source and settings.target:
        return Languages(settings.source, settings.target)
    # A glossary of many languages says nothing against a memory of two.
    pairs_of_memory = (pair for file in files if not file.is_glossary for pair in offers(file.declared, settings))
    if any(UNKNOWN not in (pair.source, pair.target) for pair in pairs_of_memory):
        files = [file for file in files if not file.is_glossary]
    votes = Counter(pair for file in files for pair in offers(file.declared, settings))
    if settings.has_corpora() and all(UNKNOWN in (pair.source, pair.target) for pair in votes):
        raise TranspotError("Nothing says which languages the corpora are in. Give them with --from and --to.")
    pairs = sorted(votes, key=lambda pair: (UNKNOWN in (pair.source, pair.target), -votes[pair], str(pair)))
    if not pairs:
        raise nothing_serves(files, settings)
    pairs = [pair for pair in pairs if UNKNOWN not in (pair.source, pair.target)] or pairs[:1]
    # Variants such as fr and fr-FR, and files that run the other way, are one memory if one choice takes them all.
    concerned = {file.path for file in files if set(offers(file.declared, settings)) & set(pairs)}
    one_pair = len({frozenset((primary(pair.source), primary(pair.target))) for pair in pairs}) == 1
    if one_pair and all(len(offers(file.declared, settings)) < 2 for file in files):
        for pair in pairs:
            if concerned <= {served.path for served in select(files, pair)}:
                return pair
    if len(pairs) == 1:
        return pairs[0]
    listing = ", ".join(
        f"{pair} (1 file)" if votes[pair] == 1 else f"{pair} ({votes[pair]} files)" for pair in sorted(pairs, key=str)
    )
    option = "--to" if len({primary(pair.source) for pair in pairs}) == 1 else "--from and --to"
    raise SeveralLanguages(f"The files hold several language pairs: {listing}. Choose one with {option}.", pairs)


def select(files: Sequence[FoundFile], languages: Languages) -> list[Input]:
    """The files that serve a language pair."""
    sides = [_target_side(file.declared, languages) for file in files]
    served = [(file, *side) for file, side in zip(files, sides, strict=True) if side]
    exact = {_outline(f.path, code) for f, _, code in served if code == languages.target and not f.is_glossary}
    one_target = len({primary(code) for file in files for code in file.declared.targets} - {UNKNOWN}) <= 1

    def belongs(file: FoundFile, code: str) -> bool:
        if file.named or file.is_glossary or code == languages.target:
            return True
        if code == UNKNOWN:
            return one_target or len(served) == len(files)
        # Beside pt-BR files, a pt-PT file is another memory, and so is the pt.po next to pt_BR.po.
        rival = "-" in code and "-" in languages.target
        return not (exact and (rival or _outline(file.path, code) in exact))

    def as_input(file: FoundFile, swapped: bool) -> Input:
        paths = file.format.paths(File(file.path, languages.reversed() if swapped else languages)) or [file.path]
        return Input(paths[0], file.format, languages, swapped, file.is_glossary, tuple(paths))

    return [as_input(file, swapped) for file, swapped, code in served if belongs(file, code)]


def passed_over(files: Sequence[FoundFile], inputs: Sequence[Input], languages: Languages) -> list[str]:
    """A warning for each file that the user named, and that is for other languages."""
    return [
        f"{file.path}: it holds {', '.join(map(str, offers(file.declared, Settings())))} "
        f"and not {languages}, so it is skipped."
        for file in files
        if file.named and inputs and direction(file.declared, languages) is None
    ]


def direction(declared: Declared, languages: Languages) -> bool | None:
    """Whether a file runs against a language pair. None if it does not serve it."""
    side = _target_side(declared, languages)
    return side[0] if side else None


def nothing_serves(files: Sequence[FoundFile], settings: Settings) -> TranspotError:
    places = ", ".join(map(str, settings.memory or settings.folders)) or "the workspace"
    if not files:
        return TranspotError(
            f"No bilingual files were found in {places}. Add TMX or PO files there, or name a memory with --memory."
        )
    held = sorted({str(pair) for file in files for pair in offers(file.declared, Settings())})
    asked = f"{settings.source or 'any language'} → {settings.target or 'any language'}"
    return TranspotError(f"Nothing in {places} is for {asked}. It holds {', '.join(held)}. Check --from and --to.")


def nothing_translated(inputs: Sequence[Input], warnings: Sequence[str]) -> TranspotError:
    names = str(inputs[0].path)
    if len(inputs) > 1:
        names += f" and {len(inputs) - 1:,} more"
    remedy = warnings[0] if warnings else "Translate some segments, or name another memory with --memory."
    return TranspotError(f"The memory is empty: no finished {inputs[0].languages} pair was read from {names}. {remedy}")


def _fits(given: str | None, code: str) -> bool:
    return given is None or code == UNKNOWN or primary(given) == primary(code)


def _target_side(declared: Declared, languages: Languages) -> tuple[bool, str] | None:
    """Whether the file must be read backwards, and its code for the target language. None if it does not serve."""
    codes = [code for code in (declared.source, *declared.targets) if code != UNKNOWN]
    source = best_match(languages.source, languages.target, codes)
    target = best_match(languages.target, languages.source, [code for code in codes if code != source])
    # A side that the file does not name may be a language that it seems to lack.
    unnamed_sides = [declared.source == UNKNOWN, UNKNOWN in declared.targets].count(True)
    if [source, target].count(None) > unnamed_sides:
        return None
    swapped = target == declared.source or (source in declared.targets and target is None)
    return swapped, target or UNKNOWN


def _outline(path: Path, code: str) -> str:
    """A path with its language taken out, so that the files of one catalogue compare equal."""
    return re.sub(rf"(?<![a-z]){re.escape(code.lower())}(?![a-z])", "", str(path).lower().replace("_", "-"))
