"""How a predicted word is written: the space before it, and its capitals."""

from collections import defaultdict

import numpy as np

from transpot.assist.completion.next_word import Model, State
from transpot.base.arrays import places_in, top
from transpot.index.memory import Memory
from transpot.text.analyzer import Trait
from transpot.text.folding import with_case_of, without_accelerator
from transpot.text.tokens import GLUE, without_lead

_VOTERS = 3


def spelled(memory: Memory, model: Model, state: State, word: int) -> tuple[str, str]:
    """The lead and the text of the next word, by a vote of the places where it followed the same words."""
    near, vocabulary, last = model.near, model.vocabulary, state.words[-1]
    leads: dict[str, float] = defaultdict(float)
    texts: dict[str, float] = defaultdict(float)

    def vote(form: str, for_lead: float, for_text: float) -> None:
        text = without_lead(form)
        leads[form[: len(form) - len(text)].replace(GLUE, "")] += for_lead
        texts[text] += for_text

    vote(vocabulary.form(word), 0, 1)
    followers = model.ngrams.after((last,))
    if (at := places_in(followers.words, np.array([word]))[0]) < len(followers.words):
        vote(vocabulary.side.forms[followers.forms[at]], 2, 2)
    found, lengths = model.following(state)
    same = np.flatnonzero(near.words[found] == word)
    weights = 3 ** lengths[same] * (0.2 + near.likeness[found[same]])
    for n in top(weights, _VOTERS).tolist():
        token = found[same[n]]
        vote(memory.shards[near.shards[token]].target.forms[near.forms[token]], weights[n], weights[n])
    for place in np.flatnonzero(model.copies[:-1] == word).tolist():
        run = 0
        while run < min(place, len(state.words), 4) and model.copies[place - run - 1] == state.words[-run - 1]:
            run += 1
        left = 1.2 - state.covered[place]
        # A name or a piece of code keeps its spelling. A word that merely opens the source does not.
        named = not model.traits[place] & Trait.FUNCTION and (place > 0 or len(state.words) == 1)
        vote(model.tokens[place].form, left * 3**run * (run > 0), left * 30 * (run + 1) * named)

    text = max(texts, key=texts.__getitem__)
    if not model.has_accelerator:
        text = without_accelerator(text)
    if len(state.words) > 1:
        if max(leads.values()) < 2:
            leads[" " * _usually_spaced(model, last, word)] += 1
        return max(leads, key=leads.__getitem__), text
    opening = without_accelerator(model.tokens[0].text) if model.tokens else ""
    if opening.islower() and text.istitle() and not memory.target.read(" " + text).traits & Trait.LITERAL:
        usual = without_lead(vocabulary.form(word))
        return "", usual if usual.islower() else text
    return "", with_case_of(opening, text) if text.islower() else text


def _usually_spaced(model: Model, last: int, word: int) -> bool:
    """By the habits of the two words: a space stands between them unless one of them mostly has none there."""
    vocabulary = model.vocabulary
    shares = []
    for number, side in ((word, 0), (last, 1)):
        if number < vocabulary.known:
            shares.append(vocabulary.side.word_spacing[number, side])
        else:
            traits = vocabulary.traits(np.array([number]))[0]
            closed = traits & (Trait.CHARACTER | (Trait.OPENING if side else Trait.PUNCTUATION))
            shares.append(0.05 if closed or (side and vocabulary.form(number)[-1] in "'’") else 0.9)
    traits = vocabulary.traits(np.array([last, word]))
    if not (traits & (Trait.PUNCTUATION | Trait.CHARACTER)).any():
        # Two words never run together, but for elisions and clitics.
        return not (vocabulary.form(last)[-1] in "'’" or without_lead(vocabulary.form(word))[0] in "'’")
    if (
        bool(traits[0] & Trait.CHARACTER) != bool(traits[1] & Trait.CHARACTER)
        and not (traits & Trait.PUNCTUATION).any()
    ):
        return bool(max(shares) > 0.5)
    return bool(shares[0] * shares[1] > 0.3)
