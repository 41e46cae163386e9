"""Runs methods over references."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

from transpot.base.arrays import evenly
from transpot.errors import TranspotError
from transpot.index.memory import Memory
from transpot.reports import MethodScore
from transpot.results import Example, Lookup, Span
from transpot.settings import MethodChoice
from transpot.spotting.lookup import Request, translated
from transpot.spotting.method import Search
from transpot.spotting.occurrences import MOST_EXAMINED
from transpot.spotting.published.by_name import method_for, segmented
from transpot.text.analyzer import Analyzer, Trait
from transpot.tools.evaluation import measures
from transpot.tools.evaluation.measures import ComparedSpot
from transpot.tools.evaluation.reference_sets import LinkedCase, Term, spelling, words_of

_RANKS = 10
# TransSearch calls a query rare if it occurs at most so often.
_RARE = 10


def compared(
    path: Path,
    memory: Memory,
    cases: Sequence[Term | LinkedCase],
    choices: Sequence[MethodChoice],
    most: int,
    queries: str,
) -> Iterator[MethodScore]:
    """A score for each choice, on an even sample of `most` cases, or on all if that is 0. `path` is their file."""
    if queries != "all":
        cases = [case for case in cases if kind_of(memory, case.query) == queries]
        if not cases:
            raise TranspotError(f"{path}: none of its queries is {queries} in the memory. Leave --queries out.")
    sample = [cases[n] for n in evenly(np.arange(len(cases)), most or len(cases))]
    for choice in choices:
        figures = score(sample, partial(_look_up, memory, choice), partial(_frequency, memory), memory.target)
        if not figures:
            raise TranspotError(f"{path}: none of its terms is in the memory. Check the languages and --memory.")
        yield MethodScore(len(sample), figures)


def kind_of(memory: Memory, query: str) -> str:
    return "rare" if memory.count(memory.source.readings(query)) <= _RARE else "frequent"


def _look_up(memory: Memory, choice: MethodChoice, query: str) -> Lookup:
    """With no glossary, whose terms would head every method's list."""
    search = Search.of(segmented(memory, choice), memory.source.readings(query))
    return translated(search, query, Request(MOST_EXAMINED, MOST_EXAMINED, method=method_for(choice)))


def _frequency(memory: Memory, text: str) -> int:
    return memory.reversed.count(memory.target.readings(text))


def _examples(result: Lookup) -> Iterator[Example]:
    yield from (example for translation in result.translations for example in translation.examples)
    yield from result.unspotted


def _spotted(words: Sequence[Span], spans: Sequence[Span]) -> list[int]:
    """The words that are at least half marked."""
    return [n for n, (a, b) in enumerate(words) if 2 * sum(max(min(b, d) - max(a, c), 0) for c, d in spans) >= b - a]


def judged(case: LinkedCase, result: Lookup) -> ComparedSpot:
    same = (e for t in result.translations for e in t.examples if (e.source, e.target) == (case.source, case.target))
    spotted = _spotted(case.words, next((example.target_spans for example in same), ()))
    reference = " ".join(case.target[slice(*case.words[n])] for n in case.sure)
    return ComparedSpot(case.query, reference, spotted, sorted(case.sure), case.possible)


def _by_term(case: Term, result: Lookup, analyzer: Analyzer) -> Iterator[ComparedSpot]:
    """As TransSearch does: in a pair that holds a reference translation, the longest one is the right spot."""
    references = sorted(([r.key for r in analyzer.readings(text)] for text in case.translations), key=len, reverse=True)
    for example in _examples(result):
        tokens = analyzer.tokens(example.target)
        readings = [analyzer.read(token.form) for token in tokens]
        keys = [r.key for r in readings]
        spotted = _spotted([(t.start, t.end) for t in tokens], example.target_spans)
        for reference in filter(None, references):
            if places := [
                range(n, n + len(reference)) for n in range(len(keys)) if keys[n : n + len(reference)] == reference
            ]:
                sure = max(places, key=lambda place: len(set(place) & set(spotted)))
                # A term list says nothing of articles.
                article = [n for n in (sure[0] - 1,) if n >= 0 and readings[n].traits & Trait.DETERMINER]
                yield ComparedSpot(case.query, " ".join(reference), [n for n in spotted if n not in article], sure)
                break


def score(
    cases: Sequence[Term | LinkedCase],
    look_up: Callable[[str], Lookup],
    frequency: Callable[[str], int],
    analyzer: Analyzer,
) -> dict[str, float]:
    """Each measure that the references allow, in percent. `frequency` counts a phrase in the targets."""
    spots: list[ComparedSpot] = []
    rows = []
    for case in cases:
        result = look_up(case.query)
        if isinstance(case, LinkedCase):
            spots.append(judged(case, result))
        elif result.occurrences and any(map(words_of, case.translations)):
            spots += _by_term(case, result, analyzer)
            rows.append(_ranking_figures(case, result, frequency))
    figures: dict[str, float] = {}
    if spots:
        for suffix, measure in (("", measures.pooled), ("3", measures.three_level)):
            precision, recall = measure(spots)
            figures[f"P{suffix}"] = precision
            figures[f"R{suffix}"] = recall
            figures[f"F{suffix}"] = measures.f_measure(precision, recall)
    if rows:
        figures |= {name: fmean(row[name] for row in rows) for name in rows[0]}
    return {name: round(100 * value, 1) for name, value in figures.items()}


def _ranking_figures(case: Term, result: Lookup, frequency: Callable[[str], int]) -> dict[str, float]:
    references = [words for words in map(words_of, case.translations) if words]
    relevance = {spelling(text): 1 / max(frequency(text), 1) for text in case.translations}
    texts = [translation.text for translation in result.translations[:_RANKS]]
    ranked = [spelling(text) for text in texts]
    first = words_of(texts[0]) if texts else []
    return {
        **{f"top-{top}": measures.coverage(ranked, relevance, top) for top in (1, 3, _RANKS)},
        "WER": measures.wer(first, references),
        "PER": measures.per(first, references),
        "MAP": measures.average_precision(ranked, relevance),
        "Q": measures.q_measure(ranked, relevance),
    }
