"""What the memory knows of one source, and how much of that source a target has covered.

A *place* is a token of the source. The last place is its end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from transpot.assist.completion.neighbours import Neighbours, neighbours, weight
from transpot.assist.completion.ngrams import Ngrams
from transpot.assist.completion.vocabulary import END, Vocabulary
from transpot.base.arrays import Array, places_in
from transpot.base.limits import SOURCE_TOKENS
from transpot.index.memory import Memory
from transpot.text.analyzer import Reading, Trait
from transpot.text.folding import without_accelerator

# A pair less like the source than this only speaks for the words that it shares with it.
ALIKE = 0.2
_LONGEST_MATCH = 6
_REMEMBERED = 200


@dataclass(frozen=True)
class State:
    """A target so far. `words` starts with the boundary."""

    words: tuple[int, ...]
    # By place: how much of its translation is written, and how likely it is that the last word came from it.
    covered: Array
    focus: Array


class PlaceLexicon:
    """How many times each target word is written for each place.

    The words of the neighbours and of the source have a row each in the tables. The last row is for all others.
    """

    def __init__(
        self, vocabulary: Vocabulary, source: Sequence[Reading], copies: Array, near: Neighbours, uses: Array
    ) -> None:
        """`copies` holds each place's own word, and `uses` the weight of that word's stored uses."""
        place_count = len(copies)
        self.words, rows = np.unique(np.append(near.words, copies), return_inverse=True)
        self.height = len(self.words) + 1
        # The row of each of the neighbours' tokens, and that of each place's own word.
        self.token_rows = rows[:-place_count]
        self.copy_rows = rows[-place_count:]
        self.is_copy = np.zeros((self.height, place_count), np.float32)
        self.is_copy[self.copy_rows, np.arange(place_count)] = 1

        # Places that hold the same word share some of their evidence.
        source_keys = np.array([*(reading.key for reading in source), ""])
        self.is_same_word = (source_keys[:, None] == source_keys).astype(np.float32)
        sharing = 0.2 * self.is_same_word + 0.8 * np.eye(place_count, dtype=np.float32)
        self.uses = uses @ sharing + 0.5

        tied = np.flatnonzero(near.places >= 0)
        cells = self.token_rows[tied] * place_count + near.places[tied]
        evidence = near.links[tied] * weight(near.agreement[tied], near.likeness[tied])
        counts = np.bincount(cells, evidence, self.height * place_count).reshape(self.height, place_count)
        # A word never seen is copied.
        self.by_word = ((counts.astype(np.float32) @ sharing + 0.5 * self.is_copy) / self.uses).astype(np.float32)

        # The same with each word's inflections taken together.
        self._vocabulary = vocabulary
        self._keys, key_rows = np.unique(vocabulary.keys(self.words), return_inverse=True)
        self._by_key = np.zeros((len(self._keys) + 1, place_count), np.float32)
        filled_rows, filled_places = np.nonzero(self.by_word)
        np.add.at(self._by_key, (key_rows[filled_rows], filled_places), self.by_word[filled_rows, filled_places])

    def rows(self, words: Array) -> Array:
        return places_in(self.words, words)

    def by_key(self, words: Array) -> Array:
        """For each word, by place: how many times any of its inflections is written."""
        return self._by_key[places_in(self._keys, self._vocabulary.keys(words))]


class SourceModel:
    def __init__(self, memory: Memory, ngrams: Ngrams, source: str) -> None:
        self.ngrams = ngrams
        self.vocabulary = Vocabulary(memory.main.target, memory.target)
        self.tokens = memory.source.tokens(source)[:SOURCE_TOKENS]
        self.has_accelerator = any(without_accelerator(token.text) != token.text for token in self.tokens)
        readings = [memory.source.read(token.form) for token in self.tokens]
        # By place: its traits, and its own word as a target word.
        self.traits = np.array([*(reading.traits for reading in readings), Trait.PUNCTUATION])
        self.copies = np.array([*(self.vocabulary.number(token.form) for token in self.tokens), END])
        place_count = len(self.copies)

        self.near, uses = neighbours(memory, self.vocabulary, readings, len(source))
        self.lexicon = PlaceLexicon(self.vocabulary, readings, self.copies, self.near, uses)
        # By place: how many target words it gives.
        self.fertility = np.maximum(self.lexicon.by_word.sum(0), 0.3)
        self.moves = _moves(place_count)

        # The neighbours' tokens that bear on the source, and the word before each.
        self._relevant = np.flatnonzero((self.near.likeness > ALIKE) | (self.near.serves >= 0))
        self._word_before = np.append(END, self.near.words)[self._relevant]
        self._followed: dict[tuple[int, ...], tuple[Array, Array]] = {}

        at_the_end = np.eye(place_count, dtype=np.float32)[-1]
        self.start = State((END,), covered=np.zeros(place_count, np.float32), focus=at_the_end)

    def advance(self, state: State, word: int) -> State:
        """Shares a new word out among the places that it may translate."""
        words = np.array([word])
        translates = self.lexicon.by_word[self.lexicon.rows(words)[0]] + 0.3 * self.lexicon.by_key(words)[0]
        nearness = (state.focus @ self.moves).sum(0) + state.focus + 0.1
        odds = translates * (1.03 - state.covered) * nearness
        odds_of_no_place = 0.08 if self.vocabulary.traits(words)[0] & Trait.FUNCTION else 0.01
        shares = odds / (odds.sum() + odds_of_no_place)
        covered = np.minimum(state.covered + 1.15 * shares / self.fertility, 1)
        focus = shares + state.focus * (1 - shares.sum())
        return State((*state.words, word), covered, focus)

    def following(self, state: State) -> tuple[Array, Array]:
        """The neighbours' tokens that follow the last word, and how many words before each are the target's."""
        words = state.words[-_LONGEST_MATCH:]
        if words not in self._followed:
            if len(self._followed) > _REMEMBERED:
                self._followed.clear()
            self._followed[words] = self._following(words)
        return self._followed[words]

    def _following(self, words: tuple[int, ...]) -> tuple[Array, Array]:
        tokens = self._relevant[self._word_before == words[-1]]
        lengths = np.ones(len(tokens))
        matching = np.arange(len(tokens))
        for back in range(2, len(words) + 1):
            matching = matching[self.near.words.take(tokens[matching] - back, mode="wrap") == words[-back]]
            if not len(matching):
                break
            lengths[matching] += 1
        return tokens, lengths


def _moves(place_count: int) -> Array:
    """Three matrices [from, to]: to the next place, to one further on, and back. The end stands for the start too."""
    places = np.arange(place_count)
    jump = places - places[:, None]
    jump[-1] = places + 1
    further = (jump > 1) * 0.7 ** abs(jump - 2)
    back = (jump < 0) * 0.6 ** abs(jump + 1)
    return np.array([jump == 1, further, back], np.float32)
