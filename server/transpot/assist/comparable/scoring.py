"""The default method: all that speaks for and against each candidate, weighed together.

tests/benchmarks/fit_comparable.py fits the weights and the network.
"""

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from importlib.resources import files

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Prefix

from transpot.assist import network
from transpot.assist.comparable import like_sentences, sounds, word_classes
from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.corpus_query import Query
from transpot.base.arrays import Array
from transpot.text.folding import CAPITAL_NOUNS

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

# With fewer seeds, contexts agree more by chance, and count for less.
_ENOUGH_SEEDS = 1_000
# Fewer consonants than this are the same more often by chance.
_TELLING_CONSONANTS = 5
# Added to both shares of a ratio, so that a small one cannot stand out.
_SMALL_SHARE = 0.01
_MOST_CLASS_ODDS = 4

_MOST_WORDS = 6
# What a word has for any part, so that one unknown part does not rule a phrase out.
_ANY_PART = 0.003
# The known terms' lengths start with so many made-up ones, which fall off by this factor for each word more or less.
_PRIOR_TERMS = 3
_PRIOR_FALL = 0.2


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
    return of_whole | _of_the_parts(corpora, query, chances) | {name: value * ones for name, value in of_query.items()}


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


def of_the_whole(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    """Gives what speaks for a candidate as the translation of a whole query, by feature and candidate.

    That is its contexts, class, spelling and known terms.
    """
    kinds = (_context, _frequency, _shape, _spelling, _known_terms)
    return {name: values for kind in kinds for name, values in kind(corpora, query).items()}


def _context(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    source, target = corpora.source, corpora.target
    cosines = (query.vector @ target.vectors).toarray()[0]
    deviation = max(float(cosines.std()), 1e-3)
    trust = min(len(source.seeds) / _ENOUGH_SEEDS, 1) ** 0.5
    votes = like_sentences.votes(
        query.sentences, source.sentence_seeds, target.seed_sentences, target.sentence_candidates
    )
    by_chance = target.counts / len(target.file)
    return {
        "context": 10 * trust * cosines,
        "context standing out": np.log1p(cosines / deviation),
        "close to everything": 10 * trust * target.hubness * bool(query.vector.nnz),
        "in like sentences": np.sqrt(votes),
        "in like sentences beyond chance": np.log((votes + _SMALL_SHARE) / (by_chance + _SMALL_SHARE)).clip(0),
    }


def _frequency(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    sizes = [max(len(indexed.corpus.stream.words), 1) for indexed in (corpora.source, corpora.target)]
    frequency = np.log(corpora.target.counts)
    ratio = frequency - float(np.log(max(query.count, 1) * sizes[1] / sizes[0]))
    return {"frequency": frequency, "more frequent": ratio.clip(0), "rarer": (-ratio).clip(0)}


def _shape(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    source, target = corpora.source, corpora.target
    habits = target.habits
    class_odds = word_classes.agreement(query.class_place, target.class_places, source.classes["correlations"])
    capitals_tell = query.count > 0 and not {source.analyzer.language, target.analyzer.language} & set(CAPITAL_NOUNS)
    return {
        "like class": class_odds.clip(-_MOST_CLASS_ODDS, _MOST_CLASS_ODDS) * bool(query.count),
        "unlike capitals": abs(habits["capitals"] - query.capitals) * capitals_tell,
        "after a function word": habits["after a link"],
        "bound to a neighbour": habits["bound"],
        "foreign": habits["foreign"],
        "among foreign words": habits["among foreign words"],
    }


def _spelling(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    target = corpora.target
    text = "".join(word.text for word in query.words)
    spelling = sounds.spelling(text)
    consonants = sounds.consonants(text)
    spelled, begun, sounded = np.zeros((3, len(target.candidates)), np.float32)
    count = len(target.spellings)
    spelled[:count] = process.cdist([spelling], target.spellings, scorer=Indel.normalized_similarity)[0]
    begun[:count] = process.cdist([spelling], target.spellings, scorer=Prefix.similarity)[0]
    sounded[:count] = process.cdist([consonants], target.consonants, scorer=Indel.normalized_similarity)[0]
    weight = float(np.interp(len(consonants), (1, _TELLING_CONSONANTS), (0, 1)))
    return {
        "spelled alike": _rising(spelled, 0.5, 1),
        "spelled nearly the same": _rising(spelled, 0.8, 1),
        "begun alike": _rising(begun, 2, 7),
        "sounding alike": weight * _rising(sounded, 0.7, 1),
        "sounding the same": weight * _rising(sounded, 0.95, 1),
    }


def _known_terms(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    """For a query of one word. A phrase is looked for by its parts."""
    source, target = corpora.source, corpora.target
    by_name, by_word = np.zeros((2, 2, len(target.candidates)), np.float32)
    if len(query.words) == 1:
        count = len(target.wordings)
        names = target.candidates.words[:count, 0]
        by_name[:, :count] = source.name_links.shares(query.words[0].name, len(target.corpus.names))[:, names]
        by_word[:, :count] = source.word_links.shares(query.words[0].text, len(target.corpus.names))[:, names]
    return {
        "linked in a term": np.sign(by_name[0]),
        "in the query's terms": np.sqrt(by_name[0]),
        "the query in its terms": np.sqrt(by_name[1]),
        "in the very word's terms": np.sqrt(by_word[0]),
        "linked both ways": np.sqrt(by_word[0] * by_word[1]),
    }


def _rising(values: Array, low: float, high: float) -> Array:
    """From 0 to 1."""
    return ((values - low) / (high - low)).clip(0, 1)


def _of_the_parts(corpora: CorpusPair, query: Query, chances: Callable[[str], Array]) -> dict[str, Array]:
    """Gives what speaks for a phrase or a compound: its parts translate the query's, and it has as many as it should.

    The result goes by feature and candidate. `chances` gives, by name, how likely each word is to translate one.
    """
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
