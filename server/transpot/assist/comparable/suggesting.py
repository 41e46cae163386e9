"""A query's best candidates, with snippets and the context words that support them."""

from dataclasses import replace

import numpy as np

from transpot.assist.comparable import scoring
from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.worm import Worm
from transpot.base.arrays import Array, top
from transpot.results import Example, Lookup, Translation
from transpot.settings import known_as

_MOST = 50
_SUPPORT = 5
_IDEAL_SNIPPET = 90
# Where a candidate shares no context with the query, its spelling, parts or meaning must be worth this much.
_LEAST_SPELLING = 0.4
_LEAST_PARTS = 3.0
_LEAST_MEANING = 4.0
# The default method's scores are probabilities. A candidate is doubtful below this one, or this share of the first's.
_LIKELY = 0.08
_RIVAL_SHARE = 0.4


def added(result: Lookup, corpora: CorpusPair, limit: int, examples: int) -> Lookup:
    """After what the glossary and the memory attest, and in place of other readings of the spots."""
    attested = [translation for translation in result.translations if translation.count or translation.status]
    texts = {translation.text.casefold() for translation in attested}
    new = [
        suggestion
        for suggestion in suggestions(corpora, result.query, limit, examples)
        if suggestion.text.casefold() not in texts
    ]
    return replace(result, translations=tuple(attested + new)[:limit]) if new else result


def suggestions(
    corpora: CorpusPair, text: str, limit: int, examples: int, published: bool = False
) -> list[Translation]:
    """By the default method, or by WoRM as `published`."""
    readings = corpora.source.analyzer.readings(text)
    target = corpora.target
    if not (readings and limit and len(target.wordings)):
        return []
    query = scoring.Query.of(corpora, readings)
    if not query.parts:
        return []
    if published:
        worm = target.corpus.side.derived("worm", lambda: Worm.of(corpora))
        vector = worm.vector(readings)
        scores = worm.scores(vector)
        best = _best(scores, limit)
        shared = worm.targets[best].toarray().clip(0) * vector.clip(0)
        seeds = worm.seeds
    else:
        by_feature = scoring.features(corpora, query, text)
        scores = scoring.scores(by_feature)
        parts = by_feature["parts of a phrase translated"] + by_feature["parts of a compound translated"]
        grounded = (
            (by_feature["context"] > 0) | (by_feature["spelled alike"] > _LEAST_SPELLING) | (parts > _LEAST_PARTS)
        )
        is_meant = by_feature.get("meaning", 0 * scores) > _LEAST_MEANING
        best = _best(scores * (grounded | is_meant | (by_feature["known"] > 0)), limit)
        shared = target.vectors[query.vector.indices][:, best].toarray().T * query.vector.data
        seeds = corpora.source.seeds[query.vector.indices]
    least = 0 if published else max(_LIKELY, _RIVAL_SHARE * scores[best].max(initial=0))
    return [
        Translation(
            target.wording(number),
            0,
            round(float(scores[number]), 3),
            "comparable",
            (),
            _snippets(corpora, number, examples),
            doubtful=bool(scores[number] < least),
            support=_support(corpora, seeds, weights),
        )
        for number, weights in zip(best.tolist(), shared, strict=True)
    ]


def _best(scores: Array, limit: int) -> Array:
    best = np.sort(top(scores, _MOST))
    best = best[np.argsort(-scores[best], kind="stable")][:limit]
    result: Array = best[scores[best] > 0]
    return result


def _support(corpora: CorpusPair, seeds: Array, weights: Array) -> tuple[tuple[str, str], ...]:
    pairs: dict[str, str] = {}
    for number in _best(weights, 3 * _SUPPORT).tolist():
        pairs.setdefault(corpora.source.word(seeds[number, 0]), corpora.target.word(seeds[number, 1]))
    return tuple(pairs.items())[:_SUPPORT]


def _snippets(corpora: CorpusPair, candidate: int, most: int) -> tuple[Example, ...]:
    if not most:
        return ()
    corpus = corpora.target.corpus
    side = corpus.side
    starts, lengths = corpora.target.candidates.extents(corpus, candidate, 200)
    sentences, chosen = np.unique(side.pairs_at(starts), return_index=True)
    order = np.argsort(abs(np.log(side.characters[sentences] / _IDEAL_SNIPPET)), kind="stable")[:most].tolist()
    snippets = []
    for n in order:
        sentence = int(sentences[n])
        first = starts[chosen[n]] - int(side.starts[sentence])
        opening, closing = side.offsets(sentence)
        span = opening[first], closing[first + lengths[chosen[n]] - 1]
        file = known_as(corpora.target.files[corpora.target.file[sentence]], corpora.root)
        snippets.append(Example("", side.text(sentence), (), (span,), file, int(corpora.target.line[sentence])))
    return tuple(snippets)
