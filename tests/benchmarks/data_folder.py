"""What the scripts that fit weights share: their arguments, and the folder of public data that they read.

docs/weights.md says what that folder holds.
"""

import argparse
import json
import tarfile
import tempfile
from pathlib import Path

import transpot

# Unpacked data stays here between runs, so that its indexes are reused.
SCRATCH = Path(tempfile.gettempdir(), "transpot-benchmarks")


def parser(description):
    result = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    result.add_argument("data", type=Path, help="the folder that holds corpora/, projects/ and sets/")
    result.add_argument("--write", action="store_true", help="replace the package's weights with the fitted ones")
    return result


def unpacked(archive):
    folder = SCRATCH / archive.name.partition(".")[0]
    if not folder.exists():
        with tarfile.open(archive) as members:
            members.extractall(folder, filter="data")
    return folder


def engine_of(benchmark, name):
    """For the memory of a `BenchmarkSet`."""
    languages = benchmark.languages
    return transpot.load(benchmark.write(SCRATCH / name), source=languages.source, target=languages.target)


def compare(shipped, fitted):
    """Prints two sets of named weights side by side."""
    print(f"{'':34}{'shipped':>8}{'fitted':>8}")
    for name, weight in fitted.items():
        print(f"{name:34}{shipped.get(name, 0):8.2f}{weight:8.2f}")


def write(module, name, weights):
    """Into the file of that name beside a module."""
    Path(module.__file__).with_name(name).write_text(json.dumps(weights, indent=1) + "\n")
