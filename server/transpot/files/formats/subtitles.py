"""Subtitles and their translations. Sentences run over cues, and are paired where both sides end at one time."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, islice, pairwise, repeat

from transpot.files.core import decoding
from transpot.files.core.blocks import Parse
from transpot.files.core.entries import Complain, Entry
from transpot.files.core.escaping import Escaping
from transpot.files.core.file import File
from transpot.files.core.syntax import Syntax
from transpot.files.parallel import likeness
from transpot.files.parallel.prose_twins import ProseTwins
from transpot.files.prose.paragraphs import Passage, joined, sentences
from transpot.segment import Constraints, Platform, Segment
from transpot.text.characters import LineCounter, unescape
from transpot.text.codes import CodedText
from transpot.text.rope import Rope

_TIME = r"(?:\d{1,3}:)?\d{1,2}:\d{1,2}[,.]\d{1,3}"
_TIMING = rf"[ \t]*(?P<begin>{_TIME})[ \t]*(?:-->|,)[ \t]*(?P<finish>{_TIME})"
_NEXT_CUE = rf"(?:\d+[ \t\r]*\n)?[ \t]*{_TIME}[ \t]*(?:-->|,\d)"
_TEXT_LINE = rf"(?!{_NEXT_CUE})[ \t]*\S[^\r\n]*"
_CUE = re.compile(rf"^{_TIMING}[^\n]*(?:\n|\Z)(?P<text>(?:{_TEXT_LINE}(?:\r?\n{_TEXT_LINE})*)?)", re.M)
_STYLE = re.compile(r"<rt>[^<]*</rt>|</?[A-Za-z\d][^<>\n]*>|\{\\[^{}]*\}")
_SPEAKER_DASH = re.compile(r"^\s*(?:[-–—]|>>)\s*")
# All in seconds. Two sentences end together within this time, and a silence of this length ends any sentence.
_TOGETHER = 0.8
_SILENCE = 2.5
# One file may run this much later than the other.
_LATEST = 30
# Where a file has no full stops, a stretch longer than this is cut at its cues.
_LONGEST_SENTENCE = 30
_MOST_SENTENCES = 3
# So many cues at the start of a translation decide how late it runs.
_VOTERS = 300
# A pair's lengths must fit at least so well, in log odds.
_LEAST_FIT = -1.0
_NOISE = re.compile(r"[(\[（【♪].*[)\]）】♪]")


@dataclass(frozen=True)
class _Cue:
    # In seconds.
    begin: float
    finish: float
    # Without styles, and without the dashes that part speakers.
    lines: tuple[str, ...]
    # Where its text lies in the file.
    start: int
    end: int
    line: int

    def earlier(self, seconds: float) -> "_Cue":
        return replace(self, begin=self.begin - seconds, finish=self.finish - seconds) if seconds else self


def _cues(text: str) -> list[_Cue]:
    counter = LineCounter(text)
    return [
        _Cue(
            _seconds(cue["begin"]),
            _seconds(cue["finish"]),
            _lines(cue["text"]),
            *cue.span("text"),
            counter.at(cue.start("text")),
        )
        for cue in _CUE.finditer(text)
    ]


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return sum(float(part) * 60**place for place, part in enumerate(parts))


def _lines(raw: str) -> tuple[str, ...]:
    lines = (_SPEAKER_DASH.sub("", unescape(_STYLE.sub("", line))) for line in raw.splitlines())
    return tuple(" ".join(line.split()) for line in lines if line.strip())


@dataclass(frozen=True)
class _Sentence:
    text: str
    begin: float
    finish: float
    line: int


class SubtitleTwins(ProseTwins):
    name = "subtitles"
    suffixes = (".srt", ".vtt", ".sbv")

    def texts(self, text: str) -> list[str]:
        return [joined(cue.lines) for cue in _cues(text)]

    def paragraphs(self, file: File) -> list[Passage]:
        return [Passage(joined(cue.lines), cue.line) for cue in _cues(decoding.whole(file))]

    def passage_at(self, text: str, offset: int, twin: str | None) -> tuple[int, int, str] | None:
        syntax = CueSyntax(twin or "", text)
        start, end = syntax.window(text, offset)
        for cue in _cues(text[start:end]):
            if cue.start <= offset - start <= cue.end:
                return start + cue.start, start + cue.end, syntax.source_of(cue)
        return None

    def parse(self, file: File, text: Rope, earlier: Parse | None = None) -> Parse | None:
        """The cues of a translation are entries, so that the empty ones can be filled."""
        if file.twin is None or file.is_source:
            return None
        return Parse.of(text, CueSyntax(decoding.whole(file.twin), text[: decoding.BLOCK_BYTES]), earlier)

    def pairs(self, file: File) -> Iterator[Segment]:
        assert file.twin
        source_cues = _read(file.twin)
        target_cues = _read(file)
        delay = _delay([cue.begin for cue in source_cues], [cue.begin for cue in target_cues[:_VOTERS]])
        target_cues = _without_sources([cue.earlier(delay) for cue in target_cues], source_cues)
        sources = _sentences(source_cues, file.languages.source)
        targets = _sentences(target_cues, file.languages.target)
        groups = list(_groups(sources, targets))
        ratio = likeness.length_ratio([(_whole(source), _whole(target)) for source, target in groups])
        for pair in (pair for source, target in groups for pair in _pairs(source, target, ratio)):
            fits = likeness.length_fit(pair.source, pair.target, ratio) > _LEAST_FIT
            if fits and likeness.is_translated(pair.source, pair.target, file.languages):
                yield pair


def _whole(timed: list[_Sentence]) -> str:
    return joined(sentence.text for sentence in timed)


def _pairs(sources: list[_Sentence], targets: list[_Sentence], ratio: float) -> list[Segment]:
    """Of one group: its sentences one by one if their lengths agree, or else all as one pair, if they are few."""
    if len(sources) == len(targets):
        pairs = [
            Segment(source.text, target.text, target.line) for source, target in zip(sources, targets, strict=True)
        ]
        if all(likeness.length_fit(pair.source, pair.target, ratio) > 0 for pair in pairs):
            return pairs
    if max(len(sources), len(targets)) > _MOST_SENTENCES:
        return []
    return [Segment(_whole(sources), _whole(targets), targets[0].line)]


def _read(file: File) -> list[_Cue]:
    text = decoding.whole(file)
    cues = _cues(text)
    if text.strip() and not cues:
        raise file.error(None, "it has no timed cue. Save it as SRT or WebVTT.")
    return sorted(cues, key=lambda cue: cue.begin)


def _delay(sources: Sequence[float], targets: Sequence[float]) -> float:
    """Finds the delay at which most cues begin together, if that is plainly better than none. `sources` are sorted."""
    votes: Counter[int] = Counter()
    for begin in targets:
        near = sources[bisect_left(sources, begin - _LATEST) : bisect_right(sources, begin + _LATEST)]
        votes.update({round(4 * (begin - other)) for other in near[:100]})
    quarters = max(votes, key=lambda delay: (votes[delay], -abs(delay)), default=0)
    return quarters / 4 if votes[quarters] >= max(2 * votes[0], len(targets) / 3, 3) else 0


def _without_sources(targets: Sequence[_Cue], sources: Sequence[_Cue]) -> list[_Cue]:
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


def _sentences(timed: Sequence[_Cue], language: str) -> list[_Sentence]:
    runs: list[list[_Cue]] = []
    for cue in timed:
        if not cue.lines or _NOISE.fullmatch(joined(cue.lines)):
            continue
        if not runs or cue.begin - runs[-1][-1].finish > _SILENCE:
            runs.append([])
        runs[-1].append(cue)
    return [sentence for run in runs for sentence in _sentences_of_run(run, language)]


def _sentences_of_run(run: list[_Cue], language: str) -> Iterator[_Sentence]:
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


class _CueEscaping(Escaping):
    # A blank line would end the cue.
    pattern = re.compile(r"\s*\n\s*")

    def unescape(self, match: re.Match[str]) -> str:
        return "\n"

    def escape(self, text: str, before: str) -> str:
        return self.pattern.sub("\n", text)


class _Track:
    """The cues of a source, by time."""

    def __init__(self, text: str) -> None:
        self._cues = sorted(_cues(text), key=lambda cue: cue.begin)
        self.begins = [cue.begin for cue in self._cues]
        self._finishes = list(accumulate((cue.finish for cue in self._cues), max))

    def said_during(self, target: _Cue) -> str:
        lines: list[str] = []
        for cue in self._cues[bisect_left(self._finishes, target.begin) : bisect_right(self.begins, target.finish)]:
            overlap = min(cue.finish, target.finish) - max(cue.begin, target.begin)
            if overlap > min(cue.finish - cue.begin, target.finish - target.begin) / 3:
                lines += cue.lines
        return joined(lines)


_track = lru_cache(4)(_Track)


@lru_cache(4)
def _delay_behind(track: _Track, times: tuple[str, ...]) -> float:
    return _delay(track.begins, list(map(_seconds, times)))


class CueSyntax(Syntax):
    """Reads a translation that starts with `head`. The source of a cue is what is said while it shows."""

    # Before a cue, and not after its number.
    boundary = rf"^(?<!^\d+[ \t\r]*\n)(?={_NEXT_CUE})"

    def __init__(self, source: str, head: str) -> None:
        self._track = _track(source)
        self._delay = _delay_behind(self._track, tuple(cue["begin"] for cue in islice(_CUE.finditer(head), _VOTERS)))

    def state(self) -> str:
        return f"{id(self._track)} {self._delay}"

    def source_of(self, cue: _Cue) -> str:
        return self._track.said_during(cue.earlier(self._delay))

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for cue in _cues(text):
            entry = Entry(cue.start, [], [], _CueEscaping(), twin_source=CodedText(self.source_of(cue)))
            if cue.end > cue.start:
                entry.target = [(cue.start, cue.end)]
            else:
                entry.vacancy = cue.start, cue.start, "" if text[cue.start - 1] == "\n" else "\n", "\n"
            yield entry

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        return repeat(Constraints(Platform.NONE), len(entries))
