"""The default method: all that speaks for and against each candidate, weighed together.

tests/benchmarks/fit_comparable.py fits the weights and the network.
"""

import json
from collections.abc import Mapping
from functools import cache, partial
from importlib.resources import files

import numpy as np

from transpot.assist import network
from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.corpus_query import Query
from transpot.assist.comparable.part_evidence import of_the_parts
from transpot.assist.comparable.term_evidence import of_the_whole
from transpot.base.arrays import Array

# A candidate needs a reason: more than this of one of these features.
_GROUNDS = {
    "context": 0,
    "linked in a term": 0,
    "spelled alike": 0.4,
    "sounding the same": 0.4,
    "parts of a phrase translated": 3,
    "parts of a compound translated": 3,
    "meaning": 4,
}


@cache
def weights(kind: str) -> dict[str, float]:
    """By feature. Those of "word" translate a query's part, and those of "encoder" add meaning to the network."""
    return dict(json.loads(files(__package__).joinpath("weights.json").read_text("utf-8"))[kind])


def features(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    """By candidate of the target corpus."""
    of_whole = of_the_whole(corpora, query)
    chances = partial(_chances, corpora, {query.words[0].text: of_whole} if len(query.words) == 1 else {})
    # These are the same for every candidate. They tell the network how far to trust each kind of evidence.
    of_query = {
        "query is a phrase": len(query.words) > 1,
        "query is in known terms": of_whole["linked in a term"].any(),
        "query's frequency": np.log1p(query.count) / 3,
    }
    ones = np.ones(len(corpora.target.candidates), np.float32)
    return of_whole | of_the_parts(corpora, query, chances) | {name: value * ones for name, value in of_query.items()}


def odds(by_feature: Mapping[str, Array]) -> Array:
    """As logarithms."""
    table = np.array(list(by_feature.values()), np.float32).T
    return network.fitted("transpot.assist.comparable").scores(tuple(by_feature), table)


def meaning_features(corpora: CorpusPair, query: Query, other_odds: Array) -> dict[str, Array]:
    assert corpora.encoder
    meanings = corpora.target.meanings
    columns = np.zeros((3, len(other_odds)), np.float32)
    cosines = meanings["vectors"] @ corpora.encoder.meanings([query.text])[0]
    hubness = meanings["hubness"]
    if len(cosines):
        columns[:2, meanings["numbers"]] = 10 * (cosines - cosines.mean()), 10 * (hubness - hubness.mean())
        columns[2, meanings["numbers"]] = 1
    names = ("meaning", "meaning close to everything", "encoded")
    return {"all else": other_odds, **dict(zip(names, columns, strict=True))}


def weighed(by_feature: Mapping[str, Array], kind: str) -> Array:
    result: Array = np.sum([weight * by_feature[name] for name, weight in weights(kind).items()], axis=0)
    return result


def shares(log_odds: Array) -> Array:
    """Each candidate's share of the belief."""
    ratios = np.exp(log_odds - log_odds.max())
    result: Array = ratios / ratios.sum()
    return result


def is_grounded(by_feature: Mapping[str, Array]) -> Array:
    reasons = [by_feature[name] > least for name, least in _GROUNDS.items() if name in by_feature]
    result: Array = np.any(reasons, axis=0)
    return result


def _chances(corpora: CorpusPair, known: Mapping[str, Mapping[str, Array]], word: str) -> Array:
    """By name of the target corpus: how likely it is to translate a word. `known` has some words' features."""
    target = corpora.target
    count = len(target.wordings)
    chances = np.zeros(len(target.corpus.names), np.float32)
    by_feature = known.get(word)
    if by_feature is None:
        query = Query.of(corpora.source, word)
        if not query.words:
            return chances
        by_feature = of_the_whole(corpora, query)
    of_words = {name: values[:count] for name, values in by_feature.items()}
    # The root gives the less likely translations a say, which a phrase may well want.
    chances[target.candidates.words[:count, 0]] = np.sqrt(shares(weighed(of_words, "word"))) * is_grounded(of_words)
    links = corpora.source.name_links.shares(corpora.source.naming.of_word(word), len(chances))
    result: Array = np.maximum(chances, np.sqrt(links[0] * links[1]))
    return result
