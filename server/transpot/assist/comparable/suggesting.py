"""A query's best candidates, with snippets and the context words that support them."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from transpot.assist.comparable import scoring
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.corpus_query import Query
from transpot.assist.comparable.worm import Worm
from transpot.base.arrays import Array, top
from transpot.index.usage import SideUsage
from transpot.results import Example, Lookup, Translation
from transpot.settings import known_as
from transpot.spotting.lines.words import words_at
from transpot.text.folding import with_case_of
from transpot.text.morphology.analysis import Wanted
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.headwords import Headwords
from transpot.text.morphology.word_ends import ends_with

_MOST = 50
_SUPPORT = 5
_IDEAL_SNIPPET = 90
# The default method's scores are probabilities. A candidate is doubtful below this one, or this share of the first's.
_LIKELY = 0.2
_RIVAL_SHARE = 0.4
# So many of a candidate's commonest wordings have a say.
_WORDINGS = 4
# These have no stored analyses, and rules of their own.
_BY_RULE = ("ja", "ko")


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
        pairs.setdefault(_word_form(corpora.source, source), _word_form(corpora.target, target))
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


def dictionary_form(indexed: IndexedCorpus, candidate: int, is_noun: bool = False) -> str:
    """Gives a candidate as a glossary would hold it. If it `is_noun`, an adjective keeps its gender: переменная."""
    name = "dictionary form", candidate, is_noun
    return indexed.corpus.side.derived(name, lambda: _dictionary_form(indexed, candidate, is_noun))


def _word_form(indexed: IndexedCorpus, name: int) -> str:
    candidate = int(indexed.numbers[name])
    return dictionary_form(indexed, candidate) if candidate < len(indexed.wordings) else indexed.word(name)


def _dictionary_form(indexed: IndexedCorpus, candidate: int, is_noun: bool) -> str:
    side = indexed.corpus.side
    language = indexed.analyzer.language
    written = indexed.wording(candidate)
    if side.analyses is None and language not in _BY_RULE:
        return written
    headwords = Headwords(language, SideUsage.of(side, indexed.analyzer))
    starts, lengths = indexed.candidates.extents(indexed.corpus, candidate)
    texts = [text.strip().lower() for text in side.stretches(starts, lengths)]
    votes: Counter[str] = Counter()
    spellings: dict[str, str] = {}
    for text, count in Counter(texts).most_common(_WORDINGS):
        use = texts.index(text)
        words = words_at(side, starts[use] + np.arange(lengths[use]))
        analysis = words[0].analysis
        wanted = Wanted.NOUN if is_noun else Wanted.SINGULAR
        if analysis.infinitive and not ends_with(grammar_of(language).passive, analysis.base):
            wanted = Wanted.INFINITIVE
        form = headwords.of(words, wanted).strip()
        votes[form.lower()] += count
        spellings.setdefault(form.lower(), form)
    form = spellings[votes.most_common(1)[0][0]]
    # The use that was read may have opened its sentence.
    return form[:1].lower() + form[1:] if written[:1].islower() else with_case_of(written, form)
