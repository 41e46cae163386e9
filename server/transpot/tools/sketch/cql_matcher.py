"""Finds every way in which a query matches, for all starting places at once.

A *state* is a row: where the match starts, how far it has come, and the place of each label.
"""

from collections.abc import Iterator

import numpy as np

from transpot.base import patterns
from transpot.base.arrays import Array
from transpot.base.patterns import Deadline
from transpot.tools.sketch.cql import LABELS, Group, Logic, Node, Repeat, Test, Word
from transpot.tools.sketch.tagged_words import NO_TAG, TaggedWords

START = 0
END = 1
# The time limit holds for each batch of starting places, so that a large text can be searched.
_BATCH = 500_000
_MOST_STATES = 20_000_000


class Matcher:
    def __init__(self, tagged: TaggedWords) -> None:
        self._tagged = tagged
        self._deadline = Deadline()
        self._is_word = tagged.tags != NO_TAG
        self._masks: dict[Test | Logic, Array] = {}

    def states(self, query: Group) -> Iterator[Array]:
        for first in range(0, len(self._is_word), _BATCH):
            self._deadline = Deadline()
            starts = first + np.flatnonzero(self._is_word[first : first + _BATCH])
            states = np.zeros((len(starts), 2 + LABELS), np.int32)
            states[:, START] = states[:, END] = starts
            states = self._after(query, states)
            yield states[states[:, END] > states[:, START]]

    def stretches(self, query: Group) -> Array:
        """Rows of a first place and the one after the last: the longest match from each start, none inside another."""
        ends = np.zeros(len(self._is_word), np.int32)
        for states in self.states(query):
            np.maximum.at(ends, states[:, START], states[:, END])
        starts = np.flatnonzero(ends > np.append(0, np.maximum.accumulate(ends)[:-1]))
        return np.column_stack([starts, ends[starts]])

    def _after(self, node: Node, states: Array) -> Array:
        self._deadline.left()
        if isinstance(node, Word):
            if node.unless_at is not None:
                return np.asarray(states[~self._mask(node.condition)[states[:, END] + node.unless_at]])
            states = states[self._mask(node.condition)[states[:, END]]]
            if node.label:
                states[:, END + node.label] = states[:, END]
            states[:, END] += 1
            return states
        reached = [states[:0]]
        if isinstance(node, Repeat):
            for count in range(node.most + 1):
                if count >= node.least:
                    reached.append(states)
                if count == node.most or not len(states) or sum(map(len, reached)) > _MOST_STATES:
                    break
                later = self._after(node.part, states)
                # Past its least count, a repetition that takes no word adds nothing.
                states = later if count < node.least else later[later[:, END] - later[:, START] > count]
        else:
            for sequence in node.choices:
                along = states
                for part in sequence:
                    along = self._after(part, along)
                reached.append(along)
        if sum(map(len, reached)) > _MOST_STATES:
            raise patterns.too_slow()
        return np.concatenate(reached)

    def _mask(self, condition: Test | Logic) -> Array:
        """By place."""
        if condition not in self._masks:
            self._masks[condition] = self._holds(condition) & self._is_word
        return self._masks[condition]

    def _holds(self, condition: Test | Logic) -> Array:
        if isinstance(condition, Test):
            names = self._tagged.names[condition.attribute]
            match = condition.pattern.fullmatch
            try:
                fitting = np.array([bool(match(name, timeout=self._deadline.left())) for name in names])
            except (TimeoutError, MemoryError):
                raise patterns.too_slow() from None
            return np.asarray(fitting[self._tagged.values(condition.attribute)])
        parts = [self._holds(part) for part in condition.parts] or [self._is_word]
        return np.asarray(np.any(parts, 0) if condition.sign == "|" else np.all(parts, 0) ^ (condition.sign == "!"))
