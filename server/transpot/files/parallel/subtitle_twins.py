"""Subtitles and their translations. Sentences run over cues, and are paired where both sides end at one time."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from transpot.files.formats import decoding
from transpot.files.formats.interface import File, Pair
from transpot.files.parallel import likeness
from transpot.files.parallel.cues import Cue, cues
from transpot.files.parallel.prose_twins import ProseTwins
from transpot.files.prose.paragraphs import joined, sentences

SUBTITLE_SUFFIXES = (".srt", ".vtt", ".sbv")

# All in seconds. Two sentences end together within this time, and a silence of this length ends any sentence.
_TOGETHER = 0.8
_SILENCE = 2.5
# One file may run this much later than the other.
_LATEST = 30
# Where a file has no full stops, a stretch longer than this is cut at its cues.
_LONGEST_SENTENCE = 30
_MOST_SENTENCES = 3
# A pair's lengths must fit at least so well, in log odds.
_LEAST_FIT = -1.0
_NOISE = re.compile(r"[(\[（【♪].*[)\]）】♪]")


@dataclass(frozen=True)
class _Sentence:
    text: str
    begin: float
    finish: float
    line: int


class SubtitleTwins(ProseTwins):
    name = "subtitles"
    suffixes = SUBTITLE_SUFFIXES

    def texts(self, text: str) -> list[str]:
        return [joined(cue.lines) for cue in cues(text)]

    def pairs(self, file: File) -> Iterator[Pair]:
        assert file.twin
        source_cues = _read(file.twin)
        target_cues = _without_sources(_in_time_with(source_cues, _read(file)), source_cues)
        sources = _sentences(source_cues, file.languages.source)
        targets = _sentences(target_cues, file.languages.target)
        groups = list(_groups(sources, targets))
        ratio = likeness.length_ratio([(_whole(source), _whole(target)) for source, target in groups])
        for pair in (pair for source, target in groups for pair in _pairs(source, target, ratio)):
            fits = likeness.length_fit(pair.source, pair.target, ratio) > _LEAST_FIT
            if fits and likeness.is_translated(pair.source, pair.target, file.languages):
                yield pair


def source_of(sources: Sequence[Cue], targets: Sequence[Cue], number: int) -> str:
    """What is said in the source while a cue of the translation shows."""
    return _said_during(sources, _in_time_with(sources, targets)[number])


def sources_of(sources: Sequence[Cue], targets: Sequence[Cue]) -> list[str]:
    """As `source_of`, for each cue."""
    return [
        _said_during([cue for cue in sources if cue.begin <= target.finish and target.begin <= cue.finish], target)
        for target in _in_time_with(sources, targets)
    ]


def _said_during(sources: Sequence[Cue], target: Cue) -> str:
    overlaps = {cue: min(cue.finish, target.finish) - max(cue.begin, target.begin) for cue in sources}
    shortest = {cue: min(cue.finish - cue.begin, target.finish - target.begin) for cue in sources}
    return joined([line for cue in sources if overlaps[cue] > shortest[cue] / 3 for line in cue.lines])


def _whole(timed: list[_Sentence]) -> str:
    return joined(sentence.text for sentence in timed)


def _pairs(sources: list[_Sentence], targets: list[_Sentence], ratio: float) -> list[Pair]:
    """Of one group: its sentences one by one if their lengths agree, or else all as one pair, if they are few."""
    if len(sources) == len(targets):
        pairs = [Pair(source.text, target.text, target.line) for source, target in zip(sources, targets, strict=True)]
        if all(likeness.length_fit(pair.source, pair.target, ratio) > 0 for pair in pairs):
            return pairs
    if max(len(sources), len(targets)) > _MOST_SENTENCES:
        return []
    return [Pair(_whole(sources), _whole(targets), targets[0].line)]


def _read(file: File) -> list[Cue]:
    text = decoding.whole(file)
    if text.strip() and not cues(text):
        raise file.error(None, "it has no timed cue. Save it as SRT or WebVTT.")
    return sorted(cues(text), key=lambda cue: cue.begin)


def _in_time_with(sources: Sequence[Cue], targets: Sequence[Cue]) -> Sequence[Cue]:
    """The targets, moved by the delay at which most cues begin together, if that is plainly better than none."""
    begins = sorted(cue.begin for cue in sources)
    votes: Counter[int] = Counter()
    for cue in targets[:300]:
        near = begins[bisect_left(begins, cue.begin - _LATEST) : bisect_right(begins, cue.begin + _LATEST)]
        votes.update({round(4 * (cue.begin - begin)) for begin in near[:100]})
    quarters = max(votes, key=lambda delay: (votes[delay], -abs(delay)), default=0)
    if votes[quarters] < max(2 * votes[0], len(targets[:300]) / 3, 3):
        return targets
    return [replace(cue, begin=cue.begin - quarters / 4, finish=cue.finish - quarters / 4) for cue in targets]


def _without_sources(targets: Sequence[Cue], sources: Sequence[Cue]) -> list[Cue]:
    """Some translations show the original under each line."""
    said = " ".join(line for cue in sources for line in cue.lines).lower()
    words = set(pairwise(re.findall(r"\w+", said)))

    def is_original(line: str) -> bool:
        pairs = list(pairwise(re.findall(r"\w+", line.lower())))
        return 3 * sum(pair in words for pair in pairs) >= 2 * len(pairs) if pairs else line.lower() in said

    is_bilingual = 2 * sum(len(cue.lines) > 1 and is_original(cue.lines[-1]) for cue in targets) > len(targets)
    if not is_bilingual:
        return list(targets)
    return [replace(cue, lines=tuple(line for line in cue.lines if not is_original(line))) for cue in targets]


def _sentences(timed: Sequence[Cue], language: str) -> list[_Sentence]:
    runs: list[list[Cue]] = []
    for cue in timed:
        if not cue.lines or _NOISE.fullmatch(joined(cue.lines)):
            continue
        if not runs or cue.begin - runs[-1][-1].finish > _SILENCE:
            runs.append([])
        runs[-1].append(cue)
    return [sentence for run in runs for sentence in _sentences_of_run(run, language)]


def _sentences_of_run(run: list[Cue], language: str) -> Iterator[_Sentence]:
    texts = [joined(cue.lines) for cue in run]
    whole = joined(texts)
    starts = []
    end = 0
    for text in texts:
        starts.append(whole.index(text, end))
        end = starts[-1] + len(text)

    def stretch(start: int, end: int) -> _Sentence:
        """Inside a cue, time passes evenly with the characters."""
        numbers = bisect_right(starts, start) - 1, bisect_left(starts, end) - 1
        begin, finish = (
            run[n].begin + (run[n].finish - run[n].begin) * min((at - starts[n]) / len(texts[n]), 1)
            for n, at in zip(numbers, (start, end), strict=True)
        )
        return _Sentence(whole[start:end].strip(), begin, finish, run[numbers[0]].line)

    end = 0
    for text in sentences(whole, language):
        start = whole.index(text, end)
        end = start + len(text)
        sentence = stretch(start, end)
        if sentence.finish - sentence.begin <= _LONGEST_SENTENCE:
            yield sentence
        else:
            cuts = starts[bisect_right(starts, start) : bisect_left(starts, end)]
            yield from (stretch(*bounds) for bounds in pairwise([start, *cuts, end]))


def _groups(sources: list[_Sentence], targets: list[_Sentence]) -> Iterator[tuple[list[_Sentence], list[_Sentence]]]:
    """The sentences between one shared end and the next, without those that the other side is silent for."""
    ends = [(-1, -1)]
    for number, finish in enumerate(sentence.finish for sentence in targets):
        nearest = _ending_nearest(sources, finish)
        is_mutual = nearest >= 0 and _ending_nearest(targets, sources[nearest].finish) == number
        if is_mutual and nearest > ends[-1][0] and abs(sources[nearest].finish - finish) <= _TOGETHER:
            ends.append((nearest, number))
    for before, end in pairwise(ends):
        source = sources[before[0] + 1 : end[0] + 1]
        target = targets[before[1] + 1 : end[1] + 1]
        source = _from_the_time_of(target, source)
        target = _from_the_time_of(source, target)
        if abs(source[0].begin - target[0].begin) <= 2 * _TOGETHER:
            yield source, target


def _ending_nearest(timed: list[_Sentence], time: float) -> int:
    after = bisect_left(timed, time, key=lambda sentence: sentence.finish)
    around = [number for number in (after - 1, after) if 0 <= number < len(timed)]
    return min(around, key=lambda number: abs(timed[number].finish - time), default=-1)


def _from_the_time_of(others: list[_Sentence], timed: list[_Sentence]) -> list[_Sentence]:
    return [sentence for sentence in timed[:-1] if sentence.finish > others[0].begin + 0.1] + timed[-1:]
