"""Word pairs that are known, or spelled alike, and so tie the two corpora together."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from anyascii import anyascii
from rapidfuzz import process
from rapidfuzz.distance import Indel

from transpot.assist.comparable.corpus import Corpus, names_of
from transpot.base.arrays import Array, top
from transpot.text.analyzer import Analyzer

# Words count as alike from this similarity and this length on. Lower finds more, and more false friends.
_ALIKE = 0.85
_SHORTEST = 5
_MOST_COMPARED = 6_000
_SAME_SOUND = str.maketrans("kqzy", "ccsi")


def spelling(text: str) -> str:
    """In Latin letters, without what two languages commonly spell in different ways."""
    latin = re.sub(r"\W", "", anyascii(text).lower()).replace("ph", "f").replace("th", "t").translate(_SAME_SOUND)
    return re.sub(r"(.)\1", r"\1", latin) or text


def known(pairs: Iterable[tuple[str, str]], corpora: Sequence[Corpus], analyzers: Sequence[Analyzer]) -> Array:
    """Rows of two names: the pairs of single content words that both corpora have."""
    rows = set()
    for pair in pairs:
        row = []
        for text, corpus, analyzer in zip(pair, corpora, analyzers, strict=True):
            names = names_of(analyzer.readings(text))
            number = corpus.names.find(names[0]) if len(names) == 1 else -1
            if number < 0 or not corpus.counts[number]:
                break
            row.append(number)
        else:
            rows.add(tuple(row))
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
        [n for n in np.sort(top(side_counts, _MOST_COMPARED)) if len(texts[n]) >= _SHORTEST]
        for side_counts, texts in zip(counts, spellings, strict=True)
    )
    choices = [spellings[1][n] for n in other]
    for n in one:
        if nearest := process.extractOne(
            spellings[0][n], choices, scorer=Indel.normalized_similarity, score_cutoff=_ALIKE
        ):
            rows.append((names[0][n], names[1][other[nearest[2]]]))
    return np.array(rows, np.int64).reshape(-1, 2)
