"""The text that heads a line."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from transpot.base.arrays import Array
from transpot.index.usage import SideUsage
from transpot.spotting.lines import query_form
from transpot.spotting.lines.compound_spots import without_parts
from transpot.spotting.lines.words import words_at
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import Spots
from transpot.spotting.tally import Tally
from transpot.spotting.wordings import Wording, natural_forms
from transpot.text.analyzer import Trait
from transpot.text.function_words import determiners
from transpot.text.morphology.analysis import Word
from transpot.text.morphology.grammars import Head, grammar_of
from transpot.text.morphology.headwords import Headwords, Wanted
from transpot.text.morphology.patterns import ends_with
from transpot.text.tokens import APOSTROPHES

# Only this many of a line's wordings have a say in its heading.
_WORDINGS = 8
# What a wording's votes are multiplied by: where it stands alone as a label does, where it needs no change,
# where it is cut out of a compound, and where it has a function word that the query has no need of.
_LABEL = 4
_UNCHANGED = 1.5
_FROM_A_COMPOUND = 0.2
_WORDY = 0.5
_COPIED = 0.2
# For a plural query, where it is a plural; for a verb, where it is a form of a verb.
_FITTING = 5
# A line keeps the form of its text if it has so many exact occurrences, and none is in the dictionary's form.
_ALWAYS = 3


class Headings:
    def __init__(self, tally: Tally, losses: Mapping[int, tuple[int, int]]) -> None:
        """`losses` goes by occurrence: how many parts of a compound its spot loses at each end."""
        memory = tally.search.memory
        self._tally = tally
        self._losses = losses
        self._headwords = Headwords(memory.target.language, SideUsage.of(memory.main.target, memory.target))
        self._grammar = grammar_of(memory.target.language)
        self._determiners = determiners(memory.target.language)
        self._has_determiner = any(reading.traits & Trait.DETERMINER for reading in tally.search.query)
        self._wanted = query_form.wanted(tally.search)
        self._query_words = {reading.word for reading in tally.search.query}
        self._has_grammar = any(reading.traits & Trait.FUNCTION for reading in tally.search.query)

    def of(self, members: Array) -> str:
        tally = self._tally
        weights: dict[tuple[str, bool], float] = defaultdict(float)
        models: dict[tuple[str, bool], int] = {}
        votes = tally.wording_votes[members].tolist()
        for member, is_label, vote in zip(members.tolist(), self._is_label[members].tolist(), votes, strict=True):
            key = tally.texts[member], is_label
            weights[key] += vote
            models.setdefault(key, member)
        headings: dict[Wording, float] = defaultdict(float)
        written: dict[Wording, float] = defaultdict(float)
        for key in sorted(weights, key=weights.__getitem__, reverse=True)[:_WORDINGS]:
            wording = tally.wording(models[key])
            text, merit = self._heading(models[key], is_label=key[1])
            headings[wording._replace(text=text)] += weights[key] * merit
            if models[key] not in self._losses:
                written[wording] += weights[key]
        heading = self._first(headings)
        return self._first(written) if written and self._is_never_so(heading, members) else heading

    def _first(self, votes: Mapping[Wording, float]) -> str:
        search = self._tally.search
        return natural_forms(votes, search.query, search.memory.target)[0]

    def _heading(self, member: int, is_label: bool) -> tuple[str, float]:
        """What one spot would be headed by, and how well it serves."""
        words = words_at(*self._tally.core(member))
        merit = 1.0
        if member in self._losses:
            words = list(without_parts(words, *self._losses[member])) or words
            merit = _FROM_A_COMPOUND
        elif is_label and not self._is_copy(words):
            return self._tally.texts[member], _LABEL
        if len(words) > 1 and words[0].is_grammar and words[0].text[-1] in APOSTROPHES and not self._has_grammar:
            words = words[1:]
        if (words[0].is_grammar or words[-1].is_grammar) and not self._has_grammar:
            merit *= _WORDY
        if self._grammar.head is Head.LAST and not self._has_determiner:
            inner = [word for word in words[1:-1] if word.text.lower() not in self._determiners]
            words = [words[0], *inner, words[-1]] if len(words) > 2 else words
        written = "".join(word.lead + word.text for word in words)
        is_copy = self._is_copy(words)
        # With no cases, a phrase that translates the query itself has the form that the translator wanted for it.
        is_settled = len(words) > 1 and not self._grammar.has_cases and self._tally.is_exact[member]
        text = written if is_copy or is_settled else self._headwords.of(words, self._wanted)
        if is_copy:
            merit *= _COPIED
        if self._fits(words):
            merit *= _FITTING
        return text, merit * _UNCHANGED if text == written else merit

    def _is_copy(self, words: list[Word]) -> bool:
        return all(word.text.casefold() in self._query_words for word in words)

    def _fits(self, words: list[Word]) -> bool:
        if self._wanted is Wanted.PLURAL:
            return self._headwords.is_plural(words)
        if self._wanted is Wanted.PARTICIPLE:
            return ends_with(self._grammar.passive, words[-1].analysis.base) or ends_with(
                self._grammar.passive, words[-1].text
            )
        return False

    def _is_never_so(self, heading: str, members: Array) -> bool:
        """As with a noun that is plural where the query is not: données for "data"."""
        tally = self._tally
        exact = [tally.texts[member].casefold() for member in members[tally.is_exact[members]].tolist()]
        # Where a plural is spelled like a case of the singular, it takes more to tell.
        least = _ALWAYS * (7 if self._grammar.head is Head.AFTER_ADJECTIVES else 1)
        is_used = exact.count(heading.casefold()) > len(exact) / 10
        if len(exact) < least or self._wanted is not Wanted.SINGULAR or is_used:
            return False
        commonest = max(set(exact), key=exact.count)
        model = next(member for member in members.tolist() if tally.texts[member].casefold() == commonest)
        return self._headwords.is_plural(words_at(*tally.core(model))) and exact.count(commonest) > len(exact) * 0.7

    @cached_property
    def _is_label(self) -> Array:
        return np.concatenate([_stands_alone(spots.occurrences, spots) for spots in self._tally.spotted.spots])


def _stands_alone(occurrences: Occurrences, spots: Spots) -> Array:
    """By occurrence: whether punctuation or a segment's ends part both the query and its spot from all other words."""
    source, target = occurrences.shard.source, occurrences.shard.target
    if not len(spots.positions):
        return np.zeros(len(occurrences), bool)
    first = spots.positions.take(spots.bounds[:-1], mode="clip")
    last = spots.positions.take(spots.bounds[1:] - 1, mode="clip")
    around = (
        source.form_traits[source.tokens[occurrences.first - 1]] & source.form_traits[source.tokens[occurrences.last]]
    )
    around &= target.form_traits[target.tokens[first - 1]] & target.form_traits[target.tokens[last + 1]]
    is_capital = target.form_traits[target.tokens[first]] & Trait.CAPITAL != 0
    is_whole = (target.tokens[first - 1] == 0) & (target.tokens[last + 1] == 0)
    # A capital inside a sentence cites a label, as in "Choose Edit - Delete", unless the word always has one.
    is_cited = target.form_traits[target.tokens[first]] & Trait.COMMON != 0
    is_cited &= target.form_traits[target.tokens[first - 1]] & Trait.PUNCTUATION == 0
    is_cited &= source.form_traits[source.tokens[occurrences.first]] & Trait.CAPITAL != 0
    result: Array = occurrences.exact & ((around & Trait.PUNCTUATION != 0) & (is_capital | is_whole) | is_cited)
    return result
