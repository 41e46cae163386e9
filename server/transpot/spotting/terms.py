"""Chooses the term at a place in a text: the longest phrase there that the memory treats as a unit."""

import itertools
from collections.abc import Sequence
from functools import cache

from transpot.index.memory import Memory
from transpot.results import Span
from transpot.text.analyzer import Reading, Trait

_MOST_WORDS = 5
# Text further than this from the place is not read.
_REACH = 150
# At each joint of a unit, one of its two pieces goes on as the unit at least this often.
_COHESION = 0.1
# The same for a joint beside a function word, since those follow anything.
_GRAMMAR_COHESION = 0.25
# A function word is a unit's edge only if the rest of the unit has it this often.
_EDGE_COHESION = 0.65
# A unit occurs this many times more often than its pieces would meet by chance.
_SURPRISE = 8
_LEAST_COORDINATED = 5


def term_at(memory: Memory, text: str, offset: int) -> tuple[Span, Span] | None:
    """The term, and the word at the offset. None where there is no word."""
    origin = max(0, offset - _REACH)
    tokens = memory.source.tokens(text[origin : offset + _REACH])
    readings = [memory.source.read(token.form) for token in tokens]
    touched = [
        n
        for n, token in enumerate(tokens)
        if token.start <= offset - origin <= token.end and not readings[n].traits & Trait.PUNCTUATION
    ]
    if not touched:
        return None
    units = TermChooser(memory, readings)
    starts = units.starts
    word = max(n for n, start in enumerate(starts) if start <= touched[-1])
    first, last = units.longest_around(word)

    def span(first: int, last: int) -> Span:
        return origin + tokens[starts[first]].start, origin + tokens[starts[last] - 1].end

    return span(first, last), span(word, word + 1)


class TermChooser:
    """Judges the phrases of one text. Word n has the tokens from `starts[n]` up to `starts[n + 1]`."""

    def __init__(self, memory: Memory, readings: Sequence[Reading]) -> None:
        self._size = memory.size()
        # A word of a script without spaces has several tokens.
        self.starts = starts = [n for n, r in enumerate(readings) if not r.traits & Trait.GLUED] + [len(readings)]
        keys = [reading.key for reading in readings]
        self.traits = [
            readings[start].traits & ~(Trait.GRAMMAR * (end - start > 1)) for start, end in itertools.pairwise(starts)
        ]
        words = {start: word for word, start in enumerate(starts)}
        self._listed = [(words[hit.first], words[hit.last]) for hit in memory.glossary.hits(readings)]
        self._counts = cache(lambda n: memory.counts(keys[starts[n] : starts[min(n + _MOST_WORDS, len(starts) - 1)]]))

    def longest_around(self, word: int) -> tuple[int, int]:
        """The first word of the unit, and the word after its last."""
        phrases = [
            (first, last)
            for first in range(max(0, word - _MOST_WORDS + 1), word + 1)
            for last in range(max(word + 1, first + 2), min(first + _MOST_WORDS, len(self.traits)) + 1)
            if self.is_unit(first, last)
        ]
        unit = max(phrases, key=lambda p: (p[1] - p[0], self.count(*p)), default=(word, word + 1))
        # A glossary's phrase is a term, whatever the memory makes of it.
        return next(((first, last) for first, last in self._listed if first <= word < last > first + 1), unit)

    def count(self, first: int, last: int) -> int:
        return int(self._counts(first)[self.starts[last] - self.starts[first] - 1])

    def is_unit(self, first: int, last: int) -> bool:
        traits = self.traits[first:last]
        grammar = [bool(trait & Trait.FUNCTION) for trait in traits]
        if all(grammar) or any(trait & (Trait.PUNCTUATION | Trait.LITERAL) for trait in traits):
            return False
        if any(trait & Trait.FUNCTION and not trait & Trait.PREPOSITION for trait in (traits[0], traits[-1])):
            return False
        # A conjunction or an auxiliary makes a clause, but for a pair of words such as "terms and conditions".
        clause = any(trait & Trait.FUNCTION and not trait & (Trait.PREPOSITION | Trait.DETERMINER) for trait in traits)
        if clause and (grammar != [False, True, False] or self.count(first, last) < _LEAST_COORDINATED):
            return False
        # Any phrase of a sentence that the memory holds occurs once, and a longer one needs more proof.
        count = self.count(first, last)
        if count < last - first + (grammar[0] or grammar[-1]) - (last - first > 3):
            return False
        for joint in range(first + 1, last):
            left, right = self.count(first, joint), self.count(joint, last)
            if joint == first + 1 and grammar[0]:
                holds = count >= _EDGE_COHESION * right
            elif joint == last - 1 and grammar[-1]:
                holds = count >= _EDGE_COHESION * left
            else:
                share = _GRAMMAR_COHESION if any(grammar[joint - first - 1 : joint - first + 1]) else _COHESION
                holds = count >= share * min(left, right) and count * self._size >= _SURPRISE * left * right
            if not holds:
                return False
        return True
