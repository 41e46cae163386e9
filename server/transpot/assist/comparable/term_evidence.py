"""What speaks for a candidate as the translation of a whole query: its contexts, class, spelling and known terms."""

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel, Prefix

from transpot.assist.comparable import like_sentences, sounds, word_classes
from transpot.assist.comparable.corpus_pair import CorpusPair
from transpot.assist.comparable.corpus_query import Query
from transpot.base.arrays import Array
from transpot.text.folding import CAPITAL_NOUNS

# With fewer seeds, contexts agree more by chance, and count for less.
_ENOUGH_SEEDS = 1_000
# Fewer consonants than this are the same more often by chance.
_TELLING_CONSONANTS = 5
# Added to both shares of a ratio, so that a small one cannot stand out.
_SMALL_SHARE = 0.01
_MOST_CLASS_ODDS = 4


def of_the_whole(corpora: CorpusPair, query: Query) -> dict[str, Array]:
    """By feature and candidate."""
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
