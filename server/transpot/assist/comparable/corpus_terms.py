"""What is gathered of one language before the two corpora are compared."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from transpot.assist.comparable import sounds, vectors, word_classes
from transpot.assist.comparable.candidates import Candidates
from transpot.assist.comparable.corpus import Corpus
from transpot.assist.comparable.word_names import MOST_PARTS, Naming, content_words
from transpot.base.arrays import Array
from transpot.index.side import Side
from transpot.index.strings import Strings
from transpot.text.analyzer import Analyzer
from transpot.text.tokens import is_unspaced

# A seed shows its words' class if each is used this often.
_LEAST_USES = 3


class CorpusTerms:
    """One corpus's candidates, and the known terms of its language."""

    def __init__(self, corpus: Corpus, analyzer: Analyzer, term_side: Side, terms: Sequence[str]) -> None:
        """`term_side` holds the `terms`."""
        self.corpus = corpus
        self.candidates = Candidates.of(corpus)
        # Of the names that are content words.
        self.numbers = {name: number for number, name in enumerate(corpus.names.all()) if corpus.counts[number]}
        # By candidate of one word.
        single = np.flatnonzero(self.candidates.lengths() == 1)
        self.names = self.candidates.words[single, 0]
        self.counts = self.candidates.counts()[single]
        self.wordings = [self.candidates.wording(corpus, n) for n in single.tolist()]
        # A Korean word is mostly written with a particle, which its name lacks.
        self._bare = [
            corpus.names[name] if is_unspaced(wording) else wording
            for name, wording in zip(self.names.tolist(), self.wordings, strict=True)
        ]
        self.spellings = list(map(sounds.spelling, self._bare))

        named = cache(partial(Naming(term_side, analyzer).named, count=self._count))
        self.terms = [[named(word) for word in content_words(analyzer.readings(term))] for term in terms]
        self.parts = self._parts(Naming(corpus.side, analyzer))
        self.marks = word_classes.mark_arrays(corpus)
        self.profiles = word_classes.profiles(corpus, self.marks, *self.candidates.occurrences(), len(self.candidates))

    def is_telling(self, names: Array) -> Array:
        return np.isin(names, self.names[self.counts >= _LEAST_USES])

    def word_profiles(self, names: Array) -> Array:
        result: Array = self.profiles[self.names.searchsorted(names)]
        return result

    def context_vectors(self, space: vectors.Space) -> vectors.Vectors:
        return space.vectors(vectors.contexts(self.corpus, *self.candidates.occurrences(), len(self.candidates)))

    def arrays(self) -> dict[str, Array]:
        arrays = {f"candidate_{name}": values for name, values in vars(self.candidates).items()}
        arrays["parts"] = self.parts
        # With no spaces to go by, a loan word may have been cut in two.
        twos = self._joined_twos() if self.corpus.side.has_glue() else []
        arrays |= Strings.of(self.wordings).arrays("wordings")
        arrays |= Strings.of([*self.spellings, *map(sounds.spelling, twos)]).arrays("spellings")
        arrays |= Strings.of([sounds.consonants(text) for text in (*self._bare, *twos)]).arrays("consonants")
        return arrays

    def _joined_twos(self) -> list[str]:
        by_name = dict(zip(self.names.tolist(), self._bare, strict=True))
        twos = self.candidates.words[self.candidates.lengths() == 2, :2].tolist()
        return [by_name.get(first, "") + by_name.get(second, "") for first, second in twos]

    def _count(self, name: str) -> int:
        return int(self.corpus.counts[self.numbers[name]]) if name in self.numbers else 0

    def _parts(self, naming: Naming) -> Array:
        """By name: the names of its parts, padded with 0. A part that is no word of the corpus is left out."""
        corpus = self.corpus
        words = corpus.side.words.all()
        token_words = corpus.side.form_word[corpus.side.tokens]
        names, examples = np.unique(corpus.stream.words, return_index=True)
        table = np.zeros((len(corpus.names), MOST_PARTS), np.int32)
        for name, place in zip(names.tolist(), corpus.stream.places[examples].tolist(), strict=True):
            text = "".join(words[word] for word in token_words[corpus.tokens[place] : corpus.tokens[place + 1]])
            parts = [self.numbers[part] for part in naming.named(text, self._count).parts if part in self.numbers]
            table[name, : len(parts)] = parts
        return table
