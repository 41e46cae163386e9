"""Tags sentences by HanTa's model. Its own search analyses a word at each use, and tries every tag after each state."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeAlias

# The last two tags.
_State: TypeAlias = tuple[int, int]
# A log probability, and the tags that have it: the last one, and those before it in the same shape.
_Path: TypeAlias = tuple[float, tuple[Any, ...]]

# A path is given up if it is this much less likely than the best, as a logarithm. More is slower.
_BEAM = 7.0
# A word that the model has not seen keeps the tags that are within this of its best.
_GUESSES = 5.0
_UNCLASSIFIED = "UNC"


class HantaTags:
    def __init__(self, file: str) -> None:
        from HanTa import HanoverTagger as hanta

        self._model = hanta.HanoverTagger(file)
        self._start: _State = hanta.EMPTY, hanta.START
        self._end: int = hanta.END
        self._transitions: dict[_State, dict[int, float]] = defaultdict(dict, self._model.LP_trans_word)
        self._model.analyze_forward = cache(self._model.analyze_forward)
        self._emissions = cache(self._find_emissions)
        self._lemma = cache(self._find_lemma)

    def lemma(self, word: str, tag: str) -> str:
        return self._lemma(word.lower(), tag) or word

    def tags(self, words: Sequence[str]) -> list[str]:
        """The likeliest path of its second-order hidden Markov model."""
        paths: dict[_State, _Path] = {self._start: (0.0, ())}
        least = -math.inf
        for place, word in enumerate(words):
            emissions = self._emissions(word, place > 0)
            longer: dict[_State, _Path] = {}
            best = -math.inf
            for state, (score, tags) in paths.items():
                if score < least:
                    continue
                transitions = self._transitions[state]
                for tag, emission in emissions:
                    total = score + emission + transitions.get(tag, -math.inf)
                    if total > best - _BEAM:
                        rival = longer.get(following := (state[1], tag))
                        if rival is None or total > rival[0]:
                            longer[following] = total, (tag, tags)
                            best = total if total > best else best
            if not longer:
                return [_UNCLASSIFIED] * len(words)
            paths = longer
            least = best - _BEAM
        last = max(paths, key=lambda state: paths[state][0] + self._transitions[state].get(self._end, -math.inf))
        return self._names(paths[last][1])

    def _names(self, tags: tuple[Any, ...]) -> list[str]:
        names = []
        while tags:
            tag, tags = tags
            names.append(self._model.int2tag[tag])
        return names[::-1]

    def _find_emissions(self, word: str, capital_tells: bool) -> list[tuple[int, float]]:
        """Each tag with the word's log probability under it. A word that cannot be analysed may have any."""
        model = self._model
        joint = ((model.tag2int[name], value) for name, value in model.tag_word(word, math.inf, capital_tells))
        emissions = [(tag, value - model.LP_wtag[tag]) for tag, value in joint if tag in model.LP_wtag]
        if not emissions:
            return [(tag, 0.0) for tag in model.LP_wtag if tag != self._end]
        emissions.sort(key=lambda emission: -emission[1])
        least = -math.inf if model.normalize(word) in model.cache else emissions[0][1] - _GUESSES
        return [(tag, value) for tag, value in emissions if value >= least]

    def _find_lemma(self, word: str, tag: str) -> str:
        return str(self._model.analyze(word, pos=tag)[0])
