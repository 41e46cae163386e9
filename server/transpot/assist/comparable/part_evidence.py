"""What speaks for a phrase or a compound: its parts translate the query's, and it has as many as it should."""

from collections.abc import Callable

import numpy as np

from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.corpus_query import Query
from transpot.base.arrays import Array

_MOST_WORDS = 6
# What a word has for any part, so that one unknown part does not rule a phrase out.
_ANY_PART = 0.003
# The known terms' lengths start with so many made-up ones, which fall off by this factor for each word more or less.
_PRIOR_TERMS = 3
_PRIOR_FALL = 0.2


def of_the_parts(corpora: CorpusPair, query: Query, chances: Callable[[str], Array]) -> dict[str, Array]:
    """By feature and candidate. `chances` gives, by name, how likely each word is to translate one."""
    return _translated(corpora, query, chances) | _lengths(corpora, query)


def _translated(corpora: CorpusPair, query: Query, chances: Callable[[str], Array]) -> dict[str, Array]:
    target = corpora.target
    words = target.candidates.words.T
    is_phrase = len(query.words) > 1
    parts = [word.text for word in query.words[:_MOST_WORDS]] if is_phrase else _parts(corpora, query)
    is_compound = bool(parts) and not is_phrase

    # By part of the query, and by name. A compound may translate it by a part of its own.
    fits = np.log1p(np.array([chances(text) for text in parts or [query.words[0].text]]) / _ANY_PART)
    fits_or_holds = np.maximum(fits, fits[:, target.parts.T].max(1))
    # By part of the query, and by candidate.
    translated = fits_or_holds[:, words].max(1)
    # By name, and then by word and candidate: how well the query accounts for it, or for all of its parts.
    best_fits = fits.max(0)
    of_parts = best_fits[target.parts.T].sum(0) / target.part_counts
    accounted = np.maximum(best_fits, of_parts)[words]

    mean_translated = translated.mean(0)
    mean_accounted = accounted.sum(0) / target.lengths
    least_accounted = np.where(words > 0, accounted, np.inf).min(0)
    is_simple = target.piece_counts == 1
    return {
        "parts of a phrase translated": mean_translated * is_phrase,
        "least translated part": translated.min(0) * is_phrase,
        "words accounted for": mean_accounted * is_phrase,
        "least accounted word": least_accounted * is_phrase,
        "one word for a phrase": mean_translated * is_simple * is_phrase,
        "parts of a compound translated": mean_translated * mean_accounted / 5 * is_compound,
        "holds a translation": mean_translated * ~is_simple * (not parts),
        "each word a translation": least_accounted * (target.lengths > 1) * (not parts),
    }


def _parts(corpora: CorpusPair, query: Query) -> list[str]:
    """Of a query of one word, as the corpus writes them."""
    numbers = map(corpora.source.corpus.names.find, query.words[0].parts)
    return [corpora.source.word(number) for number in numbers if number >= 0]


def _lengths(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    target = corpora.target
    asked = min(len(query.words), len(corpora.source.term_lengths) - 1)
    seen = corpora.source.term_lengths[asked]
    usual = seen + _PRIOR_TERMS * _PRIOR_FALL ** abs(np.arange(len(seen)) - asked)
    return {
        "usual length": np.log(usual / usual.sum())[target.lengths],
        "more words": (target.lengths - asked).clip(0),
        "fewer words": (asked - target.lengths).clip(0),
        "more parts": (target.piece_counts - asked).clip(0),
        "fewer parts": (asked - target.piece_counts).clip(0),
        "holding together": target.habits["cohesion"] * (target.lengths > 1),
        "function words inside": 1 - target.habits["unbroken"],
    }
