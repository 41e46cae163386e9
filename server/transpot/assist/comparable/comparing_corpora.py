"""Works out, once, all by which a term of one corpus is compared with the candidates of the other."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias

import numpy as np

from transpot.assist.comparable import candidate_habits, like_sentences, seeds, vectors, word_classes
from transpot.assist.comparable.corpus_terms import CorpusTerms
from transpot.assist.comparable.term_links import TermLinks, link_counts
from transpot.assist.comparable.word_names import NamedWord
from transpot.base.arrays import Array
from transpot.index.store import prefixed

Words: TypeAlias = Sequence[NamedWord]

# A longer entry of a glossary is a sentence, and says little of its words.
_LONGEST_TERM = 6


def compared(sides: Sequence[CorpusTerms]) -> list[dict[str, Array]]:
    """Each side's arrays."""
    source, target = sides
    terms = [term for term in zip(source.terms, target.terms, strict=True) if all(map(_is_a_term, term))]
    numbers = source.numbers, target.numbers
    alike = seeds.alike(
        (source.names, target.names), (source.spellings, target.spellings), (source.counts, target.counts)
    )
    whole = seeds.united(seeds.listed(terms, numbers), alike)
    links = link_counts([_names(term[0]) for term in terms], [_names(term[1]) for term in terms])
    pairs = seeds.united(whole, seeds.linked(links, numbers))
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
        arrays |= prefixed(candidate_habits.of_candidates(side.corpus, side.candidates, sides[1 - n].corpus), "habits")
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
