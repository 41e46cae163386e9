"""Reads files as `transpot read` does, in this process."""

from support import writers
from transpot.files.discovery import choosing, finding, selecting
from transpot.settings import Settings


def read(path, source="en", target="fr"):
    warnings, settings = [], Settings((), (path,), source, target)
    files = finding.Finder(settings).find(warnings.append)
    inputs = selecting.select(files, choosing.choose(files, settings, warnings.append)).inputs
    return [pair for file in inputs for pair in file.pairs(warnings.append)], warnings


def pairs_of(path, content, source="en", target="fr"):
    return [(pair.source, pair.target) for pair in read(writers.write(path, content), source, target)[0]]


def folder_of(root, files):
    for name, content in files.items():
        writers.write(root / name, content)
    return root


def texts_in(path, source=None, target=None):
    """The pairs of a file or folder that gives no warning."""
    pairs, warnings = read(path, source, target)
    assert not warnings
    return [(pair.source, pair.target) for pair in pairs]
