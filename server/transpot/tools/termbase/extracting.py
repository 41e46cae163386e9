"""Chooses the terms of a memory or of a document, and looks each up."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from transpot.assist.comparable.candidates import Candidates
from transpot.assist.comparable.corpus import LINK, Corpus, word_arrays
from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.reports import ListedTerm, TermList
from transpot.results import Translation
from transpot.spotting.lookup import Request, lookup
from transpot.spotting.terms import terms_of
from transpot.text.analyzer import Trait

_REQUEST = Request(limit=5, examples=1, examined=100)
_LEAST_CONFIDENCE = 0.25
# A rival translation has this many occurrences, and this share of the first one's.
_RIVAL_COUNT = 2
_RIVAL_SHARE = 0.1
_MOST_TOKENS = 1_000
# Of a memory's candidates, at most this many are looked up for each term that is asked for.
_TRIED = 6


def term_list(memory: Memory, sentences: Sequence[str] | None, limit: int, inconsistent: bool) -> TermList:
    """Of a document's sentences, or with none of the memory."""
    candidates = islice(of_memory(memory), _TRIED * limit) if sentences is None else of_document(memory, sentences)
    return TermList(memory.languages, tuple(islice(looked_up(memory, candidates, inconsistent), limit)))


def termhood(corpus: Corpus, candidates: Candidates) -> Array:
    """The C-value (Frantzi, Ananiadou and Mima 2000), less for what seldom stands as a noun phrase does."""
    counts = candidates.counts()
    lengths = candidates.lengths()
    owners, first, last = candidates.occurrences()
    # How often each candidate lies inside the one longer candidate that holds it most.
    nested = np.zeros(len(candidates))
    for length in (1, 2):
        at = np.zeros(len(corpus.stream.words) + 1)
        at[first[lengths[owners] == length + 1] + 1] = counts[owners[lengths[owners] == length + 1]]
        is_this_long = lengths[owners] == length
        np.maximum.at(nested, owners[is_this_long], np.maximum(at[first[is_this_long]], at[first[is_this_long] + 1]))
    starts = corpus.stream.places[first]
    ends = corpus.stream.places[last]
    is_determiner = corpus.side.has(corpus.tokens[:-1], Trait.DETERMINER)
    determined = is_determiner[starts - 1]
    opens = determined if determined.mean() > 0.1 else corpus.kinds[starts - 1] >= LINK
    closes = (corpus.kinds[ends + 1] >= LINK) & ~is_determiner[ends + 1]
    inner = np.cumsum(is_determiner)
    bare = inner[ends] == inner[starts]
    shares = [np.bincount(owners, values, len(counts)) / counts for values in (opens, closes, bare)]
    rarest = np.where(candidates.words > 0, corpus.counts[candidates.words], np.inf).min(1)
    cohesion = np.where(lengths > 1, 8 * np.sqrt(counts / rarest), 1)
    return np.asarray(
        (counts - nested).clip(0) * cohesion * np.minimum(shares[0], 0.5) ** 2 * shares[1] * (0.2 + shares[2])
    )


def of_memory(memory: Memory) -> Iterator[str]:
    """The likeliest terms first. Those of a very large memory come from its largest part."""
    side = memory.main.source
    corpus = Corpus(word_arrays(side, memory.source), side, np.arange(len(memory.main)))
    candidates = Candidates.of(corpus)
    if len(candidates):
        merits = termhood(corpus, candidates)
        yield from (candidates.wording(corpus, n) for n in np.argsort(-merits, kind="stable").tolist() if merits[n] > 0)


def of_document(memory: Memory, sentences: Iterable[str]) -> list[str]:
    """The most used first, and phrases before words. A word counts where it stands outside a phrase."""
    counts: Counter[tuple[str, ...]] = Counter()
    texts: dict[tuple[str, ...], str] = {}
    for sentence in sentences:
        terms = terms_of(memory, sentence, _MOST_TOKENS)
        for term in terms:
            if any(other != term and other.first <= term.first and term.last <= other.last for other in terms):
                continue
            key = tuple(reading.key for reading in memory.source.readings(term.text))
            counts[key] += 1
            text = term.text.lower() if term.first == 0 and term.text[1:].islower() else term.text
            texts[key] = min(texts.get(key, text), text, key=lambda text: (len(text), not text.islower()))
    return [texts[key] for key in sorted(counts, key=lambda key: -counts[key] * min(len(key), 3))]


def looked_up(memory: Memory, terms: Iterable[str], inconsistent: bool) -> Iterator[ListedTerm]:
    """For the terms that have a sure translation. If `inconsistent`, only for those that also have a rival."""
    for term in terms:
        result = lookup(memory, term, _REQUEST)
        usable = [t for t in result.translations if t.status == "approved" or (t.count and not t.doubtful)]
        if not usable or usable[0].status == "deprecated" or usable[0].score < _LEAST_CONFIDENCE:
            continue
        first, *others = usable
        if {"`", "*"} & set(first.text):
            continue
        # A copy of the term is mostly code or a name.
        others = [other for other in others if other.text.casefold() != term.casefold()]
        rivals = [other for other in others if _is_rival(memory, other, first)]
        if rivals or not inconsistent:
            # How many occurrences an examined one stands for.
            scale = max(result.occurrences / _REQUEST.examined, 1)
            scaled = [replace(translation, count=round(translation.count * scale)) for translation in (first, *rivals)]
            yield ListedTerm(term, result.occurrences, scaled[0], tuple(scaled[1:]))


def _is_rival(memory: Memory, other: Translation, first: Translation) -> bool:
    if other.count < max(_RIVAL_COUNT, _RIVAL_SHARE * first.count):
        return False
    # A wording that holds the other is most often the same one, spotted with a word more or less.
    words = _content(memory, first)
    other_words = _content(memory, other)
    return not (words <= other_words or words >= other_words)


def _content(memory: Memory, translation: Translation) -> set[str]:
    return {r.key.partition("+")[0] for r in memory.target.readings(translation.text) if not r.traits & Trait.FUNCTION}
