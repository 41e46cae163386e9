"""The stored translations of one source."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array
from transpot.index.details import Details, key_hash
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.segment import Provenance, Segment, context_of
from transpot.text.analyzer import Analyzer, Reading
from transpot.text.codes import CodedText
from transpot.text.locales import are_equivalent
from transpot.text.plurals import CATEGORIES

# Of one source in one shard, so many pairs are read and counted, the likeliest first.
_MOST_READ = 500
# Of the pairs that also share their target, so many are compared.
_MOST_COMPARED = 6


@dataclass(frozen=True)
class Stored:
    """A pair, or one sentence of it."""

    shard: Shard
    pair: int
    source: CodedText
    target: CodedText
    details: Details
    # How many pairs have this source and this target.
    count: int = 1
    # Whether it follows the same source as the new segment does.
    follows_the_same: bool = False
    is_a_sentence: bool = False
    # Its target's locale, where that is not the one that is asked for.
    other_locale: str = ""

    @classmethod
    def of(cls, shard: Shard, pair: int, source: str, target: str) -> "Stored":
        details = shard.details(pair)
        return cls(
            shard, pair, CodedText(source, details.source_codes), CodedText(target, details.target_codes), details
        )

    def offered_for(self, memory: Memory, original: Segment) -> "Stored":
        """Notes its locale, if that is not the one of the new segment's file."""
        locale = memory.locale_of(self.shard, self.pair)
        is_wanted = are_equivalent(original.locale or memory.languages.target, locale)
        return self if is_wanted else replace(self, other_locale=locale)

    @property
    def date(self) -> int:
        return int(self.shard.pair_date[self.pair])

    @property
    def provenance(self) -> Provenance:
        return Provenance(int(self.shard.pair_provenance[self.pair]))

    def is_trusted(self) -> bool:
        """Whether a person has confirmed it, for this project and for this locale."""
        return not (self.provenance or self.other_locale)

    def fit(self, original: Segment) -> tuple[bool, ...]:
        """Says how well its place suits a new segment's. The greater fits better."""
        has_the_form = bool(original.form) and self.details.form == original.form
        return self.has_the_key_of(original), self.follows_the_same, not self.has_another_form(original), has_the_form

    def claim(self, original: Segment) -> tuple[bool, ...]:
        """As `fit`, to decide between rivals. The segment before it does not outweigh a context that differs."""
        has_the_key, follows, *forms = self.fit(original)
        differs = not has_the_key and bool(original.context and context_of(self.details.key))
        return has_the_key, follows and not differs, *forms

    def has_the_key_of(self, original: Segment) -> bool:
        return self.details.key == original.key and bool(original.context)

    def has_another_form(self, original: Segment) -> bool:
        form = self.details.form if self.details.form in CATEGORIES else ""
        return original.form in CATEGORIES and form not in original.usable_forms()


def translations_of(memory: Memory, source: str, original: Segment) -> list[Stored]:
    """For each target, the pairs that may come first. Later pairs of the memory precede earlier ones."""
    counts: Counter[str] = Counter()
    compared = []
    for shard, pairs in reversed(list(_pairs_of(memory, source, original))):
        followers = _followers(shard, pairs, original.previous)
        seen: Counter[str] = Counter()
        for pair, target in zip(pairs.tolist(), shard.target.texts(pairs), strict=True):
            seen[target] += 1
            if seen[target] <= _MOST_COMPARED or pair in followers:
                compared.append(
                    (Stored.of(shard, pair, source, target).offered_for(memory, original), pair in followers)
                )
        counts += seen
    return [replace(one, count=counts[one.target.text], follows_the_same=follows) for one, follows in compared]


def _pairs_of(memory: Memory, source: str, original: Segment) -> Iterator[tuple[Shard, Array]]:
    for shard, pairs in with_keys_of(memory, source):
        has_the_key = (shard.pair_details.keys[pairs] == key_hash(original.key)) & bool(original.context)
        order = np.lexsort((pairs, shard.pair_date[pairs], -shard.pair_provenance[pairs].astype(np.int8), has_the_key))
        pairs = pairs[order[::-1][:_MOST_READ]]
        yield shard, pairs[[text == source for text in shard.source.texts(pairs)]]


@lru_cache(16)
def readings_of(analyzer: Analyzer, source: str) -> tuple[Reading, ...]:
    """One search asks for those of its segment several times."""
    return tuple(analyzer.readings(source))


def with_keys_of(memory: Memory, source: str) -> Iterator[tuple[Shard, Array]]:
    """Pairs whose source has the same keys and the same length."""
    readings = readings_of(memory.source, source)
    for shard in memory.shards:
        side = shard.source
        starts = side.whole_segments([side.keys.find(reading.key) for reading in readings])
        pairs = shard.living(side.pairs_at(starts))
        pairs = pairs[side.characters[pairs] == len(source)]
        if len(pairs):
            yield shard, pairs


def _followers(shard: Shard, pairs: Array, previous: str) -> set[int]:
    """Those that follow a pair with this source in their file."""
    if not previous:
        return set()
    pairs = pairs[(pairs > 0) & (shard.pair_file[pairs - 1] == shard.pair_file[pairs])]
    pairs = pairs[shard.source.characters[pairs - 1] == len(previous)]
    return {pair for pair, text in zip(pairs.tolist(), shard.source.texts(pairs - 1), strict=True) if text == previous}
