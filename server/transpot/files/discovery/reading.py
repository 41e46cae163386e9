"""The pairs of the files that settings name, with no index."""

from collections.abc import Callable, Iterator

from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.results import ReadPair
from transpot.settings import Settings


def read_pairs(settings: Settings, warn: Callable[[str], None], on_fault: Callable[[str], None]) -> Iterator[ReadPair]:
    """`warn` is told of files that are passed over, and `on_fault` of what is wrong inside the others."""
    files = Finder(settings).find(warn)
    inputs = choosing.select(files, choosing.choose(files, settings))
    if not inputs:
        raise choosing.nothing_serves(files, settings)
    root = settings.root()
    for file in inputs:
        name = str(file.path.relative_to(root) if file.path.is_relative_to(root) else file.path)
        for pair in file.pairs(on_fault):
            yield ReadPair(pair.source, pair.target, name, pair.line, pair.note, *pair.deprecated)
