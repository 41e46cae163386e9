"""Memories of a real size."""

import os
import random
import tarfile
from pathlib import Path

from support import ROOT, sample_pairs, writers
from support.reading import read

# The public data of docs/weights.md.
DATA = Path(os.environ.get("TRANSPOT_TEST_DATA", ROOT.parent / "shared" / "data"))


def made_up(folder):
    """Large enough to be searched before it is aligned. Its pairs."""
    choose = random.Random(1).choice
    sample = sample_pairs()
    pairs = [tuple(map(" ".join, zip(choose(sample), choose(sample), strict=True))) for _ in range(25_000)]
    writers.write(folder / "memory.tsv", writers.table(pairs))
    return pairs


def python_documentation(parent):
    """The project that translates it into French, and its pairs. Without the public data, a made-up one stands in."""
    folder = parent / "pydocs-fr"
    archive = DATA / "corpora" / "pydocs-fr.tar.xz"
    if not archive.exists():
        return folder, made_up(folder)
    with tarfile.open(archive) as members:
        members.extractall(parent, filter="data")
    return folder, [(pair.source, pair.target) for pair in read(folder)[0]]
