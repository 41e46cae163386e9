"""Grows the likely continuations as a tree, and gives each place in the list to the one that saves most keys."""

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from transpot.assist.completion.next_word import Predictor
from transpot.assist.completion.passed_over import discount
from transpot.assist.completion.prefixes import TypedPrefix
from transpot.assist.completion.source_model import SourceModel, State
from transpot.assist.completion.spelling import spelled
from transpot.assist.completion.vocabulary import END
from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.text.folding import unaccented, with_case_of
from transpot.text.tokens import APOSTROPHES, is_unspaced

# Words predicted for one request. More finds longer continuations, and is slower.
_STEPS = 10
_NODES = 24
# An empty target gets fewer: its request also reads the source and finds whole matches.
_FIRST_STEPS = 3
_LEAST_LIKELY = 0.004
_LEAST_EXTENDED = 0.07
_BRANCHES = 6
_FIRST_BRANCHES = 8
# A row less likely than this costs more to read than it saves.
WORTH_READING = 0.125
# In a script without spaces, where rows are short and each character takes several keys.
_WORTH_READING_UNSPACED = 0.09
# Predictions kept for one source, since each key pressed asks for most of them again.
_REMEMBERED = 3000
# What is left of a word's probability if the typist wrote another space, or left out its accents.
_OTHER_LEAD = 0.1
_NO_ACCENT = 0.3


@dataclass(eq=False)
class Node:
    """A continuation. Its text starts with the typed letters, or with their accented form."""

    text: str
    words: tuple[int, ...]
    probability: float
    parent: "Node | None"


class TreeSearch:
    """Serves one source, in one thread at a time."""

    def __init__(self, memory: Memory, model: SourceModel) -> None:
        self._memory = memory
        self._model = model
        self._predictor = Predictor(model)
        self._states: dict[tuple[int, ...], State] = {}
        self._branches: dict[tuple[int, ...], list[tuple[float, int]]] = {}
        self._spellings: dict[tuple[int, ...], tuple[str, str]] = {}

    def state(self, words: tuple[int, ...]) -> State:
        known = len(words)
        while known and words[:known] not in self._states:
            known -= 1
        state = self._states[words[:known]] if known else self._model.start
        for word in words[known:]:
            state = self._model.advance(state, word)
            if len(state.words) >= len(words):
                self._states[state.words[1:]] = state
        return state

    def nodes(self, typed: TypedPrefix, passed_over: Mapping[str, int]) -> list[Node]:
        """`passed_over` is as `TypingHistory` gives it."""
        if len(self._states) > _REMEMBERED:
            self._states.clear()
            self._branches.clear()
            self._spellings.clear()
        nodes = self._tree(typed)
        before = typed.text[: len(typed.text) - len(typed.letters)]
        _weigh_down(nodes, [discount(passed_over.get(before + node.text, 0), node.probability) for node in nodes])
        return nodes

    def _spelled(self, words: tuple[int, ...]) -> tuple[str, str]:
        if words not in self._spellings:
            self._spellings[words] = spelled(self._memory, self._model, self.state(words[:-1]), words[-1])
        return self._spellings[words]

    def _next(self, words: tuple[int, ...]) -> list[tuple[float, int]]:
        if words not in self._branches:
            following, shares = self._predictor.predict(self.state(words))
            order = np.argsort(-shares)[:_BRANCHES]
            self._branches[words] = list(zip(shares[order].tolist(), following[order].tolist(), strict=True))
        return self._branches[words]

    def _roots(self, typed: TypedPrefix) -> list[Node]:
        """The words that go on from the typed letters."""
        letters = typed.letters
        vocabulary = self._model.vocabulary
        starting = vocabulary.starting(self._memory.target.read(" " + letters).word) if letters else None
        words, shares = self._predictor.predict(self.state(typed.words), starting)
        roots = []
        ruled_out = 0.0
        for at in np.argsort(-shares)[:_FIRST_BRANCHES].tolist():
            share = float(shares[at])
            root = self._root(typed, int(words[at]), share)
            ruled_out += share - root.probability
            if root.probability:
                roots.append(root)
        for root in roots:
            root.probability /= max(1 - ruled_out, 1e-6)
        if letters and not any(root.text == letters for root in roots):
            # The letters may be a whole word that the memory lacks.
            rest = max(1 - sum(root.probability for root in roots), 0)
            roots.append(Node(letters, (*typed.words, vocabulary.number(" " + letters)), rest * 0.1, None))
        return roots

    def _root(self, typed: TypedPrefix, word: int, share: float) -> Node:
        """With what is left of the word's share, given how it was begun. That is 0 if it does not fit."""
        path = (*typed.words, word)
        letters = typed.letters
        lead, text = self._spelled(path) if word != END else ("", "")
        if not text:
            return Node(text, path, 0, None)
        if typed.words and lead != typed.lead:
            share *= _OTHER_LEAD
        if _caseless(text[: len(letters)]) == _caseless(letters):
            return Node(letters + text[len(letters) :], path, share, None)
        has_no_accents = unaccented(letters) == letters.lower()
        if has_no_accents and unaccented(text).startswith(unaccented(letters)):
            return Node(with_case_of(letters, text), path, share * min(_NO_ACCENT * len(letters), 1), None)
        return Node(text, path, 0, None)

    def _tree(self, typed: TypedPrefix) -> list[Node]:
        """The likeliest nodes first, and so parents before their children."""
        nodes: list[Node] = []
        order = count()
        waiting = [(-root.probability, next(order), root) for root in self._roots(typed)]
        heapq.heapify(waiting)
        steps_left = _STEPS if typed.words or typed.letters else _FIRST_STEPS
        while waiting and len(nodes) < _NODES:
            _, _, node = heapq.heappop(waiting)
            if node.parent:
                node.text = node.parent.text + "".join(self._spelled(node.words))
            nodes.append(node)
            if node.probability >= _LEAST_EXTENDED and steps_left:
                steps_left -= 1
                for child in self._children(node):
                    heapq.heappush(waiting, (-child.probability, next(order), child))
        return nodes

    def _children(self, node: Node) -> Iterator[Node]:
        """Each gets its text only if it enters the tree."""
        for share, word in self._next(node.words):
            probability = node.probability * share
            is_elided_twice = word == node.words[-1] and node.text[-1:] in APOSTROPHES
            if word != END and not is_elided_twice and probability >= _LEAST_LIKELY:
                yield Node("", (*node.words, word), probability, node)


def _caseless(text: str) -> str:
    return text.casefold().replace("’", "'")


def _paths(nodes: list[Node]) -> tuple[Array, Array]:
    """Row n marks the nodes on the way to node n. Then, by node: the probability that the target leaves the tree there.

    Parents come before their children.
    """
    passes = np.eye(len(nodes))
    stops = np.array([node.probability for node in nodes])
    for n, node in enumerate(nodes):
        if node.parent:
            parent = nodes.index(node.parent)
            passes[n] += passes[parent]
            stops[parent] -= node.probability
    return passes, stops


def _weigh_down(nodes: list[Node], factors: list[float]) -> None:
    """Bayes's rule, where each factor bears on a node and on all that follows it."""
    if min(factors, default=1) == 1:
        return
    passes, stops = _paths(nodes)
    weighed = stops * np.where(passes, factors, 1).min(1)
    total = max(1 - stops.sum(), 0) + weighed.sum()
    for node, probability in zip(nodes, (weighed @ passes / total).tolist(), strict=True):
        node.probability = probability


def choose(nodes: list[Node], typed: int, is_wanted: Callable[[Node], bool], first_place: int = 1) -> Iterator[Node]:
    """Place n costs n keys, and the typist takes the fitting item that saves most. Each place adds the most it can."""
    passes, stops = _paths(nodes)
    probabilities = np.array([node.probability for node in nodes])
    new_letters = np.array([len(node.text) - typed for node in nodes])
    # By node at which the target stops: the keys that the list saves so far.
    saved = np.zeros(len(nodes))
    floors = [_WORTH_READING_UNSPACED if is_unspaced(node.text[-1:]) else WORTH_READING for node in nodes]
    is_available = (new_letters > 0) & (probabilities >= floors)
    place = first_place
    while is_available.any():
        saves = passes * (new_letters - place)
        # Where nothing saves a key, the likeliest comes first.
        gains = stops @ (saves - saved[:, None]).clip(0) + 1e-3 * probabilities
        best = int(np.argmax(np.where(is_available, gains, -1)))
        is_available[best] = False
        if is_wanted(nodes[best]):
            saved = np.maximum(saved, saves[:, best])
            place += 1
            yield nodes[best]
