"""The probability of each next word, given one source and the target so far.

A fitted network weighs four kinds of evidence: n-grams of the target side, the translations of source words not
yet covered, what followed the same words in the neighbours, and copying from the source. Each feature has its
weights under its name in network.json.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from transpot.assist import network
from transpot.assist.completion.ngrams import LONGEST_CONTEXT, Followers
from transpot.assist.completion.source_model import ALIKE, SourceModel, State
from transpot.assist.completion.vocabulary import END, WordsWithPrefix
from transpot.base.arrays import Array, top
from transpot.text.analyzer import Trait

Named: TypeAlias = dict[str, Array]

# Words of the neighbours that are scored at each step, and with typed letters the words of each n-gram.
_CONSIDERED = 32
_OF_AN_NGRAM = 8
_CONTEXTS = [f"the last {length}" for length in range(1, LONGEST_CONTEXT + 1)]
_KINDS = {
    "a function word": Trait.FUNCTION,
    "punctuation": Trait.PUNCTUATION,
    "a literal": Trait.LITERAL,
    "a character": Trait.CHARACTER,
    "capitalized": Trait.CAPITAL,
    "a determiner": Trait.DETERMINER,
}
_KIND_TRAITS = np.array(list(_KINDS.values()))


@dataclass(frozen=True)
class Candidates:
    """The words worth scoring. `table` has a column for each name, a row for each word, then a row for all others."""

    words: Array
    names: tuple[str, ...]
    table: Array


@dataclass(frozen=True)
class _Step:
    """The evidence for the word after one state."""

    state: State
    # By place: how much of it is not covered.
    left: Array
    ngrams: Sequence[Followers]
    # Ways of weighing the places, for translating them and for copying them.
    attention: Named
    copying: Named
    # Ways of voting, and by row of the lexicon their votes.
    voters: Sequence[str]
    votes: Array
    vote_totals: Array


class Predictor:
    """Serves one source."""

    def __init__(self, model: SourceModel) -> None:
        self._model = model
        near = model.near
        # By place.
        self._content = np.minimum(model.fertility, 1) * np.where(model.traits & Trait.NO_CONTENT, 0.3, 1)
        follows_a_word = np.roll(model.traits, 1) & Trait.PUNCTUATION == 0
        self._is_name = (follows_a_word & (model.traits & Trait.CAPITAL != 0)).astype(np.float32)
        self._is_attached = (model.traits & Trait.SPACED == 0).astype(np.float32)
        self._rarity = (1 / np.sqrt(model.lexicon.uses)).astype(np.float32)
        self._copy_before = np.roll(model.copies, 1)
        self._copy_two_before = np.roll(model.copies, 2)
        # By token of the neighbours: how much its pair counts.
        self._pull = np.exp(8 * (near.likeness - 1))
        self._best_likeness = near.likeness.max(initial=0)
        # The tokens of the pairs most like the source, and for each the slot before it and the word two before it.
        self._closest = np.flatnonzero(near.likeness > max(ALIKE, 0.5 * self._best_likeness))
        self._slot_before = np.append(len(model.copies) - 1, near.slots)[self._closest]
        self._word_two_before = near.words.take(self._closest - 2, mode="wrap")

    def predict(self, state: State, starting: WordsWithPrefix | None = None) -> tuple[Array, Array]:
        """Some next words and their probabilities. What is missing from 1 belongs to other words."""
        candidates = self.candidates(state, starting)
        scores = network.fitted("transpot.assist.completion").scores(candidates.names, candidates.table)
        odds = np.exp(scores - scores.max())
        return candidates.words, odds[:-1] / odds.sum()

    def candidates(self, state: State, starting: WordsWithPrefix | None) -> Candidates:
        step = self._step(state)
        words = self._worth_scoring(step, starting)
        of_words = self._word_features(step, words)
        of_step = self._step_features(step, has_letters=starting is not None)
        names = (*of_words, *of_step, "is any other word")
        table = np.zeros((len(words) + 1, len(names)), np.float32)
        table[:-1, : len(of_words)] = _stacked(of_words).T
        table[:, len(of_words) : -1] = list(of_step.values())
        table[-1, -1] = 1
        return Candidates(words, names, table)

    def _step(self, state: State) -> _Step:
        left = 1 - state.covered
        moves = state.focus @ self._model.moves
        to_next, to_further, to_earlier = moves
        content_left = self._content * left
        attention = {
            "any open place": left,
            "the next place": left * to_next,
            "a further place": left * to_further,
            "an earlier place": left * to_earlier,
            "the first open place": left * np.exp(content_left - np.cumsum(content_left)),
            "the last word's place": state.focus * (left + 0.1),
            "a covered place": state.covered,
        }
        follows_one = self._copy_before == state.words[-1]
        copying = {
            "what follows the last word": follows_one,
            "what follows the last two words": follows_one & (self._copy_two_before == _last_but_one(state)),
            "what follows the last word and is due": follows_one * (left + to_next),
            "an open name": self._is_name * left,
            "an open token with no space before it": self._is_attached * left,
            "an open rare word": self._rarity * left,
            "any open place": left,
        }
        votes = self._votes(state, left, nearness=moves.sum(0) + state.focus)
        vote_table = _stacked(votes)
        vote_totals = vote_table.sum(1, keepdims=True) + 1e-9
        ngrams = [self._model.ngrams.after(state.words[-length:]) for length in range(1, LONGEST_CONTEXT + 1)]
        return _Step(state, left, ngrams, attention, copying, list(votes), vote_table, vote_totals)

    def _votes(self, state: State, left: Array, nearness: Array) -> Named:
        """By row of the lexicon: the votes of the neighbours' tokens for being next, weighed in several ways."""
        lexicon = self._model.lexicon
        near = self._model.near

        def tally(tokens: Array, weights: Array) -> Array:
            return np.bincount(lexicon.token_rows[tokens], weights, lexicon.height)

        following, lengths = self._model.following(state)
        served = near.serves[following]
        # The last zero is for tokens that serve no place.
        is_open = np.append((lexicon.is_same_word * left).max(1), 0)[served]
        is_near = np.append(nearness, 0)[served]
        by_pair = self._pull[following] * 3**lengths
        by_phrase = near.agreement[following] * (is_open + 0.02) * 2**lengths / 20
        pull = self._pull[self._closest]
        follows_the_focus = np.append(state.focus, 0)[self._slot_before]
        skips_a_word = self._word_two_before == _last_but_one(state)
        return {
            "like pairs": tally(following, by_pair),
            "shared phrases": tally(following, by_phrase),
            "shared phrases near the focus": tally(following, by_phrase * is_near),
            "closest pairs, after the focus": tally(self._closest, pull * follows_the_focus * 10),
            "closest pairs, past a changed word": tally(self._closest, pull * skips_a_word * 10),
            "like pairs, for an open place": tally(following, by_pair * is_open),
            "like pairs, for no place": tally(following, by_pair * (served < 0)),
        }

    def _worth_scoring(self, step: _Step, starting: WordsWithPrefix | None) -> Array:
        """The most promising words of the neighbours and the source, and the likeliest of the n-grams."""
        lexicon = self._model.lexicon
        # The first and last kinds of attention do not say what is due, and the last two votes are parts of the first.
        due = _stacked(step.attention, np.float32)[1:-1].sum(0) + 0.2 * step.left
        promise = lexicon.by_word @ due + (step.votes / step.vote_totals)[:-2].sum(0)
        np.add.at(promise, lexicon.copy_rows, step.copying["what follows the last word"] + 0.05 * step.left)
        if starting is None:
            chosen = [lexicon.words[top(promise[:-1], _CONSIDERED)]]
            chosen += [followers.likeliest for followers in step.ngrams]
        else:
            rows = np.flatnonzero(starting.holds(lexicon.words))
            chosen = [lexicon.words[rows[top(promise[rows], _CONSIDERED)]], starting.commonest()]
            for followers in step.ngrams:
                rows = np.flatnonzero(starting.holds(followers.words))
                chosen.append(followers.words[rows[top(followers.counts[rows], _OF_AN_NGRAM)]])
        return np.unique(np.concatenate(chosen))

    def _word_features(self, step: _Step, words: Array) -> Named:
        """By word. Shares and counts are taken as logs, scaled to lie near 0 to 1."""
        lexicon = self._model.lexicon
        vocabulary = self._model.vocabulary
        rows = lexicon.rows(words)
        ngram_counts = np.array([followers.counts_of(words) for followers in step.ngrams])
        ngram_totals = np.array([[followers.total] for followers in step.ngrams])
        attention = _stacked(step.attention, np.float32)
        # An inflection counts for all but the last two kinds of place, which are translated already.
        open_places = list(step.attention)[:-2]
        votes = step.votes[:, rows]
        is_copy = lexicon.is_copy[rows]
        copies = _stacked(step.copying, np.float32) @ is_copy.T
        written = (words[:, None] == np.array(step.state.words)).sum(1)
        frequency = (vocabulary.counts(words) + 0.3) / len(vocabulary.side.tokens)
        return {
            **_named("share after {}", _CONTEXTS, _log_share(ngram_counts / (ngram_totals + 1))),
            **_named("translates {}", step.attention, _log_share(attention @ lexicon.by_word[rows].T)),
            **_named("inflects a translation of {}", open_places, _log_share(attention[:-2] @ lexicon.by_key(words).T)),
            **_named("share of the votes of {}", step.voters, _log_share(votes / step.vote_totals)),
            **_named("count after {}", _CONTEXTS, _log_count(ngram_counts)),
            **_named("votes of {}", step.voters, _log_count(10 * votes)),
            "frequency": np.log(frequency) / 10 + 1,
            "ends the target": words == END,
            **_named("copies {}", step.copying, np.minimum(copies, 1.5)),
            "times written": np.minimum(written, 2),
            "copies still owed": (is_copy.sum(1) - written).clip(-1, 2),
            "repeats the last word": words == step.state.words[-1],
            **_named("is {}", _KINDS, vocabulary.traits(words) & _KIND_TRAITS[:, None] != 0),
        }

    def _step_features(self, step: _Step, has_letters: bool) -> Mapping[str, float | Array]:
        """The same for every word. They tell the network how far to trust each kind of evidence."""
        state = step.state
        ngram_totals = np.array([followers.total for followers in step.ngrams])
        content_left = self._content[:-1] @ step.left[:-1]
        last_traits = self._model.vocabulary.traits(np.array(state.words[-1:]))[0]
        return {
            **_named("occurrences of {}", _CONTEXTS, _log_count(ngram_totals)),
            **_named("all votes of {}", step.voters, _log_count(10 * step.vote_totals[:, 0])),
            "content left": np.log1p(content_left),
            "share of the content left": content_left / self._content.sum(),
            "likeness of the closest pair": self._best_likeness,
            "the last word's place is open": state.focus @ step.left,
            "the target is empty": len(state.words) == 1,
            "letters are typed": has_letters,
            **_named("the last word is {}", _KINDS, last_traits & _KIND_TRAITS != 0),
        }


def _last_but_one(state: State) -> int:
    """The boundary stands in, at the start of a target."""
    return state.words[-2] if len(state.words) > 1 else END


def _stacked(rows: Named, kind: type = np.float64) -> Array:
    return np.array(list(rows.values()), kind)


def _named(template: str, names: Iterable[str], rows: Array) -> Named:
    return dict(zip(map(template.format, names), rows, strict=True))


def _log_share(shares: Array) -> Array:
    return np.log(shares.astype(np.float64) + 1e-3) / 7 + 1


def _log_count(counts: Array) -> Array:
    return np.log1p(counts.astype(np.float64)) / 5
