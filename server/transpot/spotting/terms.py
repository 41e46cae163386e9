"""Chooses the terms of a text: the longest phrases that the memory treats as units."""

import itertools
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.index.usage import SideUsage
from transpot.results import Span
from transpot.text.analyzer import Reading, Trait
from transpot.text.function_words import clause_words, noun_links
from transpot.text.morphology import korean
from transpot.text.morphology.grammars import Head, grammar_of
from transpot.text.morphology.word_ends import ends_with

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

_SAMPLE = 60
# A noun phrase follows an article in this share of its uses, and a verb has one after it in this share.
_NOUN_SHARE = 0.15
_VERB_SHARE = 0.1
# A whole phrase has no content word after it in this share of its uses.
_CLOSED_SHARE = 0.2
# An idiom follows this many different words. A message that a program repeats follows none, or always the same.
_IDIOM_SETTINGS = 3


@dataclass(frozen=True)
class TermSpans:
    term: Span
    # The one word of the term that was pointed at.
    word: Span


@dataclass(frozen=True)
class Term:
    """Some tokens of a source."""

    first: int
    last: int
    text: str


def term_at(memory: Memory, text: str, offset: int) -> TermSpans | None:
    """None where there is no word."""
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
    chooser = TermChooser(memory, readings)
    starts = chooser.starts
    word = max(n for n, start in enumerate(starts) if start <= touched[-1])

    def span(first: int, last: int) -> Span:
        return origin + tokens[starts[first]].start, origin + tokens[starts[last] - 1].end

    term = span(*chooser.term_around(word))
    return TermSpans(_without_particles(memory, text, term), _without_particles(memory, text, span(word, word + 1)))


def _without_particles(memory: Memory, text: str, span: Span) -> Span:
    if memory.source.language != "ko":
        return span
    word = text[slice(*span)].split()[-1]
    root = korean.root(word, SideUsage.of(memory.main.source, memory.source))
    return span[0], span[1] - len(word) + len(root)


def terms_of(memory: Memory, source: str, most_tokens: int) -> list[Term]:
    """The source's units and its content words, in order. Words inside units come last."""
    tokens = memory.source.tokens(source)[:most_tokens]
    chooser = TermChooser(memory, [memory.source.read(token.form) for token in tokens])
    starts = chooser.starts
    units = set()
    words = set()
    for word, traits in enumerate(chooser.traits):
        if not traits & (Trait.FUNCTION | Trait.PUNCTUATION | Trait.LITERAL):
            first, last = chooser.longest_around(word)
            units.add((starts[first], starts[last]))
            words.add((starts[word], starts[word + 1]))
    stretches = [*sorted(units), *sorted(words - units)]
    return [Term(first, last, source[tokens[first].start : tokens[last - 1].end]) for first, last in stretches]


class TermChooser:
    """Judges the phrases of one text. Word n has the tokens from `starts[n]` up to `starts[n + 1]`.

    A phrase is given as its first word, and the word after its last.
    """

    def __init__(self, memory: Memory, readings: Sequence[Reading]) -> None:
        self._memory = memory
        self._readings = readings
        self._memory_size = memory.size()
        self._keys = [reading.key for reading in readings]
        self.starts = [n for n, reading in enumerate(readings) if not reading.traits & Trait.GLUED] + [len(readings)]
        self.traits = []
        for start, end in itertools.pairwise(self.starts):
            # A word of several characters is no function word, though its first character alone may be.
            traits = readings[start].traits
            self.traits.append(traits & ~Trait.GRAMMAR if end - start > 1 else traits)
        word_at = {start: word for word, start in enumerate(self.starts)}
        # A Korean term may end before its word's particles.
        hits = memory.glossary.hits(readings)
        self._glossary_terms = [(word_at[hit.first], bisect_left(self.starts, hit.last)) for hit in hits]
        self._counts_from = cache(self._count_from)

    def longest_around(self, word: int) -> tuple[int, int]:
        """The longest unit, be it a term or any phrase that recurs."""
        return self._glossary_term(word) or next(iter(self._units(word)), (word, word + 1))

    def term_around(self, word: int) -> tuple[int, int]:
        """The longest unit that a glossary could hold."""
        terms = (unit for unit in self._units(word) if self._is_a_term(*unit))
        return self._glossary_term(word) or next(terms, (word, word + 1))

    def _glossary_term(self, word: int) -> tuple[int, int] | None:
        """A glossary's phrase is a term, whatever the memory makes of it."""
        phrases = ((first, last) for first, last in self._glossary_terms if first <= word < last and last - first > 1)
        return next(phrases, None)

    def _units(self, word: int) -> list[tuple[int, int]]:
        """Longest first, then the most frequent."""
        units = [
            (first, last)
            for first in range(max(0, word - _MOST_WORDS + 1), word + 1)
            for last in range(max(word + 1, first + 2), min(first + _MOST_WORDS, len(self.traits)) + 1)
            if self._has_a_terms_shape(first, last) and self._holds_together(first, last)
        ]
        return sorted(units, key=lambda unit: (unit[0] - unit[1], -self._count(*unit)))

    def _is_a_term(self, first: int, last: int) -> bool:
        words = [self._readings[start:end] for start, end in itertools.pairwise(self.starts[first : last + 1])]
        return _is_used_as_a_term(self._memory, words, self.traits[first:last])

    def _count(self, first: int, last: int) -> int:
        """How often the memory has a phrase."""
        return self._counts_from(first)[self.starts[last] - self.starts[first] - 1]

    def _count_from(self, word: int) -> list[int]:
        last = min(word + _MOST_WORDS, len(self.traits))
        return self._memory.counts(self._keys[self.starts[word] : self.starts[last]])

    def _has_a_terms_shape(self, first: int, last: int) -> bool:
        traits = self.traits[first:last]
        is_grammar = [bool(trait & Trait.FUNCTION) for trait in traits]
        if all(is_grammar) or any(trait & (Trait.PUNCTUATION | Trait.LITERAL) for trait in traits):
            return False
        if any(trait & Trait.FUNCTION and not trait & Trait.PREPOSITION for trait in (traits[0], traits[-1])):
            return False
        # A conjunction or an auxiliary makes a clause, but for a pair of words such as "terms and conditions".
        if any(trait & Trait.FUNCTION and not trait & (Trait.PREPOSITION | Trait.DETERMINER) for trait in traits):
            return is_grammar == [False, True, False] and self._count(first, last) >= _LEAST_COORDINATED
        return True

    def _holds_together(self, first: int, last: int) -> bool:
        is_grammar = [bool(trait & Trait.FUNCTION) for trait in self.traits[first:last]]
        count = self._count(first, last)
        # Any phrase of a sentence that the memory holds occurs once, and a longer one needs more proof.
        length = last - first
        least = length if length <= 3 else length - 1
        if is_grammar[0] or is_grammar[-1]:
            least += 1
        if count < least:
            return False
        for joint in range(1, length):
            left = self._count(first, first + joint)
            right = self._count(first + joint, last)
            if joint == 1 and is_grammar[0]:
                holds = count >= _EDGE_COHESION * right
            elif joint == length - 1 and is_grammar[-1]:
                holds = count >= _EDGE_COHESION * left
            else:
                share = _GRAMMAR_COHESION if is_grammar[joint - 1] or is_grammar[joint] else _COHESION
                holds = count >= share * min(left, right) and count * self._memory_size >= _SURPRISE * left * right
            if not holds:
                return False
        return True


@dataclass(frozen=True)
class _Uses:
    """Shares of a phrase's occurrences, and a count."""

    after_a_determiner: float
    before_a_determiner: float
    closed: float
    settings: int

    def is_noun(self) -> bool:
        return self.after_a_determiner >= _NOUN_SHARE

    def is_verb(self) -> bool:
        return self.before_a_determiner >= max(_VERB_SHARE, self.after_a_determiner)


def _is_used_as_a_term(memory: Memory, words: Sequence[Sequence[Reading]], traits: Sequence[int]) -> bool:
    """Tells a term from a stretch that merely recurs, such as "Switch to workspace", by what stands around its uses.

    The memory must have the phrase. Each word comes as its tokens, with its traits.
    """
    language = memory.source.language
    if any(word[0].word in clause_words(language) for word in words) or _is_a_participle(memory, words[-1]):
        return False
    uses = _uses(memory, [reading for word in words for reading in word])
    if grammar_of(language).head is Head.LAST and uses.closed < _CLOSED_SHARE and not traits[-1] & Trait.FUNCTION:
        return False
    grammar = [word[0].word for word, trait in zip(words, traits, strict=True) if trait & Trait.FUNCTION]
    if traits[0] & traits[-1] & Trait.PREPOSITION:
        # A noun that serves as a preposition: "in the event of".
        return len(words) - len(grammar) == 1
    if traits[-1] & Trait.FUNCTION:
        # A verb with its particle.
        return len(words) == 2 and not _uses(memory, words[0]).is_noun() and uses.settings >= 2
    is_noun_phrase = not traits[0] & Trait.FUNCTION and (not grammar or grammar[0] in noun_links(language))
    if not is_noun_phrase:
        has_an_object = traits[1] & Trait.DETERMINER and not traits[0] & Trait.FUNCTION
        return len(words) <= 3 and not has_an_object and uses.settings >= _IDIOM_SETTINGS
    # "the visibility of this window" describes a thing, where "state of the art" names one.
    if any(trait & Trait.DETERMINER and not trait & Trait.PREPOSITION for trait in traits):
        return uses.settings >= _IDIOM_SETTINGS
    content = [word for word, trait in zip(words, traits, strict=True) if not trait & Trait.FUNCTION]
    # After an article, a verb can only be a modifier: "the print range".
    return uses.is_noun() or not any(_uses(memory, word).is_verb() for word in content[:-1])


def _is_a_participle(memory: Memory, word: Sequence[Reading]) -> bool:
    """In a language whose terms end with their noun, one there makes a clause: "error occurred"."""
    side = memory.main.source
    grammar = grammar_of(memory.source.language)
    number = side.words.find(word[0].word)
    if grammar.head is not Head.LAST or number < 0:
        return False
    analysis = side.analysis(side.word_form[number])
    return bool(analysis and analysis.infinitive and ends_with(grammar.passive, analysis.base))


def _uses(memory: Memory, phrase: Sequence[Reading]) -> _Uses:
    """In the main shard, and as it is written if it is there so."""
    side = memory.main.source
    positions = side.sample(side.find(phrase), _SAMPLE)
    is_exact = side.are_exact(positions, phrase[:1])
    positions = positions[is_exact] if is_exact.any() else positions
    if not len(positions):
        return _Uses(0, 0, 1, 0)
    before = side.tokens[positions - 1]
    after = side.tokens[positions + len(phrase)]

    def share(forms: Array, trait: int) -> float:
        return np.count_nonzero(side.form_traits[forms] & trait) / len(forms)

    words_before = side.form_key[before[side.form_traits[before] & Trait.PUNCTUATION == 0]]
    closed = share(after, Trait.NO_CONTENT | Trait.LITERAL)
    return _Uses(
        share(before, Trait.DETERMINER), share(after, Trait.DETERMINER), closed, len(set(words_before.tolist()))
    )
