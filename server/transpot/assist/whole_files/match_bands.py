"""Counts the segments and words of documents by how well the memory matches them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from transpot.assist.whole_files.best_matches import BestMatches
from transpot.index.memory import Memory
from transpot.reports import Analysis, BandCount, FileAnalysis
from transpot.results import Match
from transpot.segment import Segment, State
from transpot.settings import known_as
from transpot.text.word_counts import TextSize, size_of

# By band of fuzzy matches: its least score.
_FUZZY = {"95-99": 95, "85-94": 85, "75-84": 75, "50-74": 50}
BANDS = ("repetitions", "in context", "100", *_FUZZY, "none")
# What is done is in no band.
_TRANSLATED = "translated"


def analysis(sheets: Sequence[tuple[Memory, Path, Sequence[Segment]]]) -> Analysis:
    """Each file's segments come after its path, and the memory in its direction.

    A source that came before, in any of them, is a repetition unless it has a 100% match.
    """
    seen: set[tuple[str, str]] = set()
    counted: list[tuple[str, TextSize]] = []
    files = []
    for memory, path, segments in sheets:
        best = BestMatches(memory, min(_FUZZY.values()))
        of_file = []
        for segment in segments:
            band = _TRANSLATED if segment.state is State.DONE else _band(best.of(segment), segment, seen)
            of_file.append((band, size_of(memory.source, segment.source, segment.codes[0])))
        files.append(FileAnalysis(known_as(str(path), memory.root), *_counts(of_file)))
        counted += of_file
    is_unspaced = 2 * sum(size.unspaced for _, size in counted) > sum(size.words for _, size in counted)
    languages = sheets[0][0].languages
    unit = "characters" if is_unspaced else "words"
    return Analysis(languages.source, languages.target, unit, *_counts(counted), tuple(files))


def _band(match: Match | None, segment: Segment, seen: set[tuple[str, str]]) -> str:
    """Adds the segment to those that were seen. Another plural form is no repetition."""
    identity = segment.source.strip(), segment.form
    is_repeated = identity in seen
    seen.add(identity)
    if match and match.score == 100:
        return "in context" if match.in_context else "100"
    if is_repeated:
        return "repetitions"
    return next((band for band, least in _FUZZY.items() if match and match.score >= least), "none")


def _counts(counted: list[tuple[str, TextSize]]) -> tuple[tuple[BandCount, ...], BandCount, BandCount]:
    """Each band, their total, and what is translated."""

    def count(name: str, bands: Iterable[str]) -> BandCount:
        sizes = [size for band, size in counted if band in bands]
        return BandCount(name, len(sizes), sum(size.words for size in sizes), sum(size.characters for size in sizes))

    return tuple(count(band, [band]) for band in BANDS), count("total", BANDS), count(_TRANSLATED, [_TRANSLATED])
