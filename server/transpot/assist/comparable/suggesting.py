"""A query's best candidates, with snippets and the context words that support them."""

from dataclasses import dataclass, replace

import numpy as np

from transpot.assist.comparable import scoring
from transpot.assist.comparable.candidate_forms import dictionary_form, word_form
from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.corpus_query import Query
from transpot.assist.comparable.worm import Worm
from transpot.base.arrays import Array, top
from transpot.results import Example, Lookup, Translation
from transpot.settings import known_as

_MOST = 50
_SUPPORT = 5
_IDEAL_SNIPPET = 90
# The default method's scores are probabilities. A candidate is doubtful below this one, or this share of the first's.
_LIKELY = 0.2
_RIVAL_SHARE = 0.4


@dataclass(frozen=True)
class _Ranking:
    # Candidates, best first.
    best: Array
    scores: Array
    # Rows of two names, and by candidate how much each of them speaks for it.
    seeds: Array
    shared: Array
    least_likely: float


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
    target = corpora.target
    if not (limit and len(target.wordings)):
        return []
    query = Query.of(corpora.source, text)
    if not query.words:
        return []
    ranking = _by_worm(corpora, query) if published else _by_default(corpora, query)
    translations: dict[str, Translation] = {}
    for number, score, shared in zip(ranking.best.tolist(), ranking.scores.tolist(), ranking.shared, strict=True):
        form = target.wording(number) if published else dictionary_form(target, number, query.is_noun)
        # Two candidates may have one dictionary form.
        if form.casefold() in translations:
            continue
        snippets = _snippets(corpora, number, examples)
        support = _support(corpora, ranking.seeds, shared)
        is_doubtful = score < ranking.least_likely
        translations[form.casefold()] = Translation(
            form, 0, round(score, 3), "comparable", (), snippets, doubtful=is_doubtful, support=support
        )
        if len(translations) == limit:
            break
    return list(translations.values())


def least_likely(first_score: float) -> float:
    """A candidate of the default method is doubtful below this score."""
    return max(_LIKELY, _RIVAL_SHARE * first_score)


def _by_default(corpora: CorpusPair, query: Query) -> _Ranking:
    by_feature = scoring.features(corpora, query)
    odds = scoring.odds(by_feature)
    if corpora.encoder:
        by_feature |= scoring.meaning_features(corpora, query, odds)
        odds = scoring.weighed(by_feature, "encoder")
    scores = scoring.shares(odds) * scoring.is_grounded(by_feature)
    best = _best(scores, _MOST)
    shared = corpora.target.vectors[query.vector.indices][:, best].toarray().T * query.vector.data
    return _Ranking(
        best, scores[best], corpora.source.seeds[query.vector.indices], shared, least_likely(float(scores.max()))
    )


def _by_worm(corpora: CorpusPair, query: Query) -> _Ranking:
    worm = corpora.target.corpus.side.derived("worm", lambda: Worm.of(corpora))
    vector = worm.vector(corpora.source.analyzer.readings(query.text))
    scores = worm.scores(vector)
    best = _best(scores, _MOST)
    return _Ranking(best, scores[best], worm.seeds, worm.targets[best].toarray().clip(0) * vector.clip(0), 0)


def _best(scores: Array, limit: int) -> Array:
    best = np.sort(top(scores, _MOST))
    best = best[np.argsort(-scores[best], kind="stable")][:limit]
    result: Array = best[scores[best] > 0]
    return result


def _support(corpora: CorpusPair, seeds: Array, weights: Array) -> tuple[tuple[str, str], ...]:
    pairs: dict[str, str] = {}
    for number in _best(weights, 3 * _SUPPORT).tolist():
        source, target = seeds[number].tolist()
        pairs.setdefault(word_form(corpora.source, source), word_form(corpora.target, target))
        if len(pairs) == _SUPPORT:
            break
    return tuple(pairs.items())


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
        first = starts[chosen[n]]
        span = side.span(sentence, first, first + lengths[chosen[n]])
        file = known_as(corpora.target.files[corpora.target.file[sentence]], corpora.root)
        snippets.append(Example("", side.text(sentence), (), (span,), file, int(corpora.target.line[sentence])))
    return tuple(snippets)
