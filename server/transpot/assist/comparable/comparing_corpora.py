"""Works out, once, all by which a term of one corpus is compared with the candidates of the other.

The *seeds* are word pairs that are known, or spelled alike, and so tie the two corpora together.
"""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import TypeAlias

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from transpot.assist.comparable import like_sentences, sounds, vectors, word_classes
from transpot.assist.comparable.candidates import Candidates, settings
from transpot.assist.comparable.corpus import CONTENT, Corpus
from transpot.assist.comparable.term_links import LinkCounts, TermLinks, link_counts
from transpot.assist.comparable.word_names import MOST_PARTS, NamedWord, Naming, content_words
from transpot.base.arrays import Array, top
from transpot.index.side import Side
from transpot.index.store import prefixed
from transpot.index.strings import Strings
from transpot.text.analyzer import Analyzer
from transpot.text.tokens import is_unspaced

Words: TypeAlias = Sequence[NamedWord]

# A seed shows its words' class if each is used this often.
_LEAST_USES = 3
# A longer entry of a glossary is a sentence, and says little of its words.
_LONGEST_TERM = 6
# Words count as alike from this similarity and this length on. Lower finds more, and more false friends.
_ALIKE = 0.85
_SHORTEST = 5
_MOST_COMPARED = 6_000
# Words of longer terms are a seed if the mean of their link's two shares is this much.
_LEAST_SHARE = 0.2
# So many words on each side show which language a word stands in.
_NEIGHBOURS = 3


class CorpusTerms:
    """What is gathered of one language before the comparison: its corpus's candidates, and its known terms."""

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


def compared(sides: Sequence[CorpusTerms]) -> list[dict[str, Array]]:
    """Each side's arrays."""
    source, target = sides
    terms = [term for term in zip(source.terms, target.terms, strict=True) if all(map(_is_a_term, term))]
    numbers = source.numbers, target.numbers
    whole = _united(_listed_seeds(terms, numbers), _alike_seeds(source, target))
    links = link_counts([_names(term[0]) for term in terms], [_names(term[1]) for term in terms])
    pairs = _united(whole, _linked_seeds(links, numbers))
    telling = pairs[source.is_telling(pairs[:, 0]) & target.is_telling(pairs[:, 1])]
    axes = word_classes.axis_arrays([side.word_profiles(telling[:, n]) for n, side in enumerate(sides)])
    spaces = [vectors.Space(side.corpus, side.parts, pairs[:, n], pairs[:, 1 - n]) for n, side in enumerate(sides)]
    with ThreadPoolExecutor(2) as pool:
        both = list(pool.map(CorpusTerms.context_vectors, sides, spaces))
        hubness = list(
            pool.map(lambda n: vectors.hubness(both[n], both[1 - n], sides[1 - n].candidates.counts()), (0, 1))
        )
    result = []
    for n, side in enumerate(sides):
        arrays = side.arrays()
        arrays["seeds"] = pairs[:, [n, 1 - n]]
        arrays["whole_seeds"] = whole[:, [n, 1 - n]]
        arrays["hubness"] = hubness[n]
        arrays |= prefixed(_habits(side.corpus, side.candidates, sides[1 - n].corpus), "habits")
        arrays |= prefixed(vectors.packed(both[n].T.tocsr()), "vectors")
        arrays |= prefixed(vectors.packed(like_sentences.sentence_vectors(side.corpus, spaces[n])), "sentences")
        arrays |= prefixed(side.marks | axes[n], "classes")
        arrays["class_places"] = word_classes.placed(side.profiles, axes[n]).astype(np.float32)
        arrays |= _term_arrays([(term[n], term[1 - n]) for term in terms], sides[1 - n])
        result.append(arrays)
    return result


def _term_arrays(terms: Sequence[tuple[Words, Words]], other: CorpusTerms) -> dict[str, Array]:
    """What the terms say of the translations of one side's words."""
    translations = [_names(translation) for _, translation in terms]
    by_name = link_counts([_names(term) for term, _ in terms], translations)
    by_text = link_counts([[word.text for word in term] for term, _ in terms], translations)
    arrays = prefixed(TermLinks.arrays(by_name, other.numbers), "name_links")
    arrays |= prefixed(TermLinks.arrays(by_text, other.numbers), "word_links")
    lengths = np.zeros((_LONGEST_TERM + 1, _LONGEST_TERM + 1), np.float32)
    for term, translation in terms:
        lengths[len(term), len(translation)] += 1
    return arrays | {"term_lengths": lengths}


def _is_a_term(words: Words) -> bool:
    return 0 < len(words) <= _LONGEST_TERM


def _names(words: Words) -> list[str]:
    """Of the words, and of their parts."""
    return [name for word in words for name in (word.name, *word.parts)]


def _listed_seeds(terms: Iterable[Sequence[Sequence[NamedWord]]], numbers: Sequence[Mapping[str, int]]) -> Array:
    """Rows of two names: the terms that are one content word in each language. `numbers` has each corpus's names."""
    pairs = ((source[0].name, target[0].name) for source, target in terms if len(source) == len(target) == 1)
    return _seed_rows(pairs, numbers)


def _linked_seeds(links: LinkCounts, numbers: Sequence[Mapping[str, int]]) -> Array:
    """Rows of two names: the words that translate each other inside terms."""
    sure = np.flatnonzero(links.source_shares * links.target_shares >= _LEAST_SHARE**2).tolist()
    return _seed_rows(((links.sources[n], links.targets[n]) for n in sure), numbers)


def _seed_rows(pairs: Iterable[tuple[str, str]], numbers: Sequence[Mapping[str, int]]) -> Array:
    sources, targets = numbers
    rows = {(sources[source], targets[target]) for source, target in pairs if source in sources and target in targets}
    return np.array(sorted(rows), np.int64).reshape(-1, 2)


def _alike_seeds(source: CorpusTerms, target: CorpusTerms) -> Array:
    """Rows of two names, from each side's words: those spelled the same, and frequent ones spelled nearly so."""
    by_spelling = dict(zip(target.spellings, target.names.tolist(), strict=True))
    rows = [
        (name, by_spelling[text])
        for name, text in zip(source.names.tolist(), source.spellings, strict=True)
        if text in by_spelling and len(text) > 1
    ]
    one, other = (
        [n for n in np.sort(top(counts, _MOST_COMPARED)) if len(texts[n]) >= _SHORTEST and texts[n].isalpha()]
        for counts, texts in ((source.counts, source.spellings), (target.counts, target.spellings))
    )
    choices = [target.spellings[n] for n in other]
    for n in one:
        if nearest := process.extractOne(
            source.spellings[n], choices, scorer=Indel.normalized_similarity, score_cutoff=_ALIKE
        ):
            rows.append((source.names[n], target.names[other[nearest[2]]]))
    return np.array(rows, np.int64).reshape(-1, 2)


def _united(*tables: Array) -> Array:
    return np.unique(np.vstack(tables), axis=0)


def _habits(corpus: Corpus, candidates: Candidates, other: Corpus) -> dict[str, Array]:
    """Gives the shares that a corpus shows of each candidate, whatever the query. `other` is the other language's."""
    owners, first, last = candidates.occurrences()
    counts = candidates.counts()
    starts = corpus.stream.places[first]
    ends = corpus.stream.places[last] + 1

    def mean(values: Array) -> Array:
        prior = values.sum() / max(len(values), 1)
        return np.asarray((np.bincount(owners, values, len(counts)) + prior) / (counts + 1), np.float32)

    after_a_link, capitals = settings(corpus, first)
    foreign = np.append(0, np.cumsum(_foreignness(corpus, other)))
    inside = foreign[ends] - foreign[starts]
    around = foreign.take(ends + _NEIGHBOURS, mode="clip") - foreign.take(starts - _NEIGHBOURS, mode="clip") - inside
    word_counts = np.where(candidates.words > 0, corpus.counts[candidates.words], np.nan)
    return {
        "after a link": mean(after_a_link),
        "capitals": mean(capitals),
        "foreign": mean(inside / (ends - starts)),
        "among foreign words": mean(around / (2 * _NEIGHBOURS)),
        "bound": np.maximum(*(_bound(corpus, owners, places, len(counts)) for places in (starts - 1, ends))),
        "unbroken": mean(ends - starts == last + 1 - first),
        "cohesion": ((counts - 1) / np.nanmin(word_counts, axis=1)).astype(np.float32),
    }


def _bound(corpus: Corpus, rows: Array, places: Array, count: int) -> Array:
    """By row: the share of its uses that have one and the same content word beside them, at `places`.

    A fragment has nearly all of them so.
    """
    is_content = corpus.kinds[places] == CONTENT
    codes, seen = np.unique(rows[is_content] << 32 | corpus.words[places[is_content]], return_counts=True)
    most = np.ones(count)
    np.maximum.at(most, codes >> 32, seen)
    return ((most - 1) / np.maximum(np.bincount(rows, minlength=count), 1)).astype(np.float32)


def _foreignness(corpus: Corpus, other: Corpus) -> Array:
    """By place: how much of that very word's use is in the other corpus."""
    side = corpus.side
    elsewhere = dict(zip(other.side.words.all(), other.side.word_count.tolist(), strict=True))
    there = np.array([elsewhere.get(word, 0) * word.isalpha() for word in side.words.all()]) / len(other.side.tokens)
    shares = there / (there + side.word_count / len(side.tokens))
    result: Array = shares[side.form_word[side.tokens[corpus.tokens[:-1]]]]
    return result
