"""A query, as the source corpus uses it."""

from dataclasses import dataclass

import numpy as np

from transpot.assist.comparable import vectors, word_classes
from transpot.assist.comparable.candidates import settings
from transpot.assist.comparable.corpus import CONTENT, Corpus
from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.assist.comparable.word_names import NamedWord, content_words
from transpot.base.arrays import Array, evenly
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Trait

_OCCURRENCES = 3_000
# With so many uses in the query's very form, the others have no say in its class: "printing" is no "print".
_ENOUGH_EXACT = 4
# A term is taken for a noun if more than this share of its uses stand between an article and a phrase's end.
_NOUN_SHARE = 0.1


@dataclass(frozen=True)
class Query:
    text: str
    # Its content words.
    words: list[NamedWord]
    count: int
    sentences: Array
    vector: vectors.Vectors
    # See `word_classes`.
    class_place: Array
    # The share of its occurrences that have a capital.
    capitals: float
    is_noun: bool

    @classmethod
    def of(cls, source: IndexedCorpus, text: str) -> "Query":
        corpus = source.corpus
        readings = source.analyzer.readings(text)
        positions = corpus.positions(readings)
        sample = evenly(positions, _OCCURRENCES)
        first = corpus.indexes(sample)
        last = corpus.indexes(sample + len(readings)) - 1
        has_content = first <= last
        sample = sample[has_content]
        first = first[has_content]
        last = last[has_content]
        vector = source.space.vectors(vectors.contexts(corpus, 0 * first, first, last, 1))
        sentences = corpus.sentences(first)

        is_exact = corpus.side.are_exact(sample, readings)
        if is_exact.sum() >= _ENOUGH_EXACT:
            first = first[is_exact]
            last = last[is_exact]
        profile = word_classes.profiles(corpus, source.classes, 0 * first, first, last, 1)
        class_place = word_classes.placed(profile, source.classes)[0]
        capitals = float(settings(corpus, first)[1].sum() / max(len(first), 1))
        words = [source.naming.named(word, corpus.count) for word in content_words(readings)]
        return cls(text, words, len(positions), sentences, vector, class_place, capitals, _is_noun(corpus, first, last))


def _is_noun(corpus: Corpus, first: Array, last: Array) -> bool:
    places = corpus.stream.places
    has_an_article = traits_at(corpus.side, corpus.tokens[places[first] - 1]) & Trait.DETERMINER != 0
    is_closed = corpus.kinds[places[last] + 1] != CONTENT
    return bool(np.count_nonzero(has_an_article & is_closed) > _NOUN_SHARE * len(first))
