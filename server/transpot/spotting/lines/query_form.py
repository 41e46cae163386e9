"""What form of its translation a query asks for, and which occurrences are in that form."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.side import Side
from transpot.index.usage import SideUsage
from transpot.spotting.lines.words import words_at
from transpot.spotting.method import Search
from transpot.spotting.occurrences import Occurrences
from transpot.text.analyzer import Trait
from transpot.text.morphology.analysis import Wanted
from transpot.text.morphology.grammars import grammar_of
from transpot.text.morphology.headwords import Headwords
from transpot.text.morphology.word_ends import ends_with

# A word is taken for a verb if an article follows this share of its uses, and more of them than follow one.
_VERB_SHARE = 0.15
# It is taken for a noun if this share of its uses stand between an article and a phrase's end.
_NOUN_SHARE = 0.15


def wanted(search: Search) -> Wanted:
    memory = search.memory
    occurrences = max(search.by_shard, key=lambda occurrences: np.count_nonzero(occurrences.exact))
    side = occurrences.shard.source
    rows = np.flatnonzero(occurrences.exact)
    if not len(rows):
        return Wanted.PLURAL if _is_an_unseen_plural(search, occurrences) else Wanted.SINGULAR
    words = words_at(side, occurrences.asked(rows[0]))
    if not words:
        return Wanted.SINGULAR
    if Headwords(memory.source.language, SideUsage.of(memory.main.source, memory.source)).is_plural(words):
        return Wanted.PLURAL
    analysis = words[0].analysis
    if len(words) == 1 and analysis.infinitive:
        if analysis.infinitive == analysis.bare:
            return Wanted.INFINITIVE
        is_passive = ends_with(grammar_of(memory.source.language).passive, analysis.base)
        return Wanted.PARTICIPLE if is_passive else Wanted.SINGULAR
    before = side.has(occurrences.first[rows] - 1, Trait.DETERMINER)
    after = side.has(occurrences.last[rows], Trait.DETERMINER)
    if len(words) == 1 and after.mean() > max(before.mean(), _VERB_SHARE):
        return Wanted.INFINITIVE
    is_closed = side.has(occurrences.last[rows], Trait.NO_CONTENT)
    return Wanted.NOUN if np.mean(before & is_closed) >= _NOUN_SHARE else Wanted.SINGULAR


def is_akin(occurrences: Occurrences, search: Search) -> Array:
    """By occurrence: whether it is the query but for number and case. "meaning" is not akin to "mean"."""
    side = occurrences.shard.source
    if occurrences.exact.all() or side.analyses is None:
        return occurrences.exact
    akin = np.ones(len(occurrences), bool)
    for depth, reading in enumerate(search.query):
        word = side.words.find(reading.word)
        if word < 0 or reading.traits & Trait.CHARACTER:
            return occurrences.exact
        forms, places = np.unique(side.tokens[occurrences.first + depth], return_inverse=True)
        bases = [_base(side, form) for form in forms.tolist()]
        akin &= (np.array(bases) == _base(side, side.word_form[word]))[places]
    return akin | occurrences.exact


def _base(side: Side, form: int) -> str:
    analysis = side.analysis(form)
    return analysis.base.casefold() if analysis else side.words[side.form_word[form]]


def _is_an_unseen_plural(search: Search, occurrences: Occurrences) -> bool:
    side = occurrences.shard.source
    word = search.query[-1].word
    is_longer = len(word) > side.form_length[side.tokens[occurrences.last[0] - 1]]
    return bool(is_longer) and ends_with(grammar_of(search.memory.source.language).plural, word)
