"""The probability of each next word, given one source and the target so far.

A fitted network weighs four kinds of evidence: n-grams of the target side, the translations of source words not
yet covered, what followed the same words in the neighbours, and copying from the source.
"""

from dataclasses import dataclass

import numpy as np

from transpot.assist.completion import network
from transpot.assist.completion.neighbours import neighbours, weight
from transpot.assist.completion.ngrams import LONGEST_CONTEXT, Ngrams
from transpot.assist.completion.vocabulary import END, Vocabulary, WordsWithPrefix
from transpot.base.arrays import Array, places_in, top
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait
from transpot.text.folding import without_accelerator

# Of a longer source, only the start is read.
MOST_TOKENS = 250
# Words of the neighbours that are scored at each step, beside the likeliest n-grams.
_CONSIDERED = 32
_LONGEST_MATCH = 6
_REMEMBERED = 200
# A pair less like the source than this only speaks for the words that it shares with it.
_ALIKE = 0.2
_FLAGS = np.array([Trait.FUNCTION, Trait.PUNCTUATION, Trait.LITERAL, Trait.CHARACTER, Trait.CAPITAL, Trait.DETERMINER])


@dataclass(frozen=True)
class State:
    """A target so far. `words` starts with the boundary."""

    words: tuple[int, ...]
    # By place: how much of its translation is written, and how likely it is that the last word came from it.
    covered: Array
    focus: Array


class Model:
    def __init__(self, memory: Memory, ngrams: Ngrams, source: str) -> None:
        self.ngrams = ngrams
        self.vocabulary = vocabulary = Vocabulary(memory.main.target, memory.target)
        self.tokens = memory.source.tokens(source)[:MOST_TOKENS]
        readings = [memory.source.read(token.form) for token in self.tokens]
        self.traits = np.array([reading.traits for reading in readings] + [Trait.PUNCTUATION])
        self.copies = np.array([vocabulary.number(token.form) for token in self.tokens] + [END])
        self.near, uses = neighbours(memory, vocabulary, readings, len(source))
        near, size = self.near, len(self.copies)

        # The words of the neighbours and the source have a row each in the tables. The last row is for all others.
        self._words, rows = np.unique(np.append(near.words, self.copies), return_inverse=True)
        self._rows, self._copy_rows = rows[:-size], rows[-size:]
        height = len(self._words) + 1
        tied = np.flatnonzero(near.places >= 0)
        says = near.links[tied] * weight(near.agreement[tied], near.likeness[tied])
        table = np.bincount(self._rows[tied] * size + near.places[tied], says, height * size).reshape(height, size)
        self._copying = np.zeros((height, size), np.float32)
        self._copying[self._copy_rows, np.arange(size)] = 1
        keys = np.array([reading.key for reading in readings] + [""])
        self._twins = (keys[:, None] == keys).astype(np.float32)
        sharing = 0.2 * self._twins + 0.8 * np.eye(size, dtype=np.float32)
        uses = uses @ sharing + 0.5
        # How many times each word is written for each place. A word never seen is copied.
        self._lexicon = ((table.astype(np.float32) @ sharing + 0.5 * self._copying) / uses).astype(np.float32)
        self._keys, self._key_rows = np.unique(vocabulary.keys(self._words), return_inverse=True)
        self._key_lexicon = np.zeros((len(self._keys) + 1, size), np.float32)
        filled = np.nonzero(self._lexicon)
        np.add.at(self._key_lexicon, (self._key_rows[filled[0]], filled[1]), self._lexicon[filled])
        self._fertility = np.maximum(self._lexicon.sum(0), 0.3)
        self._content = np.minimum(self._fertility, 1) * np.where(
            self.traits & (Trait.FUNCTION | Trait.PUNCTUATION), 0.3, 1
        )
        inside = np.roll(self.traits, 1) & Trait.PUNCTUATION == 0
        self._copy_traits = np.array(
            [inside & (self.traits & Trait.CAPITAL != 0), self.traits & Trait.SPACED == 0, 1 / np.sqrt(uses)],
            np.float32,
        )

        # From each place: to the next, to a little further on, and back.
        jump = np.arange(size) - np.arange(size)[:, None]
        jump[-1] = np.arange(size) + 1
        self._moves = np.array(
            [jump == 1, (jump > 1) * 0.7 ** abs(jump - 2), (jump < 0) * 0.6 ** abs(jump + 1)], np.float32
        )
        self._active = np.flatnonzero((near.likeness > _ALIKE) | (near.serves >= 0))
        self._before = np.append(END, near.words)[self._active]
        self._alike = np.flatnonzero(near.likeness > max(_ALIKE, 0.5 * near.likeness.max(initial=0)))
        self._alike_slots = np.append(size - 1, near.slots)[self._alike]
        self._followed: dict[tuple[int, ...], tuple[Array, Array]] = {}
        self._alike_second = near.words.take(self._alike - 2, mode="wrap")
        self._copy_before = np.roll(self.copies, 1), np.roll(self.copies, 2)
        self.has_accelerator = any(without_accelerator(token.text) != token.text for token in self.tokens)
        self._pull = np.exp(8 * (near.likeness - 1))
        self._best_likeness = near.likeness.max(initial=0)
        self.start = State((END,), np.zeros(size, np.float32), np.eye(size, dtype=np.float32)[-1])

    def advance(self, state: State, word: int) -> State:
        number = np.array([word])
        row, key_row = places_in(self._words, number)[0], places_in(self._keys, self.vocabulary.keys(number))[0]
        nearness = (state.focus @ self._moves).sum(0) + state.focus + 0.1
        odds = (self._lexicon[row] + 0.3 * self._key_lexicon[key_row]) * (1.03 - state.covered) * nearness
        shares = odds / (odds.sum() + (0.08 if self.vocabulary.traits(number)[0] & Trait.FUNCTION else 0.01))
        covered = np.minimum(state.covered + 1.15 * shares / self._fertility, 1)
        return State((*state.words, word), covered, shares + state.focus * (1 - shares.sum()))

    def predict(self, state: State, starting: WordsWithPrefix | None = None) -> tuple[Array, Array]:
        """Some next words and their probabilities. What is missing from 1 belongs to other words."""
        words, measures = self.measured(state, starting)
        scores = network.fitted("transpot.assist.completion", "network.json")(measures)
        odds = np.exp(scores - scores.max())
        return words, odds[:-1] / odds.sum()

    def following(self, state: State) -> tuple[Array, Array]:
        """The neighbours' tokens that follow the last word, and how many words before each are the target's."""
        words = state.words[-_LONGEST_MATCH:]
        if words not in self._followed:
            if len(self._followed) > _REMEMBERED:
                self._followed.clear()
            self._followed[words] = self._following(words)
        return self._followed[words]

    def _following(self, words: tuple[int, ...]) -> tuple[Array, Array]:
        found = self._active[self._before == words[-1]]
        lengths, going = np.ones(len(found)), np.arange(len(found))
        for back in range(2, len(words) + 1):
            if not len(going := going[self.near.words.take(found[going] - back, mode="wrap") == words[-back]]):
                break
            lengths[going] += 1
        return found, lengths

    def measured(self, state: State, starting: WordsWithPrefix | None) -> tuple[Array, Array]:
        """The words worth scoring and a row of measures for each, then a row for all other words."""
        left = 1 - state.covered
        moves = state.focus @ self._moves
        leading = np.exp(self._content * left - np.cumsum(self._content * left))
        attention = np.array(
            [left, *(left * moves), left * leading, state.focus * (left + 0.1), state.covered], np.float32
        )
        pointers = self._pointers(state, left, moves.sum(0) + state.focus)
        totals = pointers.sum(1, keepdims=True) + 1e-9

        after_last = self._copy_before[0] == state.words[-1]
        after_two = after_last & (self._copy_before[1] == state.words[-2:][0])
        copying = np.array(
            [after_last, after_two, after_last * (left + moves[0]), *self._copy_traits * left, left],
            np.float32,
        )

        promise = self._lexicon @ (attention[1:6].sum(0) + 0.2 * left) + (pointers / totals)[:5].sum(0)
        np.add.at(promise, self._copy_rows, after_last + 0.05 * left)
        grams = [self.ngrams.after(state.words[-n:]) for n in range(1, LONGEST_CONTEXT + 1)]
        if starting is None:
            chosen = [self._words[top(promise[:-1], _CONSIDERED)], *(some.likeliest for some in grams)]
        else:
            rows = np.flatnonzero(starting.holds(self._words))
            chosen = [self._words[rows[top(promise[rows], _CONSIDERED)]], starting.commonest()]
            for some in grams:
                rows = np.flatnonzero(starting.holds(some.words))
                chosen.append(some.words[rows[top(some.counts[rows], 8)]])
        words = np.unique(np.concatenate(chosen))

        rows, vocabulary = places_in(self._words, words), self.vocabulary
        counts = np.array([some.counts_of(words) for some in grams])
        contexts = np.array([[some.total] for some in grams])
        by_key = attention[:5] @ self._key_lexicon[places_in(self._keys, vocabulary.keys(words))].T
        written = (words[:, None] == np.array(state.words)).sum(1)
        shares = np.concatenate(
            [counts / (contexts + 1), attention @ self._lexicon[rows].T, by_key, pointers[:, rows] / totals]
        )
        own = [
            np.log(shares + 1e-3) / 7 + 1,
            np.log1p(np.concatenate([counts, pointers[:, rows] * 10])) / 5,
            [np.log((vocabulary.counts(words) + 0.3) / len(vocabulary.side.tokens)) / 10 + 1, words == END],
            np.minimum(copying @ self._copying[rows].T, 1.5),
            np.minimum([written, self._copying[rows].sum(1) - written, words == state.words[-1]], 2).clip(-1),
            vocabulary.traits(words) & _FLAGS[:, None] != 0,
        ]
        remaining = self._content[:-1] @ left[:-1]
        setting = [
            *np.log1p(contexts[:, 0]) / 5,
            *np.log1p(10 * totals[:, 0]) / 5,
            np.log1p(remaining),
            remaining / (self._content.sum()),
            self._best_likeness,
            state.focus @ left,
            len(state.words) == 1,
            starting is not None,
            *(vocabulary.traits(np.array(state.words[-1:]))[0] & _FLAGS != 0),
        ]
        block = np.concatenate(own)
        measures = np.zeros((len(words) + 1, len(block) + len(setting) + 1), np.float32)
        measures[:-1, : len(block)], measures[:, len(block) : -1], measures[-1, -1] = block.T, setting, 1
        return words, measures

    def _pointers(self, state: State, left: Array, nearness: Array) -> Array:
        """By row: votes of the neighbours' tokens for being next, weighed in several ways."""
        near, height = self.near, len(self._words) + 1
        found, lengths = self.following(state)
        # A last zero, for tokens that are tied to no place.
        wanted = np.append((self._twins * left).max(1), 0)[near.serves[found]]
        alike = self._pull[found] * 3**lengths
        phrase = near.agreement[found] * (wanted + 0.02) * 2**lengths / 20
        votes = [
            (found, alike),
            (found, phrase),
            (found, phrase * np.append(nearness, 0)[near.serves[found]]),
            (self._alike, self._pull[self._alike] * np.append(state.focus, 0)[self._alike_slots] * 10),
            (
                self._alike,
                self._pull[self._alike] * (self._alike_second == state.words[-2:][0]) * 10,
            ),
            (found, alike * wanted),
            (found, alike * (near.serves[found] < 0)),
        ]
        return np.array([np.bincount(self._rows[tokens], weights, height) for tokens, weights in votes])
