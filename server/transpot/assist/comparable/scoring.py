"""The default method: a candidate's context, spelling, parts and frequency, weighed together."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel
from scipy import sparse

from transpot.assist.comparable import seeds, vectors
from transpot.assist.comparable.candidates import settings
from transpot.assist.comparable.corpus import names_of
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.base.arrays import Array, evenly
from transpot.text.analyzer import Reading, Trait

_OCCURRENCES = 3_000
_MOST_PARTS = 6
# What a word has for any part, so that one unknown part does not rule a phrase out.
_ANY_PART = 0.003
_SHORTEST_HALF = 3
# With fewer seeds, contexts agree more by chance, and count for less.
_ENOUGH_SEEDS = 6_000


@cache
def weights(with_encoder: bool) -> dict[str, float]:
    """By feature. tests/benchmarks/fit_comparable.py tunes them."""
    return dict(
        json.loads(files("transpot.assist.comparable").joinpath("weights.json").read_text())[
            "encoder" if with_encoder else "plain"
        ]
    )


@dataclass(frozen=True)
class Query:
    # Its content words: each one's text and name.
    parts: Sequence[tuple[str, str]]
    count: int
    vector: sparse.csr_array
    # The share of its occurrences that have a capital.
    capitals: float

    @classmethod
    def of(cls, corpora: CorpusPair, readings: Sequence[Reading]) -> "Query":
        corpus = corpora.source.corpus
        positions = corpus.positions(readings)
        sample = evenly(positions, _OCCURRENCES)
        first = corpus.indexes(sample)
        last = corpus.indexes(sample + len(readings)) - 1
        first, last = first[first <= last], last[first <= last]
        together = vectors.contexts(corpus, 0 * first, first, last, 1)
        vector = vectors.unit(vectors.ppmi(together, corpus.counts) @ corpora.source.projection)
        capitals = float(settings(corpus, first)[1].sum() / max(len(first), 1))
        words = names_of([Reading(reading.word, reading.word, reading.traits) for reading in readings])
        return cls(list(zip(words, names_of(readings), strict=True)), len(positions), vector, capitals)


def features(corpora: CorpusPair, query: Query, text: str) -> dict[str, Array]:
    """By candidate of the target corpus."""
    of_whole = _features(corpora, query)
    lengths = corpora.target.candidates.lengths()
    parts = query.parts[:_MOST_PARTS] if len(query.parts) > 1 else _halves(corpora, query.parts[0][0])
    words = corpora.target.numbers[corpora.target.candidates.words]
    by_part = np.array([_chances(corpora, word) for word, _ in parts or query.parts])[:, words]
    covering = np.log(by_part.max(2) / _ANY_PART + 1).mean(0)
    covered = np.log(by_part.max(0) / _ANY_PART + 1).sum(1) / lengths
    if corpora.encoder:
        of_whole |= _meaning(corpora.target, corpora.encoder.meanings([text])[0])
    is_phrase = len(query.parts) > 1
    return of_whole | {
        "parts of a phrase translated": covering * is_phrase,
        "parts of a compound translated": covering * covered / 5 * (bool(parts) and not is_phrase),
        "words accounted for": covered * is_phrase,
        "more words": np.maximum(lengths - len(query.parts), 0),
        "fewer words": np.maximum(len(query.parts) - lengths, 0),
    }


def scores(by_feature: Mapping[str, Array]) -> Array:
    """Each candidate's share of the belief."""
    named = weights("meaning" in by_feature)
    total = np.sum([named.get(name, 0) * values for name, values in by_feature.items()], axis=0)
    odds = np.exp(total - total.max())
    result: Array = odds / odds.sum()
    return result


def _meaning(target: IndexedCorpus, vector: Array) -> dict[str, Array]:
    columns = np.zeros((3, len(target.candidates)), np.float32)
    cosines = target.meanings["vectors"] @ vector
    hubness = target.meanings["hubness"]
    if len(cosines):
        columns[:2, target.meanings["numbers"]] = 10 * (cosines - cosines.mean()), 10 * (hubness - hubness.mean())
        columns[2, target.meanings["numbers"]] = 1
    return dict(zip(("meaning", "meaning close to everything", "encoded"), columns, strict=True))


def _features(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    source, target = corpora.source, corpora.target
    cosines = (query.vector @ target.vectors).toarray()[0]
    counts = target.candidates.counts()
    ratio = np.log(counts / len(target.corpus.words) / (max(query.count, 1) / len(source.corpus.words)))
    spelled, known = np.zeros((2, len(counts)), np.float32)
    query_spelling = seeds.spelling("".join(text for text, _ in query.parts))
    spelled[: len(target.wordings)] = process.cdist(
        [query_spelling], target.spellings, scorer=Indel.normalized_similarity
    )[0]
    if len(query.parts) == 1:
        rows = source.seeds[: source.known]
        numbers = target.numbers[rows[rows[:, 0] == source.corpus.names.find(query.parts[0][1]), 1]]
        known[numbers[numbers < len(target.wordings)]] = 1
    deviation = max(float(cosines.std()), 1e-3)
    trust = min(len(source.seeds) / _ENOUGH_SEEDS, 1) ** 0.5
    return {
        "unlike capitals": abs(target.habits[1] - query.capitals) * bool(query.count),
        "after a function word": target.habits[0],
        "context": 10 * trust * cosines,
        "context standing out": np.log1p(cosines / deviation),
        "close to everything": 10 * trust * target.hubness * bool(query.vector.nnz),
        "spelled alike": ((spelled - 0.5) * 2).clip(0),
        "spelled nearly the same": ((spelled - 0.8) * 5).clip(0),
        "unlike frequency": abs(ratio),
        "frequency": np.log(counts),
        "known": known,
    }


def _chances(corpora: CorpusPair, word: str) -> Array:
    """How likely each single word is to translate one, then a zero."""
    count = len(corpora.target.wordings)
    query = Query.of(corpora, [r for r in corpora.source.analyzer.readings(word) if not r.traits & Trait.PUNCTUATION])
    if not query.parts:
        return np.zeros(count + 1)
    by_feature = {name: values[:count] for name, values in _features(corpora, query).items()}
    # The tuning has no known words to learn from, since only unknown ones are asked for.
    listed = by_feature["known"] / max(by_feature["known"].sum(), 1) ** 0.5
    return np.append(np.maximum(np.sqrt(scores(by_feature)), 0.7 * listed), 0)


def _halves(corpora: CorpusPair, word: str) -> list[tuple[str, str]]:
    """The two words that a compound such as "airflow" is made of, if the source corpus has them."""
    source = corpora.source

    def count(text: str) -> int:
        name = source.corpus.names.find(source.analyzer.read(" " + text).key)
        return int(source.corpus.counts[name]) if name >= 0 else 0

    cuts = range(_SHORTEST_HALF, min(len(word), 40) - _SHORTEST_HALF + 1)
    least, at = max(((min(count(word[:at]), count(word[at:])), at) for at in cuts), default=(0, 0))
    return [(word[:at], ""), (word[at:], "")] if least > count(word) else []
