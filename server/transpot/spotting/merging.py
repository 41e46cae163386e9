"""Which spots are one translation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.side import Side, key_hashes
from transpot.results import Span
from transpot.spotting.spots import NO_WORD, Spots, traits_at
from transpot.text.analyzer import Reading, Trait

GAP = "…"

_PARTICLE = Trait.CHARACTER | Trait.PREPOSITION
# Any odd numbers will do. They make a spot's hash depend on the order of its words.
_ORDER = np.random.RandomState(0).randint(2**62, size=64, dtype=np.uint64) * np.uint64(2) + np.uint64(1)


@dataclass(frozen=True)
class Cores:
    """Spots without the articles and punctuation at their edges. Each field has an item for each occurrence."""

    # Equal for spots that differ only in inflection and function words. Zero for junk, and for no spot.
    identity: Array
    text: list[str]
    # The traits of the first token, and whether it opens a sentence.
    traits: Array
    initial: Array
    tokens: "CoreTokens"


class CoreTokens(NamedTuple):
    """The tokens of all spots, end to end: each one's position, its occurrence, and whether it carries meaning."""

    positions: Array
    rows: Array
    is_content: Array


def cores(spots: Spots, query: Sequence[Reading], trimmed: bool = True) -> Cores:
    """If not `trimmed`, spots stay whole, and only those with the same words share an identity."""
    side = spots.occurrences.shard.target
    count = len(spots.occurrences)
    if trimmed:
        tokens = _trimmed(spots, query)
    else:
        tokens = CoreTokens(spots.positions, spots.rows(), np.ones(len(spots.positions), bool))
    texts = _texts(side, tokens, count)
    identity = identities(side.key_hash.take(side.form_key.take(side.tokens.take(tokens.positions))), tokens, count)
    if not trimmed:
        identity = key_hashes([text.casefold() for text in texts]) * (identity > 0)
    # Backwards, so that each core's first token is written last.
    first = np.ones(count, np.int64)
    first[tokens.rows[::-1]] = tokens.positions[::-1]
    initial = side.has(first - 1, Trait.PUNCTUATION)
    return Cores(identity, texts, side.form_traits[side.tokens[first]], initial, tokens)


def identity_of(text: Sequence[Reading]) -> int:
    """The identity that a spot of these words would have."""
    keys = [
        reading.key
        for n, reading in enumerate(text)
        if not reading.traits & Trait.NO_CONTENT or _is_inside_a_word(text, n)
    ]
    hashes = key_hashes(keys or [reading.key for reading in text])
    return int((hashes * _ORDER[np.arange(len(hashes)) % len(_ORDER)]).sum())


def core_span(spots: Spots, query: Sequence[Reading]) -> Span | None:
    """Where the core of a lone spot lies in its target."""
    side = spots.occurrences.shard.target
    pair = int(spots.occurrences.pairs[0])
    positions = _trimmed(spots, query).positions
    return side.span(pair, positions[0], positions[-1] + 1) if len(positions) else None


def identities(hashes: Array, tokens: CoreTokens, count: int) -> Array:
    """A hash of each core's content words, from a hash of each token."""
    rows = tokens.rows[tokens.is_content]
    places = np.arange(len(rows)) - offsets(np.bincount(rows, minlength=count))[rows]
    result = np.zeros(count, np.uint64)
    np.add.at(result, rows, hashes[tokens.is_content] * _ORDER[places % len(_ORDER)])
    return result


def _texts(side: Side, tokens: CoreTokens, count: int) -> list[str]:
    """Each core's runs of neighbouring tokens, with a mark for each gap between them."""
    opens_a_run = (np.diff(tokens.positions, prepend=-2) != 1) | (np.diff(tokens.rows, prepend=-1) != 0)
    runs = np.flatnonzero(opens_a_run)
    run_texts = _run_texts(side, tokens.positions, runs)
    rows = tokens.rows[runs]
    if (rows[1:] != rows[:-1]).all():
        by_row = np.full(count, "", object)
        by_row[rows] = run_texts
        return list(by_row.tolist())
    texts = [""] * count
    for row, text in zip(rows.tolist(), run_texts, strict=True):
        texts[row] = f"{texts[row]} {GAP} {text}" if texts[row] else text
    return texts


def _run_texts(side: Side, positions: Array, runs: Array) -> Array:
    """`runs` are the places among `positions` at which they open. Most are one token, and few of those differ."""
    starts = positions[runs].astype(np.int64)
    lengths = np.diff(runs, append=len(positions))
    _, models, numbers = np.unique(np.where(lengths == 1, side.tokens[starts], -starts), True, True)
    stretches = side.stretches(starts[models], lengths[models])
    first_forms = side.tokens[starts[models]]
    lead_lengths = side.form_width[first_forms] - side.form_length[first_forms]
    texts = [stretch[lead:] for stretch, lead in zip(stretches, lead_lengths.tolist(), strict=True)]
    return np.array(texts, object).take(numbers)


def _is_inside_a_word(text: Sequence[Reading], n: int) -> bool:
    """Whether a token opens a longer word, or is a piece of a dotted name. `traits_at` says the same of the index."""
    if n + 1 < len(text) and text[n + 1].traits & Trait.GLUED:
        return True
    if n < 2 or text[n - 1].key != ".":
        return False
    before, dot, token = text[n - 2 : n + 1]
    return not (dot.traits | token.traits) & Trait.SPACED and not (before.traits | token.traits) & NO_WORD


def _trimmed(spots: Spots, query: Sequence[Reading]) -> CoreTokens:
    count = len(spots.occurrences)
    positions = spots.positions
    rows = spots.rows()
    traits = traits_at(spots.occurrences.shard.target, positions)
    if not any(reading.traits & Trait.MARKUP for reading in query):
        is_text = traits & Trait.MARKUP == 0
        positions = positions[is_text]
        rows = rows[is_text]
        traits = traits[is_text]
    is_content = traits & Trait.NO_CONTENT == 0
    if is_grammar(query):
        # Function words translate function words, and punctuation translates punctuation.
        is_content |= ~_row_has(is_content, rows, count) & (traits & Trait.PUNCTUATION == 0)
        if all(reading.traits & Trait.PUNCTUATION for reading in query):
            is_content |= ~_row_has(is_content, rows, count)
    kept = _between_edges(rows, traits, is_content, query, count)
    return CoreTokens(positions[kept], rows[kept], is_content[kept])


def is_grammar(query: Sequence[Reading]) -> bool:
    is_glued = any(reading.traits & Trait.GLUED for reading in query)
    return not is_glued and all(reading.traits & Trait.NO_CONTENT for reading in query)


def _between_edges(rows: Array, traits: Array, is_content: Array, query: Sequence[Reading], count: int) -> Array:
    """Which tokens are left once each spot has lost the kinds of edge that the query does not have."""
    places = np.arange(len(rows))
    is_inner = (places > _first(is_content, rows, count)[rows]) & (places < _last(is_content, rows, count)[rows])
    is_opening = traits & Trait.OPENING != 0
    is_closing = traits & Trait.CLOSING != 0
    is_balanced = (np.bincount(rows, is_opening, count) == np.bincount(rows, is_closing, count))[rows]

    def can_be_edge(query_edge: Reading, is_bracket: Array, is_partner: Array) -> Array:
        strays = (Trait.DETERMINER | Trait.PUNCTUATION) & ~query_edge.traits
        is_stray = traits & strays != 0
        if not query_edge.traits & Trait.PREPOSITION:
            # Particles such as を and 的 are to those languages what articles are to others.
            is_stray |= traits & _PARTICLE == _PARTICLE
        # A bracket stays if its partner is there too: "file(s)".
        is_paired = is_bracket & is_balanced & _row_has(is_partner & is_inner, rows, count)
        result: Array = is_content | ~is_stray | is_paired
        return result

    first = _first(can_be_edge(query[0], is_opening, is_closing), rows, count)
    last = _last(can_be_edge(query[-1], is_closing, is_opening), rows, count)
    kept: Array = (places >= first[rows]) & (places <= last[rows]) & _row_has(is_content, rows, count)
    return kept


def _row_has(chosen: Array, rows: Array, count: int) -> Array:
    """By token: whether its occurrence has a chosen one."""
    return (np.bincount(rows, chosen, count) > 0)[rows]


def _first(chosen: Array, rows: Array, count: int) -> Array:
    """By occurrence: the place of its first chosen token, or with none a place after all."""
    places = np.flatnonzero(chosen)[::-1]
    first = np.full(count, len(rows))
    first[rows[places]] = places
    return first


def _last(chosen: Array, rows: Array, count: int) -> Array:
    places = np.flatnonzero(chosen)
    last = np.full(count, -1)
    last[rows[places]] = places
    return last
