"""Merges spots into translations, and finds the form in which each is shown."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.side import key_hashes
from transpot.results import Span
from transpot.spotting.spots import NO_WORD, Spots, traits_at
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import fold, without_accelerator

GAP = "…"
_NO_CONTENT = Trait.FUNCTION | Trait.PUNCTUATION
_PARTICLE = Trait.CHARACTER | Trait.PREPOSITION
# Any odd numbers will do. They make a spot's hash depend on the order of its words.
_ORDER = np.random.RandomState(0).randint(2**62, size=64, dtype=np.uint64) * np.uint64(2) + np.uint64(1)
# Languages whose nouns have capitals, so that an opening capital is kept in doubt.
_CAPITAL_NOUNS = frozenset({"de", "lb"})


@dataclass(frozen=True)
class Cores:
    """Spots without the articles and punctuation at their edges. Each field has an item for each occurrence."""

    # Equal for spots that differ only in inflection and function words. Zero for junk, and for no spot.
    identity: Array
    text: list[str]
    # The traits of the first token, and whether it opens a sentence.
    traits: Array
    initial: Array


def cores(spots: Spots, query: Sequence[Reading], trimmed: bool = True) -> Cores:
    """If not `trimmed`, spots stay whole, and only those with the same words share an identity."""
    side, count = spots.occurrences.shard.target, len(spots.occurrences)
    whole = spots.positions, spots.rows(), np.ones(len(spots.positions), bool)
    positions, rows, content = _trimmed(spots, query) if trimmed else whole
    hashes = side.key_hash[side.form_key[side.tokens[positions[content]]]]
    places = np.arange(len(hashes)) - offsets(np.bincount(rows[content], minlength=count))[rows[content]]
    identity = np.zeros(count, np.uint64)
    np.add.at(identity, rows[content], hashes * _ORDER[places % len(_ORDER)])

    runs = np.flatnonzero((np.diff(positions, prepend=-2) != 1) | (np.diff(rows, prepend=-1) != 0))
    texts = [""] * count
    stretches = side.stretches(positions[runs], np.diff(runs, append=len(positions)))
    heads = side.tokens[positions[runs]]
    leads = (side.form_width[heads] - side.form_length[heads]).tolist()
    for row, stretch, lead in zip(rows[runs].tolist(), stretches, leads, strict=True):
        texts[row] = f"{texts[row]} {GAP} {stretch[lead:]}" if texts[row] else stretch[lead:]

    if not trimmed:
        identity = key_hashes([text.casefold() for text in texts]) * (identity > 0)
    first = np.ones(count, np.int64)
    first[rows[runs][::-1]] = positions[runs][::-1]
    initial = side.form_traits[side.tokens[first - 1]] & Trait.PUNCTUATION != 0
    return Cores(identity, texts, side.form_traits[side.tokens[first]], initial)


def identity_of(text: Sequence[Reading]) -> int:
    """The identity that a spot of these words would have."""

    def is_piece(n: int) -> bool:
        """See `traits_at`."""
        is_tight = n > 1 and not (text[n - 1].traits | text[n].traits) & Trait.SPACED
        is_dotted = is_tight and text[n - 1].key == "." and not (text[n - 2].traits | text[n].traits) & NO_WORD
        return is_dotted or any(after.traits & Trait.GLUED for after in text[n + 1 : n + 2])

    keys = [r.key for n, r in enumerate(text) if not r.traits & _NO_CONTENT or is_piece(n)]
    hashes = key_hashes(keys or [reading.key for reading in text])
    return int((hashes * _ORDER[np.arange(len(hashes)) % len(_ORDER)]).sum())


def core_span(spots: Spots, query: Sequence[Reading]) -> Span | None:
    """Where the core of a lone spot lies in its target."""
    side, pair = spots.occurrences.shard.target, int(spots.occurrences.pairs[0])
    places, (starts, ends) = _trimmed(spots, query)[0] - int(side.starts[pair]), side.offsets(pair)
    return (starts[places[0]], ends[places[-1]]) if len(places) else None


def _trimmed(spots: Spots, query: Sequence[Reading]) -> tuple[Array, Array, Array]:
    """The tokens of the cores: their positions, their occurrences, and whether they carry the meaning."""
    count, rows = len(spots.occurrences), spots.rows()
    traits = traits_at(spots.occurrences.shard.target, spots.positions)
    content = traits & _NO_CONTENT == 0
    if _is_grammar(query):
        # Function words translate function words, and punctuation translates punctuation.
        for fallback in (traits & Trait.PUNCTUATION == 0, all(r.traits & Trait.PUNCTUATION for r in query)):
            content |= fallback & (np.bincount(rows, content, count) == 0)[rows]
    kept = _between_edges(rows, traits, content, query, count)
    return spots.positions[kept], rows[kept], content[kept]


def _is_grammar(query: Sequence[Reading]) -> bool:
    glued = any(reading.traits & Trait.GLUED for reading in query)
    return not glued and all(reading.traits & _NO_CONTENT for reading in query)


def _between_edges(rows: Array, traits: Array, content: Array, query: Sequence[Reading], count: int) -> Array:
    """Which tokens are left once each spot has lost the kinds of edge that the query does not have."""
    places = np.arange(len(rows))
    # A bracket stays if its partner is there too: "file(s)".
    brackets = [np.bincount(rows, traits & trait != 0, count) for trait in (Trait.OPENING, Trait.CLOSING)]
    solid = []
    for edge, own, other in ((query[0], Trait.OPENING, Trait.CLOSING), (query[-1], Trait.CLOSING, Trait.OPENING)):
        stray = (Trait.DETERMINER | Trait.PUNCTUATION) & ~edge.traits
        # Particles such as を and 的 are to those languages what articles are to others.
        particle = (traits & _PARTICLE == _PARTICLE) & (not edge.traits & Trait.PREPOSITION)
        paired = (traits & own != 0) & ((brackets[0] == brackets[1])[rows])
        first, last = _extremes(rows, places, content, count)
        inner = np.bincount(rows, (traits & other != 0) & (places > first[rows]) & (places < last[rows]), count)
        solid.append(content | ((traits & stray == 0) & ~particle) | (paired & (inner > 0)[rows]))
    first, last = _extremes(rows, places, solid[0], count)[0], _extremes(rows, places, solid[1], count)[1]
    kept: Array = (places >= first[rows]) & (places <= last[rows]) & (np.bincount(rows, content, count) > 0)[rows]
    return kept


def _extremes(rows: Array, places: Array, chosen: Array, count: int) -> tuple[Array, Array]:
    first, last = np.full(count, len(rows)), np.full(count, -1)
    first[rows[chosen][::-1]] = places[chosen][::-1]
    last[rows[chosen]] = places[chosen]
    return first, last


@dataclass(frozen=True)
class Wording:
    """One spot's core, and how much it counts."""

    text: str
    traits: int
    initial: bool


def variants(wordings: dict[Wording, float], query: Sequence[Reading], analyzer: Analyzer) -> list[str]:
    """The natural forms of one translation, weightiest first. Spellings that differ only in case are one."""
    spellings: dict[str, dict[str, float]] = {}
    for wording, weight in wordings.items():
        text = _natural(wording, query, analyzer)
        forms = spellings.setdefault(text.casefold().replace("’", "'"), {})
        forms[text] = forms.get(text, 0) + weight
    ranked = sorted(spellings.values(), key=lambda forms: -sum(forms.values()))
    return [Counter(forms).most_common(1)[0][0] for forms in ranked]


def _unmarked(word: str, query: Sequence[Reading], analyzer: Analyzer) -> str:
    """Without its accelerator, unless it is a name such as R&D, or one such as file_name that the query has too."""
    plain = without_accelerator(word)
    if plain == word or (word.isupper() and word[0].isalpha() and len(word) > 2):
        return word
    return word if "_" in word and any(r.word == fold(word, analyzer.language) for r in query) else plain


def _natural(wording: Wording, query: Sequence[Reading], analyzer: Analyzer) -> str:
    text = " ".join(_unmarked(word, query, analyzer) for word in wording.text.split())
    if not (wording.initial and wording.traits & Trait.CAPITAL) or wording.traits & Trait.NAME or len(text) < 2:
        return text
    first, *others = text.split()
    if first[1:] != first[1:].lower():
        return text
    doubtful = not wording.traits & (Trait.COMMON | Trait.FUNCTION)
    if doubtful and (query[0].traits & Trait.CAPITAL or analyzer.language in _CAPITAL_NOUNS):
        return text
    if (doubtful or query[0].traits & Trait.CAPITAL) and any(
        word.istitle() for word in others[: 1 if doubtful else None]
    ):
        return text
    opening = {"İ": "i", "I": "ı"}.get(text[0]) if analyzer.language in ("tr", "az") else None
    return (opening or text[0].lower()) + text[1:]
