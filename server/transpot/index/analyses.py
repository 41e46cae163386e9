"""The stored `Analysis` of each form of a side. With them, a look-up needs no dictionary."""

from collections.abc import Mapping, Sequence

import numpy as np

from transpot.base.arrays import Array
from transpot.index.strings import Strings
from transpot.text.morphology.analysis import Analysis, Part

# It parts the fields of a record. No word holds one.
_TAB = "\t"


class Analyses:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._records = Strings.named(arrays, "analyses")
        self._parts = Strings.named(arrays, "parts")
        # By form: a number that is the same for all forms of a word, in every index.
        self.family_hash = arrays["family_hash"]
        self.has_compounds = len(self._parts.data) > 0

    def __getitem__(self, form: int) -> Analysis | None:
        """None for what is no word, or is spelled like no word."""
        record = self._records[form]
        if not record:
            return None
        base, bare, infinitive, known, adjective = record.split(_TAB)
        pieces = self._parts[form].split(_TAB)[1:-1]
        parts = tuple(map(Part, pieces[::4], pieces[1::4]))
        return Analysis(infinitive or base, base, bare, infinitive, bool(known), parts, bool(adjective))

    def compounds_with(self, word: str) -> Array:
        """The forms that have a word as a part, as it stands or as its base."""
        wanted = np.frombuffer(f"{_TAB}{word}{_TAB}".encode(), np.uint8)
        data = self._parts.data
        starts = np.flatnonzero(data[1 : max(len(data) - len(wanted) + 2, 1)] == wanted[1])
        for depth, byte in enumerate(wanted):
            starts = starts[data[starts + depth] == byte]
        return np.unique(self._parts.bounds.searchsorted(starts, "right") - 1)


def packed(analyses: Sequence[Analysis | None], family_hash: Array) -> dict[str, Array]:
    records = Strings.of([_record(analysis) if analysis else "" for analysis in analyses])
    parts = Strings.of([_parts(analysis) if analysis and analysis.parts else "" for analysis in analyses])
    return records.arrays("analyses") | parts.arrays("parts") | {"family_hash": family_hash}


def _record(analysis: Analysis) -> str:
    flags = ("1" if flag else "" for flag in (analysis.is_known, analysis.is_adjective))
    return _TAB.join([analysis.base, analysis.bare, analysis.infinitive, *flags])


def _parts(analysis: Analysis) -> str:
    """Each part's text and base, then both as a query is folded."""
    pieces = (piece for part in analysis.parts for piece in (*part, *map(str.casefold, part)))
    return _TAB.join(["", *pieces, ""])
