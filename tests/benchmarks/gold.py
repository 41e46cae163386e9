"""Reads benchmark sets into indexed memories with the spans that people chose."""

import json
import lzma
import re
import tempfile
import unicodedata
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import transpot


def load_set(path):
    with lzma.open(path, "rt", encoding="utf-8") as file:
        spec = json.load(file)
    memory, pairs = spec["memory"], []
    if "corpus" in memory:
        with lzma.open(path.parent.parent / "corpora" / memory["corpus"], "rt", encoding="utf-8", newline="\n") as file:
            pairs = [line.rstrip("\n").split("\t") for line in islice(file, memory.get("first"))]
    pairs = [pair[::-1] if memory.get("swap") else pair for pair in pairs]
    without = set(memory.get("without", ()))
    return spec, [pair for pair in pairs if pair[0] not in without] + memory.get("extra", [])


def write_memory(name, pairs, languages):
    """Line-aligned files that stay from run to run, so that their index is reused."""
    folder = Path(tempfile.gettempdir(), "transpot-benchmarks", name)
    folder.mkdir(parents=True, exist_ok=True)
    for side, language in enumerate(languages):
        path, data = folder / f"memory.{language}", "".join(pair[side] + "\n" for pair in pairs).encode()
        if not path.exists() or path.read_bytes() != data:
            path.write_bytes(data)
    return folder / f"memory.{languages[0]}"


@dataclass
class Benchmark:
    name: str
    spec: dict
    engine: transpot.Engine

    @classmethod
    def open(cls, path):
        name = path.name.partition(".")[0]
        spec, pairs = load_set(path)
        source, target = spec["langs"]
        return cls(name, spec, transpot.load(write_memory(name, pairs, spec["langs"]), source=source, target=target))


def spelling(term):
    """The letters of a term, without case and plural endings."""
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", term).casefold())
    return "".join(word[:-1] if len(word) > 2 and word[-1] in "sx" else word for word in words)
