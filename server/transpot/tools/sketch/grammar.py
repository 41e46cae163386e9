"""Grammatical relations as patterns over tags. Each language's file explains the notation."""

import re
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array
from transpot.errors import TranspotError, located
from transpot.tools.sketch import cql
from transpot.tools.sketch.cql_matcher import END, Matcher
from transpot.tools.sketch.tagged_words import TaggedWords

BY_POSITION = "position"
_LONGEST_PATTERN = 20_000


@dataclass(frozen=True)
class Rule:
    # What word 2 is to word 1, and what word 1 is to word 2. In these, %s stands for the lemma of word 3.
    names: tuple[str, str]
    query: cql.Group


@dataclass(frozen=True, eq=False)
class Grammar:
    name: str
    rules: tuple[Rule, ...]

    def matches(self, tagged: TaggedWords) -> dict[tuple[str, str], Array]:
        """By relation: rows of the places of the three labelled words."""
        matcher = Matcher(tagged)
        by_relation: dict[tuple[str, str], list[Array]] = {}
        for rule in self.rules:
            by_relation.setdefault(rule.names, []).extend(states[:, END + 1 :] for states in matcher.states(rule.query))
        result = {}
        for names, batches in by_relation.items():
            rows = np.concatenate(batches)
            rows = rows[(rows[:, 0] > 0) & (rows[:, 1] > 0)]
            result[names] = rows[np.unique(rows[:, 0].astype(np.int64) << 32 | rows[:, 1], return_index=True)[1]]
        return result


def for_language(language: str, folder: Path, is_tagged: bool) -> Grammar:
    """The user's own, else ours, else the one that goes by position."""
    users = folder / f"transpot-{language}.grammar"
    if users.is_file():
        try:
            return parsed(users.read_text("utf-8-sig"), str(users))
        except (OSError, UnicodeError) as error:
            raise TranspotError(f"{users}: cannot be read ({error}). Save it as UTF-8.") from None
    shipped = files("transpot.tools.sketch").joinpath("grammars")
    name = language if is_tagged and shipped.joinpath(f"{language}.grammar").is_file() else BY_POSITION
    return parsed(shipped.joinpath(f"{name}.grammar").read_text("utf-8"), name)


@lru_cache(8)
def parsed(text: str, file: str) -> Grammar:
    macros: dict[str, str] = {}
    names = None
    rules = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        try:
            if not line or line.startswith("#"):
                continue
            if line.startswith("="):
                one, _, other = (name.strip() for name in line[1:].partition(" / "))
                names = one, other or one
                continue
            if unknown := set(re.findall(r"\$([A-Za-z]\w*)", line)) - macros.keys():
                raise TranspotError(f"${min(unknown)} is not defined above this line.")
            line = re.sub(r"\$([A-Za-z]\w*)", lambda used: f"({macros[used[1]]})", line)
            if len(line) > _LONGEST_PATTERN:
                raise TranspotError("with its names filled in, this pattern is too long. Simplify it.")
            if macro := re.match(r"(\w+)\s*=(.*)", line):
                cql.parsed(macros.setdefault(macro[1], macro[2].strip()))
            elif names is None or "1:" not in line or "2:" not in line:
                raise TranspotError("a pattern needs a line '= relation' above it, and the labels 1: and 2:.")
            else:
                rules.append(Rule(names, cql.parsed(line)))
        except TranspotError as error:
            raise TranspotError(located(file, number, str(error).removeprefix("query: "))) from None
    return Grammar(file, tuple(rules))
