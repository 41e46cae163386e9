"""What methods are compared with: a benchmark set, or a term list."""

import io
import json
import re
import tempfile
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from transpot.errors import TranspotError
from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.selecting import select
from transpot.results import Span
from transpot.settings import Settings, SettingsSource, resolve
from transpot.text.languages import Languages


@dataclass(frozen=True)
class Term:
    query: str
    translations: Sequence[str]


@dataclass(frozen=True)
class LinkedCase:
    """A query in one pair, with the target's words, and those of them that translate it."""

    query: str
    source: str
    target: str
    words: Sequence[Span]
    sure: Sequence[int]
    possible: Sequence[int]


@dataclass(frozen=True)
class BenchmarkSet:
    languages: Languages
    pairs: Sequence[Sequence[str]]
    cases: Sequence[Term | LinkedCase]

    def write(self, folder: Path) -> Path:
        """The memory, as line-aligned files. Those that are right already stay, so that their index is reused."""
        folder.mkdir(parents=True, exist_ok=True)
        for side, language in ((1, self.languages.target), (0, self.languages.source)):
            path = folder / f"memory.{language}"
            data = "".join(pair[side] + "\n" for pair in self.pairs).encode()
            if not path.exists() or path.read_bytes() != data:
                path.write_bytes(data)
        return path


@contextmanager
def written_out(benchmark: BenchmarkSet, path: Path) -> Iterator[Settings]:
    """Settings for a set's memory, whose files last as long as the context. `path` is where the set came from."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        languages = benchmark.languages
        values = {"memory": benchmark.write(Path(name)), "from": languages.source, "to": languages.target}
        yield resolve([], SettingsSource(values, f"{path}: ", Path(name))).without_references()


def words_of(term: str) -> list[str]:
    """Without case, punctuation and a plural's ending."""
    words = re.findall(r"\w+", unicodedata.normalize("NFKC", term).casefold())
    return [word[:-1] if len(word) > 2 and word[-1] in "sx" else word for word in words]


def spelling(term: str) -> str:
    return "".join(words_of(term))


def read_set(path: Path) -> BenchmarkSet:
    """docs/methods.md gives the format."""
    try:
        spec = json.loads(File(path).read())
        if not all(re.fullmatch(r"[\w-]+", code) for code in spec["langs"]):
            raise ValueError("langs must be two language codes")
        cases = [
            Term(case["query"], case["gold"])
            if "gold" in case
            else LinkedCase(*(case[name] for name in ("query", "source", "target", "words", "sure", "possible")))
            for case in spec["cases"]
        ]
        return BenchmarkSet(Languages(*spec["langs"]), _pairs(spec["memory"], path), cases)
    except OSError as error:
        raise TranspotError(
            f"{error.filename or path}: it cannot be read ({error.strerror or error}). Check the path."
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise TranspotError(
            f"{path}: this is not a set of spots or terms ({error!r}). For a term list, use --terms."
        ) from None


def _pairs(memory: dict[str, Any], path: Path) -> list[list[str]]:
    pairs = []
    if "corpus" in memory:
        corpus = path.resolve().parent.parent / "corpora" / memory["corpus"]
        with io.TextIOWrapper(archives.open_file(corpus), encoding="utf-8", newline="\n") as file:
            pairs = [line.rstrip("\n").split("\t") for line in islice(file, memory.get("first"))]
    pairs = [pair[::-1] if memory.get("swap") else pair for pair in pairs]
    without = set(memory.get("without", ()))
    return [pair for pair in pairs if pair[0] not in without] + [[a, b] for a, b in memory.get("extra", [])]


def read_terms(path: Path, languages: Languages, warn: Callable[[str], None]) -> list[Term]:
    """From a glossary in any format."""
    settings = Settings(memory=(path.absolute(),), source=languages.source, target=languages.target)
    terms: dict[str, list[str]] = {}
    for file in select(Finder(settings).find(warn), languages).inputs:
        for pair in file.pairs(warn):
            if not pair.deprecated[1]:
                terms.setdefault(pair.source, []).append(pair.target)
    if not terms:
        raise TranspotError(f"{path}: it has no {languages} terms. Give a TSV, CSV or TBX file with both languages.")
    return [Term(*term) for term in terms.items()]
