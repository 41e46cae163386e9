"""What each examined occurrence says of its translation, through all shards, and the form in which that is shown."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.index.side import Side
from transpot.results import Example
from transpot.spotting import examples
from transpot.spotting.examples import Row
from transpot.spotting.method import Search, SpottingResult
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import CAPITAL_NOUNS, fold, lower, without_accelerator

# What an inflected occurrence counts beside an exact one.
INFLECTED = 0.25
# What one counts in a pair that needs review, or that comes from a reference memory.
_LESS_TRUSTED = 0.5
# How many times more an occurrence counts if its sentence is the context itself.
_CONTEXT_GAIN = 30
_CONTEXT_TOKENS = 300


class Wording(NamedTuple):
    """One spot's core."""

    text: str
    # The traits of its first token, and whether that opens a sentence.
    traits: int
    initial: bool


def _natural(wording: Wording, query: Sequence[Reading], analyzer: Analyzer) -> str:
    text = wording.text
    if not text.isalpha():
        words = text.split()
        may_be_marked = "_" in text or "&" in text or "~" in text
        text = " ".join([_unmarked(word, query, analyzer) for word in words] if may_be_marked else words)
    if not _owes_its_capital_to_the_sentence(text, wording, query, analyzer):
        return text
    return lower(text[0], analyzer.language) + text[1:]


def _unmarked(word: str, query: Sequence[Reading], analyzer: Analyzer) -> str:
    """Without its accelerator, unless it is a name such as R&D, or one such as file_name that the query has too."""
    plain = without_accelerator(word)
    if plain == word or (word.isupper() and word[0].isalpha() and len(word) > 2):
        return word
    is_in_query = "_" in word and any(reading.word == fold(word, analyzer.language) for reading in query)
    return word if is_in_query else plain


def _owes_its_capital_to_the_sentence(
    text: str, wording: Wording, query: Sequence[Reading], analyzer: Analyzer
) -> bool:
    if not wording.initial or not wording.traits & Trait.CAPITAL or wording.traits & Trait.NAME or len(text) < 2:
        return False
    first, *others = text.split()
    if first[1:] != first[1:].lower():
        return False
    query_has_capital = query[0].traits & Trait.CAPITAL
    if wording.traits & (Trait.COMMON | Trait.FUNCTION):
        # The word is usually written without one, so only a title keeps it.
        return not (query_has_capital and any(word.istitle() for word in others))
    # The memory does not show how the word is written inside a sentence.
    opens_a_name = bool(others) and others[0].istitle()
    return not (query_has_capital or analyzer.language in CAPITAL_NOUNS or opens_a_name)


class Tally:
    """Each array has an item for each occurrence. *Members* are places in them."""

    def __init__(self, search: Search, spotted: SpottingResult, context: str) -> None:
        self.search = search
        self.spotted = spotted
        self._shard_starts: list[int] = offsets(np.array([len(spots.occurrences) for spots in spotted.spots])).tolist()
        self.texts = list(chain.from_iterable(cores.text for cores in spotted.cores))
        self.identities = np.concatenate([cores.identity for cores in spotted.cores])
        self._traits = np.concatenate([cores.traits for cores in spotted.cores])
        self._initial = np.concatenate([cores.initial for cores in spotted.cores])
        self.confidence = np.concatenate([spots.confidence for spots in spotted.spots])
        self.is_exact = np.concatenate([spots.occurrences.exact for spots in spotted.spots])
        closeness = _closeness(search, spotted, context)
        self._merit = np.concatenate(list(map(examples.merit, spotted.spots, closeness)))
        standings = np.concatenate([s.occurrences.shard.standing(s.occurrences.pairs) for s in spotted.spots])
        self.is_trusted = standings == 0
        self.exactness = np.where(self.is_exact, 1, INFLECTED) * np.where(self.is_trusted, 1, _LESS_TRUSTED)
        self.votes = self.exactness * (1 + _CONTEXT_GAIN * np.concatenate(closeness) ** 2)
        self.wording_votes = self.votes * self.confidence * self.exactness

    def __len__(self) -> int:
        return len(self.texts)

    def wording(self, member: int) -> Wording:
        return Wording(self.texts[member], self._traits.item(member), self._initial.item(member))

    def wordings(self, members: Array) -> dict[Wording, float]:
        """With the votes for each."""
        return {self.wording(model): votes for model, votes in self.models(members)}

    def natural_forms(self, votes: Mapping[Wording, float]) -> list[str]:
        """Gives the shown forms of one translation, weightiest first. Spellings that differ only in case are one."""
        query = self.search.query
        analyzer = self.search.memory.target
        if len(votes) == 1:
            return [_natural(wording, query, analyzer) for wording in votes]
        by_form: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for wording, vote in votes.items():
            text = _natural(wording, query, analyzer)
            by_form[text.casefold().replace("’", "'")][text] += vote
        ranked = sorted(by_form.values(), key=lambda spellings: -sum(spellings.values()))
        return [max(spellings, key=spellings.__getitem__) for spellings in ranked]

    def models(self, members: Array, kinds: Array | None = None) -> list[tuple[int, float]]:
        """One member for each wording, with the votes of all that have it. Those of other `kinds` are kept apart."""
        if len(members) == 1:
            return [(int(members[0]), float(self.wording_votes[members[0]]))]
        numbers = self._wording_numbers[members]
        if kinds is not None:
            numbers = 2 * numbers + kinds[members]
        # Backwards, so that each wording's first member is written last.
        firsts = dict(zip(numbers[::-1].tolist(), members[::-1].tolist(), strict=True))
        votes = np.bincount(numbers, self.wording_votes[members])
        return sorted((member, votes.item(number)) for number, member in firsts.items())

    def core(self, member: int) -> tuple[Side, Array]:
        """The side and the positions of an occurrence's core."""
        shard, number = self._place(member)
        start, end = self._core_bounds[shard][number : number + 2]
        return self.search.by_shard[shard].shard.target, self.spotted.cores[shard].tokens.positions[start:end]

    def examples(self, members: Array, most: int) -> tuple[Example, ...]:
        if not most:
            return ()
        best = members[(-self._merit[members]).argsort(kind="stable")[: most + examples.VARIED]]
        rows = [Row(self.spotted.spots[shard], number) for shard, number in map(self._place, best.tolist())]
        return tuple(examples.example(self.search.memory, row) for row in examples.varied(rows, most))

    def _place(self, member: int) -> tuple[int, int]:
        """Its shard, and its number there."""
        shard = bisect_right(self._shard_starts, member) - 1
        return shard, member - self._shard_starts[shard]

    @cached_property
    def _wording_numbers(self) -> Array:
        """Equal for equal texts, if both open a sentence or neither does."""
        numbers = {text: number for number, text in enumerate(set(self.texts))}
        result: Array = 2 * np.array(list(map(numbers.__getitem__, self.texts))) + self._initial
        return result

    @cached_property
    def _core_bounds(self) -> list[list[int]]:
        lengths = (np.bincount(cores.tokens.rows, minlength=len(cores.text)) for cores in self.spotted.cores)
        return [offsets(of_shard).tolist() for of_shard in lengths]


def _closeness(search: Search, spotted: SpottingResult, context: str) -> list[Array]:
    """By shard and occurrence: how like the context its source is."""
    keys = [reading.key for reading in search.memory.source.readings(context)[:_CONTEXT_TOKENS]]
    if not keys:
        return [np.zeros(len(spots.occurrences)) for spots in spotted.spots]
    return [examples.closeness_to(keys, spots.occurrences) for spots in spotted.spots]
