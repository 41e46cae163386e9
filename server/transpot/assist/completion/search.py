"""Grows the likely continuations as a tree, and gives each place in the list to the one that saves most keys."""

import heapq
from dataclasses import dataclass
from itertools import count

import numpy as np

from transpot.assist.completion.next_word import Model, State
from transpot.assist.completion.spelling import spelled
from transpot.assist.completion.vocabulary import END
from transpot.index.memory import Memory
from transpot.text.folding import unaccented, with_case_of
from transpot.text.tokens import APOSTROPHES

# Words predicted for one request. More finds longer continuations, and is slower.
_STEPS, _NODES = 10, 24
# An empty target gets fewer: its request also reads the source and finds whole matches.
_FIRST_STEPS = 3
_LEAST_LIKELY = 0.004
_LEAST_EXTENDED = 0.07
_BRANCHES = 6
_FIRST_BRANCHES = 8
# Predictions kept for one source, since each key pressed asks for most of them again.
_REMEMBERED = 3000
# What is left of a word's probability if the typist wrote another space, or left out its accents.
_OTHER_LEAD = 0.1
_NO_ACCENT = 0.3


@dataclass(frozen=True)
class TypedPrefix:
    """A prefix: its finished words, then the space and the letters of a word that may not be finished."""

    words: tuple[int, ...]
    lead: str
    letters: str


@dataclass(eq=False)
class Node:
    """A continuation. Its text starts with the typed letters, or with their accented form."""

    text: str
    words: tuple[int, ...]
    probability: float
    parent: "Node | None"


class Search:
    """Serves one source, in one thread at a time."""

    def __init__(self, memory: Memory, model: Model) -> None:
        self._memory, self._model = memory, model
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

    def best(self, typed: TypedPrefix, most: int) -> list[Node]:
        if len(self._states) > _REMEMBERED:
            self._states, self._branches, self._spellings = {}, {}, {}
        return choose(self._tree(typed), len(typed.letters), most)

    def _spelled(self, words: tuple[int, ...]) -> tuple[str, str]:
        if words not in self._spellings:
            self._spellings[words] = spelled(self._memory, self._model, self.state(words[:-1]), words[-1])
        return self._spellings[words]

    def _next(self, words: tuple[int, ...]) -> list[tuple[float, int]]:
        if words not in self._branches:
            following, shares = self._model.predict(self.state(words))
            order = np.argsort(-shares)[:_BRANCHES]
            self._branches[words] = list(zip(shares[order].tolist(), following[order].tolist(), strict=True))
        return self._branches[words]

    def _roots(self, typed: TypedPrefix) -> list[Node]:
        model, letters = self._model, typed.letters
        reading = self._memory.target.read(" " + letters) if letters else None
        starting = model.vocabulary.starting(reading.word) if reading else None
        words, shares = model.predict(self.state(typed.words), starting)
        roots, lost = [], 0.0
        for at in np.argsort(-shares)[:_FIRST_BRANCHES].tolist():
            path, share = (*typed.words, int(words[at])), float(shares[at])
            lead, text = self._spelled(path) if words[at] != END else ("", "")
            kept = share * (1 if lead == typed.lead or not typed.words else _OTHER_LEAD) * bool(text)
            if text[: len(letters)].casefold().replace("’", "'") == letters.casefold().replace("’", "'"):
                text = letters + text[len(letters) :]
            elif unaccented(text).startswith(unaccented(letters)) and unaccented(letters) == letters.lower():
                text, kept = with_case_of(letters, text), kept * min(_NO_ACCENT * len(letters), 1)
            else:
                kept = 0
            lost += share - kept
            if kept:
                roots.append(Node(text, path, kept, None))
        for root in roots:
            root.probability /= max(1 - lost, 1e-6)
        if letters and not any(root.text == letters for root in roots):
            # The letters may be a whole word that the memory lacks.
            rest = max(1 - sum(root.probability for root in roots), 0)
            roots.append(Node(letters, (*typed.words, model.vocabulary.number(" " + letters)), rest * 0.1, None))
        return roots

    def _tree(self, typed: TypedPrefix) -> list[Node]:
        nodes: list[Node] = []
        order = count()
        waiting = [(-root.probability, next(order), root) for root in self._roots(typed)]
        heapq.heapify(waiting)
        steps = _STEPS if typed.words or typed.letters else _FIRST_STEPS
        while waiting and len(nodes) < _NODES:
            node = heapq.heappop(waiting)[2]
            if node.parent:
                node.text = node.parent.text + "".join(self._spelled(node.words))
            nodes.append(node)
            if node.probability >= _LEAST_EXTENDED and (steps := steps - 1) >= 0:
                for share, word in self._next(node.words):
                    elided_twice = word == node.words[-1] and node.text[-1:] in APOSTROPHES
                    if word != END and not elided_twice and (probability := node.probability * share) >= _LEAST_LIKELY:
                        heapq.heappush(
                            waiting, (-probability, next(order), Node("", (*node.words, word), probability, node))
                        )
        return nodes


def choose(nodes: list[Node], typed: int, most: int) -> list[Node]:
    """Place n costs n keys, and the typist takes the fitting item that saves most. Each place adds the most it can.

    Parents come before their children.
    """
    passes = np.eye(len(nodes))
    # The probability that the target goes through each node and through none of its children.
    stops = np.array([node.probability for node in nodes])
    for n, node in enumerate(nodes):
        if node.parent:
            passes[n] += passes[parent := nodes.index(node.parent)]
            stops[parent] -= node.probability
    gained = np.array([len(node.text) - typed for node in nodes])
    # Where nothing saves a key, whole words come before their continuations.
    merit = np.array([1e-3 * node.probability * (node.parent is None) for node in nodes])
    saved, open_ = np.zeros(len(nodes)), gained > 0
    chosen: list[Node] = []
    while open_.any() and len(chosen) < most:
        saves = passes * (gained - len(chosen) - 1)
        best = int(np.argmax(np.where(open_, stops @ (saves - saved[:, None]).clip(0) + merit, -1)))
        saved = np.maximum(saved, saves[:, best])
        chosen.append(nodes[best])
        open_ &= [node.text != nodes[best].text for node in nodes]
    return chosen
