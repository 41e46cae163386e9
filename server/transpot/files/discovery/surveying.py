"""What a folder holds and what is passed over in it, with no index."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.directions import offers
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.selecting import OTHER_LANGUAGES, PSEUDO, Selection, select
from transpot.results import FormatCount, PairCount, PassedOver, ReadFile, Survey
from transpot.settings import Settings, known_as
from transpot.text.locales import is_pseudo

# The files that are read, by format, and those that are not.
Outcome: TypeAlias = tuple[tuple[FormatCount, ...], tuple[PassedOver, ...]]

_NO_PAIRS = "it gives no finished pair"
_MOST_IN_A_STATUS = 1_000


def survey(settings: Settings) -> Survey:
    finder = Finder(settings)
    warnings: list[str] = []
    files = finder.find(warnings.append)
    reasons = dict(finder.passed_over())
    source = None
    target = None
    message = None
    try:
        languages = choosing.choose(files, settings, warnings.append)
        selection = select(files, languages)
        reasons |= selection.left_out
        if not selection.inputs:
            raise choosing.nothing_serves(files, settings)
    except TranspotError as error:
        message = str(error)
        reasons |= dict.fromkeys(_pseudo_locales(files), PSEUDO)
        read = [(path, file) for file in files for path in _translations(file) if path not in reasons]
        read_files = [
            ReadFile(known_as(str(path), settings.root()), file.format.name, file.use.value) for path, file in read
        ]
        warnings += [f"{file.path}: {file.declared.remark}" for file in files if file.declared.remark]
    else:
        source = languages.source
        target = languages.target
        reasons |= {file.path: _NO_PAIRS for file in selection.inputs if not file.first_pairs(warnings.append)}
        read_files = [_described(file, settings.root()) for file in selection.inputs if file.path not in reasons]
    votes = choosing.votes_of([file for file in files if not file.declared.is_guess] or files, Settings())
    return Survey(
        source,
        target,
        message,
        tuple(PairCount(pair.source, pair.target, votes[pair]) for pair in sorted(votes, key=str)),
        _counted_formats(file.format for file in read_files),
        tuple(read_files),
        _passed_over(reasons, settings.root()),
        tuple(dict.fromkeys(warnings)),
    )


def outcome(selection: Selection, filled: Collection[str] | None, root: Path) -> Outcome:
    """`filled` names the memory's files that gave a pair, where that is known."""
    reasons = dict(selection.left_out)
    if filled is not None:
        of_memory = (file.path for file in selection.inputs if file.use is not Use.GLOSSARY)
        reasons |= {path: _NO_PAIRS for path in of_memory if str(path) not in filled}
    formats = _counted_formats(file.format.name for file in selection.inputs if file.path not in reasons)
    return formats, _passed_over(reasons, root)[:_MOST_IN_A_STATUS]


def _counted_formats(names: Iterable[str]) -> tuple[FormatCount, ...]:
    return tuple(FormatCount(*count) for count in Counter(names).most_common())


def _passed_over(reasons: Mapping[Path, str], root: Path) -> tuple[PassedOver, ...]:
    """By reason. Those of other languages come last, since they are many and no surprise."""
    files = (PassedOver(known_as(str(path), root), reason) for path, reason in reasons.items())
    return tuple(sorted(files, key=lambda file: (file.reason == OTHER_LANGUAGES, file.reason, file.file)))


def _described(file: Input, root: Path) -> ReadFile:
    return ReadFile(known_as(str(file.path), root), file.format.name, file.use.value)


def _translations(file: FoundFile) -> list[Path]:
    return [path for code, path in file.twins.items() if code != file.declared.source] or [file.path]


def _pseudo_locales(files: Iterable[FoundFile]) -> Iterable[Path]:
    for file in files:
        yield from (path for code, path in file.twins.items() if is_pseudo(code))
        if not (file.twins or offers(file.declared, Settings())):
            yield file.path
