"""How a predicted word is written: the space before it, and its capitals."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from transpot.assist.completion.source_model import SourceModel, State
from transpot.assist.completion.vocabulary import Vocabulary
from transpot.base.arrays import places_in, top
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait
from transpot.text.folding import with_case_of, without_accelerator
from transpot.text.tokens import GLUE, without_lead

_VOTERS = 3
# With fewer votes than this for any lead, the two words' habits have a vote too.
_SURE_LEAD = 2
_LONGEST_RUN = 4


class _Vote(NamedTuple):
    form: str
    for_lead: float
    for_text: float


def spelled(memory: Memory, model: SourceModel, state: State, word: int) -> tuple[str, str]:
    """The lead and the text of the next word, by a vote of the places where it followed the same words."""
    leads: dict[str, float] = defaultdict(float)
    texts: dict[str, float] = defaultdict(float)
    for vote in (*_votes_of_the_memory(memory, model, state, word), *_votes_of_the_source(model, state, word)):
        text = without_lead(vote.form)
        lead = vote.form.removesuffix(text).replace(GLUE, "")
        leads[lead] += vote.for_lead
        texts[text] += vote.for_text

    text = max(texts, key=texts.__getitem__)
    if not model.has_accelerator:
        text = without_accelerator(text)
    if len(state.words) == 1:
        return "", _as_first_word(model, word, text)
    if max(leads.values()) < _SURE_LEAD:
        usual_lead = " " if _usually_spaced(model.vocabulary, state.words[-1], word) else ""
        leads[usual_lead] += 1
    return max(leads, key=leads.__getitem__), text


def _votes_of_the_memory(memory: Memory, model: SourceModel, state: State, word: int) -> Iterator[_Vote]:
    """The word's usual form, its usual form after the last word, and its forms in the closest neighbours."""
    yield _Vote(model.vocabulary.form(word), 0, 1)

    followers = model.ngrams.after(state.words[-1:])
    row = places_in(followers.words, np.array([word]))[0]
    if row < len(followers.words):
        yield _Vote(model.vocabulary.side.forms[followers.forms[row]], 2, 2)

    near = model.near
    following, lengths = model.following(state)
    is_this_word = near.words[following] == word
    tokens = following[is_this_word]
    weights = 3 ** lengths[is_this_word] * (0.2 + near.likeness[tokens])
    for n in top(weights, _VOTERS).tolist():
        side = memory.shards[near.shards[tokens[n]]].target
        yield _Vote(side.forms[near.forms[tokens[n]]], weights[n], weights[n])


def _votes_of_the_source(model: SourceModel, state: State, word: int) -> Iterator[_Vote]:
    """Where the source has the word itself. It counts for more if the words before it were copied too."""
    for place in np.flatnonzero(model.copies[:-1] == word).tolist():
        longest = min(place, len(state.words), _LONGEST_RUN)
        run = 0
        while run < longest and model.copies[place - run - 1] == state.words[-run - 1]:
            run += 1
        left = 1.2 - state.covered[place]
        # A name or a piece of code keeps its spelling. A word that merely opens the source does not.
        keeps_spelling = not model.traits[place] & Trait.FUNCTION and (place > 0 or len(state.words) == 1)
        for_lead = left * 3**run if run else 0
        for_text = left * 30 * (run + 1) if keeps_spelling else 0
        yield _Vote(model.tokens[place].form, for_lead, for_text)


def _as_first_word(model: SourceModel, word: int, text: str) -> str:
    """With a capital if the source opens with one."""
    opening = without_accelerator(model.tokens[0].text) if model.tokens else ""
    if opening.islower() and text.istitle() and not model.vocabulary.analyzer.read(" " + text).traits & Trait.LITERAL:
        usual = without_lead(model.vocabulary.form(word))
        return usual if usual.islower() else text
    return with_case_of(opening, text) if text.islower() else text


def _usually_spaced(vocabulary: Vocabulary, last: int, word: int) -> bool:
    """By the habits of the two words: a space stands between them unless one of them mostly has none there."""
    last_traits, traits = vocabulary.traits(np.array([last, word])).tolist()
    is_elided = vocabulary.form(last)[-1] in "'’"
    if not (last_traits | traits) & (Trait.PUNCTUATION | Trait.CHARACTER):
        # Two words never run together, but for elisions and clitics.
        is_clitic = without_lead(vocabulary.form(word))[0] in "'’"
        return not (is_elided or is_clitic)

    # How often the one has a space after it, and the other before it. For a new word its kind must tell.
    if last < vocabulary.known:
        after = vocabulary.side.word_spacing[last, 1]
    else:
        after = 0.05 if is_elided or last_traits & (Trait.CHARACTER | Trait.OPENING) else 0.9
    if word < vocabulary.known:
        before = vocabulary.side.word_spacing[word, 0]
    else:
        before = 0.05 if traits & (Trait.CHARACTER | Trait.PUNCTUATION) else 0.9
    changes_script = (last_traits ^ traits) & Trait.CHARACTER
    if changes_script and not (last_traits | traits) & Trait.PUNCTUATION:
        return bool(max(before, after) > 0.5)
    return bool(before * after > 0.3)
