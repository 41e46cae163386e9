"""Word pairs that are known, or spelled alike, and so tie the two corpora together."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from transpot.assist.comparable.term_links import LinkCounts
from transpot.assist.comparable.word_names import NamedWord
from transpot.base.arrays import Array, top

# Words count as alike from this similarity and this length on. Lower finds more, and more false friends.
_ALIKE = 0.85
_SHORTEST = 5
_MOST_COMPARED = 6_000
# Words of longer terms are a seed if the mean of their link's two shares is this much.
_LEAST_SHARE = 0.2


def listed(terms: Iterable[Sequence[Sequence[NamedWord]]], numbers: Sequence[Mapping[str, int]]) -> Array:
    """Rows of two names: the terms that are one content word in each language. `numbers` has each corpus's names."""
    pairs = ((source[0].name, target[0].name) for source, target in terms if len(source) == len(target) == 1)
    return _rows(pairs, numbers)


def linked(links: LinkCounts, numbers: Sequence[Mapping[str, int]]) -> Array:
    """Rows of two names: the words that translate each other inside terms."""
    sure = np.flatnonzero(links.source_shares * links.target_shares >= _LEAST_SHARE**2).tolist()
    return _rows(((links.sources[n], links.targets[n]) for n in sure), numbers)


def _rows(pairs: Iterable[tuple[str, str]], numbers: Sequence[Mapping[str, int]]) -> Array:
    sources, targets = numbers
    rows = {(sources[source], targets[target]) for source, target in pairs if source in sources and target in targets}
    return np.array(sorted(rows), np.int64).reshape(-1, 2)


def alike(names: Sequence[Array], spellings: Sequence[Sequence[str]], counts: Sequence[Array]) -> Array:
    """Rows of two names, from each side's words: those spelled the same, and frequent ones spelled nearly so."""
    by_spelling = dict(zip(spellings[1], names[1].tolist(), strict=True))
    rows = [
        (name, by_spelling[text])
        for name, text in zip(names[0].tolist(), spellings[0], strict=True)
        if text in by_spelling and len(text) > 1
    ]
    one, other = (
        [n for n in np.sort(top(side_counts, _MOST_COMPARED)) if len(texts[n]) >= _SHORTEST and texts[n].isalpha()]
        for side_counts, texts in zip(counts, spellings, strict=True)
    )
    choices = [spellings[1][n] for n in other]
    for n in one:
        if nearest := process.extractOne(
            spellings[0][n], choices, scorer=Indel.normalized_similarity, score_cutoff=_ALIKE
        ):
            rows.append((names[0][n], names[1][other[nearest[2]]]))
    return np.array(rows, np.int64).reshape(-1, 2)


def united(*tables: Array) -> Array:
    return np.unique(np.vstack(tables), axis=0)
