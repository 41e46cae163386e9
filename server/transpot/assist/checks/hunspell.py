"""A Hunspell dictionary, through spylls."""

import re
import warnings
from bisect import bisect_left
from collections.abc import Iterable
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from spylls.hunspell import readers
from spylls.hunspell.algo.lookup import Lookup
from spylls.hunspell.readers.file_reader import FileReader


class Hunspell:
    def __init__(self, stem: Path) -> None:
        """`stem` lacks the extensions .aff and .dic. A damaged file may raise anything."""
        reader = FileReader(f"{stem}.aff")
        # Some dictionaries have patterns that Python warns of.
        with warnings.catch_warnings(action="ignore"):
            affixes, context = readers.read_aff(reader)
        reader.io.close()
        text = Path(f"{stem}.dic").read_text(context.encoding, "surrogateescape")
        self._lookup = _Lookup(affixes, _Stems(text, affixes, context))
        # Those of its words, commonest first.
        self.letters = "".join(dict.fromkeys(letter for letter in affixes.TRY.lower() if letter.isalpha()))

    def knows(self, word: str) -> bool:
        try:
            return bool(self._lookup(word))
        except (LookupError, RecursionError, TypeError, ValueError):
            return True  # The word's entry is damaged.

    def lists(self, word: str) -> bool:
        """Whether it is a form of one entry. Of compounds that could be made, most are no words."""
        return self.knows(word) and any(self._lookup.good_forms(word, compound_forms=False))


class _Lookup(Lookup):  # type: ignore[misc]
    """The library's, less two searches that take most of its time."""

    def __init__(self, affixes: Any, stems: "_Stems") -> None:
        super().__init__(affixes, stems)
        # The flags that a suffix may be followed by.
        self._continuations = {flag for group in affixes.SFX.values() for suffix in group for flag in suffix.flags}
        conversions = dict(affixes.ICONV.pairs) if affixes.ICONV else {}
        # The library tries each row at each letter. An underscore stands for a word's edge.
        if conversions and not any("_" in one + other for one, other in conversions.items()):
            pattern = re.compile("|".join(map(re.escape, sorted(conversions, key=len, reverse=True))))
            affixes.ICONV = partial(pattern.sub, lambda match: conversions[match[0]])

    def desuffix(self, word: str, required_flags: list[str], *others: Any, **named: Any) -> Iterable[Any]:
        is_possible = self._continuations.issuperset(required_flags)
        return super().desuffix(word, required_flags, *others, **named) if is_possible else ()


class _Stems:
    """Stands in for the library's list of words, and reads an entry when it is wanted.

    The library reads all at once, which for Polish or Turkish takes many seconds and hundreds of megabytes.
    """

    def __init__(self, text: str, affixes: Any, context: Any) -> None:
        self._lines = sorted((text.translate(context.ignore.tr) if context.ignore else text).splitlines())
        self._affixes = affixes
        self._context = context
        self._entries = lru_cache(100_000)(self._read)

    def homonyms(self, stem: str, *, ignorecase: bool = False) -> list[Any]:
        """The library ignores case only for words in capitals, which are not checked."""
        return self._entries(stem)

    def has_flag(self, stem: str, flag: str, *, for_all: bool = False) -> bool:
        flagged = [flag in entry.flags for entry in self._entries(stem)]
        return any(flagged) and (all(flagged) or not for_all)

    def _read(self, stem: str) -> list[Any]:
        """What follows a stem on its line starts with a slash or with white space, which all sort before 0."""
        lines = self._lines[bisect_left(self._lines, stem) : bisect_left(self._lines, f"{stem}0")]
        numbered = [(2, line.strip()) for line in lines if line[len(stem) :][:1] in "/ \t" and line.strip()]
        return (
            list(readers.read_dic(numbered, aff=self._affixes, context=self._context).homonyms(stem))
            if numbered
            else []
        )
