"""The pairs of the files that settings name, with no index."""

from collections.abc import Callable, Iterator

from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.reports import ReadPair
from transpot.settings import Settings, known_as


def read_pairs(settings: Settings, warn: Callable[[str], None], on_fault: Callable[[str], None]) -> Iterator[ReadPair]:
    """`warn` is told of files that are passed over, and `on_fault` of what is wrong inside the others."""
    for file in choosing.chosen_inputs(Finder(settings).find(warn), settings, warn):
        name = known_as(str(file.path), settings.root())
        for pair in file.pairs(on_fault):
            yield ReadPair(pair.source, pair.target, name, pair.line, pair.note, *pair.deprecated, pair.needs_review)
