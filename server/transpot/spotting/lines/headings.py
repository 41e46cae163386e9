"""The text that heads a line: each of its wordings is put in the dictionary's form, and the weightiest wins."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from transpot.base.arrays import Array
from transpot.index.usage import SideUsage
from transpot.spotting import merging
from transpot.spotting.lines import query_form
from transpot.spotting.lines.compound_spots import without_parts
from transpot.spotting.lines.words import words_at
from transpot.spotting.spots import Spots
from transpot.spotting.tally import Tally, Wording
from transpot.text.analyzer import Trait
from transpot.text.function_words import determiners
from transpot.text.morphology.analysis import Wanted, Word
from transpot.text.morphology.grammars import Head, grammar_of
from transpot.text.morphology.headwords import Headwords
from transpot.text.morphology.word_ends import ends_with
from transpot.text.tokens import APOSTROPHES

# Only this many of a line's wordings have a say in its heading.
_WORDINGS = 6
# Unless a plural or a participle is sought, they need this share of the first one's votes.
_RIVAL_SHARE = 0.15
_PLAIN = (Wanted.SINGULAR, Wanted.NOUN, Wanted.INFINITIVE)
# What a wording's votes are multiplied by, where it:
_LABEL = 4  # stands alone, as the label of a button does
_FITTING = 5  # is a plural or a participle, as the query is
_UNCHANGED = 1.5  # is in the dictionary's form as it stands
_WORDY = 0.5  # has a function word at its edge, and the query has none
_FROM_A_COMPOUND = 0.2
_COPIED = 0.2
# A line keeps the plural of its text if it has so many exact occurrences, and this share of them are that plural.
_ALWAYS = 3
_ALWAYS_SHARE = 0.7
_SELDOM_SHARE = 0.1
# It takes more where a plural is spelled like a case of the singular.
_ALWAYS_IF_AMBIGUOUS = 20


class Headings:
    def __init__(self, tally: Tally, losses: Mapping[int, tuple[int, int]]) -> None:
        """`losses` goes by occurrence: how many parts of a compound its spot loses at each end."""
        search = tally.search
        language = search.memory.target.language
        self._tally = tally
        self._losses = losses
        self._grammar = grammar_of(language)
        self._determiners = determiners(language)
        self._headwords = Headwords(language, SideUsage.of(search.memory.main.target, search.memory.target))
        self._query_words = {reading.word for reading in search.query}
        self._query_traits = int(np.bitwise_or.reduce([reading.traits for reading in search.query]))
        # What translates "has been" is wanted as it stands.
        self._asks_for_grammar = merging.is_grammar(search.query)

    @cached_property
    def _wanted(self) -> Wanted:
        return query_form.wanted(self._tally.search)

    @cached_property
    def _is_label(self) -> Array:
        return np.concatenate([_stands_alone(spots) for spots in self._tally.spotted.spots])

    def of(self, members: Array) -> str:
        tally = self._tally
        if self._asks_for_grammar:
            return self._first(tally.wordings(members))
        models = sorted(tally.models(members, self._is_label), key=lambda model: -model[1])[:_WORDINGS]
        if self._wanted is Wanted.INFINITIVE and len(models) > 1:
            # A dictionary may know a verb's most frequent form only as a noun, as with French "lève".
            models = [model for model in models if self._is_label[model[0]] or self._is_a_verb(model[0])] or models
        least = models[0][1] * (_RIVAL_SHARE if self._wanted in _PLAIN else 0)
        headings: dict[Wording, float] = defaultdict(float)
        for member, votes in models:
            if votes >= least or self._is_label[member]:
                wording, merit = self._proposal(member)
                headings[wording] += votes * merit
        heading = self._first(headings)
        weightiest, _ = models[0]
        if self._keeps_its_plural(heading, weightiest, members):
            return self._first({tally.wording(weightiest): 1})
        return heading

    def _is_a_verb(self, member: int) -> bool:
        return bool(self._words(member)[0].analysis.infinitive)

    def _first(self, votes: Mapping[Wording, float]) -> str:
        return self._tally.natural_forms(votes)[0]

    def _proposal(self, member: int) -> tuple[Wording, float]:
        """What one spot would be headed by, and how well that serves."""
        wording = self._tally.wording(member)
        words = self._words(member)
        written = "".join(word.lead + word.text for word in words).lstrip()
        is_label = bool(self._is_label[member]) and member not in self._losses
        is_copy = all(word.text.casefold() in self._query_words for word in words)
        # A command is labelled with an infinitive in some languages, and with an imperative in others.
        is_command = is_label and bool(words[0].analysis.infinitive)
        # With no cases, a phrase that translates the query itself has the form that the translator wanted for it.
        is_settled = len(words) > 1 and not self._grammar.has_cases and self._tally.is_exact[member]
        text = written if is_copy or is_command or is_settled else self._headwords.of(words, self._wanted).lstrip()

        is_wordy = (words[0].is_grammar or words[-1].is_grammar) and not self._query_traits & Trait.FUNCTION
        factors = (
            (_LABEL, is_label and not is_copy),
            (_FITTING, self._fits(words)),
            (_UNCHANGED, text == written),
            (_WORDY, is_wordy),
            (_FROM_A_COMPOUND, member in self._losses),
            (_COPIED, is_copy),
        )
        merit = math.prod(factor for factor, applies in factors if applies)
        if member in self._losses:
            # What the index knows of a compound's capital says nothing of its part's.
            return Wording(text, wording.traits & ~Trait.COMMON, wording.initial), merit
        return Wording(text, wording.traits, wording.initial or is_label), merit

    def _words(self, member: int) -> list[Word]:
        """Of a spot, without what only its sentence needs."""
        words = words_at(*self._tally.core(member))
        if member in self._losses:
            words = list(without_parts(words, *self._losses[member])) or words
        is_elided = len(words) > 1 and words[0].is_grammar and words[0].text[-1] in APOSTROPHES
        if is_elided and not self._query_traits & Trait.FUNCTION:
            words = words[1:]
        if len(words) > 2 and self._grammar.head is Head.LAST and not self._query_traits & Trait.DETERMINER:
            words[1:-1] = [word for n, word in enumerate(words[1:-1], 1) if not self._is_idle_article(words, n)]
        return words

    def _is_idle_article(self, words: Sequence[Word], place: int) -> bool:
        """As in "yeni bir satır" and "Datum und die Uhrzeit". One that follows a noun or a preposition is needed."""
        text = words[place].text.lower()
        return text == "bir" or (text in self._determiners and words[place - 1].text in ("und", "oder", "and", "or"))

    def _fits(self, words: list[Word]) -> bool:
        if self._wanted is Wanted.PLURAL:
            return self._headwords.is_plural(words)
        spellings = (words[-1].analysis.base, words[-1].text)
        return self._wanted is Wanted.PARTICIPLE and any(ends_with(self._grammar.passive, one) for one in spellings)

    def _keeps_its_plural(self, heading: str, weightiest: int, members: Array) -> bool:
        """Whether a plural nearly always translates the singular query: données for "data"."""
        tally = self._tally
        least = _ALWAYS_IF_AMBIGUOUS if self._grammar.head is Head.AFTER_ADJECTIVES else _ALWAYS
        is_changed = heading.casefold() != tally.texts[weightiest].casefold()
        if not is_changed or self._wanted not in (Wanted.SINGULAR, Wanted.NOUN) or weightiest in self._losses:
            return False
        counts = Counter(tally.texts[member].casefold() for member in members[tally.is_exact[members]].tolist())
        total = counts.total()
        is_usual = counts[tally.texts[weightiest].casefold()] > _ALWAYS_SHARE * total
        if total < least or not is_usual or counts[heading.casefold()] > _SELDOM_SHARE * total:
            return False
        return self._headwords.is_plural(words_at(*tally.core(weightiest)))


def _stands_alone(spots: Spots) -> Array:
    """By occurrence: whether the query and its spot are a whole segment, or are cited in one as a label."""
    occurrences = spots.occurrences
    source, target = occurrences.shard.source, occurrences.shard.target
    if not len(spots.positions):
        return np.zeros(len(occurrences), bool)
    first = spots.positions.take(spots.bounds[:-1], mode="clip")
    last = spots.positions.take(spots.bounds[1:] - 1, mode="clip")
    before = target.tokens[first - 1]
    after = target.tokens[last + 1]
    opening = target.form_traits[target.tokens[first]]
    around = target.form_traits[before] & target.form_traits[after]
    around &= source.form_traits[source.tokens[occurrences.first - 1]]
    around &= source.form_traits[source.tokens[occurrences.last]]
    is_set_off = (around & Trait.PUNCTUATION != 0) & ((opening & Trait.CAPITAL != 0) | ((before | after) == 0))
    # Inside a sentence, a capital that the word seldom has cites it too: "Choose Delete".
    is_cited = (opening & Trait.COMMON != 0) & (target.form_traits[before] & Trait.PUNCTUATION == 0)
    is_cited &= source.has(occurrences.first, Trait.CAPITAL)
    result: Array = occurrences.exact & (is_set_off | is_cited)
    return result
