"""The pairs of the files that settings name, with no index."""

from collections.abc import Callable, Iterator
from functools import partial

from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.reports import ReadPair
from transpot.settings import Settings, known_as


def read_pairs(settings: Settings, warn: Callable[[str], None], on_fault: Callable[[str], None]) -> Iterator[ReadPair]:
    """`warn` is told of files that are passed over, and `on_fault` of what is wrong inside the others."""
    for file in choosing.chosen_inputs(Finder(settings).find(warn), settings, warn):
        name = known_as(str(file.path), settings.root())
        faults: list[str] = []
        pair = None
        for pair in file.pairs(partial(_tell_both, faults.append, on_fault)):
            yield ReadPair(pair.source, pair.target, name, pair.line, pair.note, *pair.deprecated, pair.needs_review)
        if pair is None and not faults and file.format.is_table:
            warn(f"{file.path}: it gives no pair, since no row has text in both columns of {file.languages}.")


def _tell_both(one: Callable[[str], None], other: Callable[[str], None], message: str) -> None:
    one(message)
    other(message)
