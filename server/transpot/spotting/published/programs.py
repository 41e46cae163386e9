"""TransSearch's dynamic programs (Bourdaillet, Huet, Langlais and Lapalme 2010), on log probabilities.

`emission[j, i]` scores target word j as coming from source word i, and its last column is for NULL. In
`transitions[i', i]` the last row is the start. A NULL link keeps the place of the link before it.
"""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel

NULL = -1
_NEVER = -1e30
_TIE = 1e-9
# Inside the spot, a word is linked to the query or, but for the first and last, to NULL.
_BEFORE, _INSIDE, _PAUSED, _AFTER = range(4)


@kernel
def viterbi(emission: Array, transitions: Array) -> Array:
    """Equation 4: the source word of each target word, or `NULL`."""
    count = emission.shape[0]
    places = emission.shape[1] - 1
    scores = np.full(places + 1, _NEVER, np.float64)
    scores[places] = 0
    origins = np.full((count, places + 1), NULL)
    for j in range(count):
        new = scores + emission[j, places]
        for i in range(places):
            for before in range(places + 1):
                score = scores[before] + transitions[before, i] + emission[j, i]
                if score > new[i]:
                    new[i] = score
                    origins[j, i] = before
        scores = new
    links = np.full(count, NULL)
    place = np.argmax(scores)
    for j in range(count - 1, -1, -1):
        if origins[j, place] != NULL:
            links[j] = place
            place = origins[j, place]
    return links


def contiguous_ibm2(emission: Array, asked: Array) -> tuple[int, int]:
    """Equation 6: the spot's first word, and the word after its last. `emission` includes p(i | j, m, n)."""
    inside = emission[:, np.append(asked, True)].max(1).tolist()
    outside = emission[:, np.append(~asked, True)].max(1).tolist()
    before = 0.0
    within = (_NEVER, 0)
    after = (_NEVER, 0, 0)
    for j, (in_spot, other) in enumerate(zip(inside, outside, strict=True)):
        # A word that does as well outside, through NULL, stays there.
        ended = after if after[0] > within[0] - _TIE else (*within, j)
        after = ended[0] + other, ended[1], ended[2]
        within = (before + in_spot, j) if before > within[0] - _TIE else (within[0] + in_spot, within[1])
        before += other
    return (after[1], after[2]) if after[0] > within[0] - _TIE else (within[1], len(inside))


@kernel
def contiguous_hmm(emission: Array, transitions: Array, asked: Array) -> tuple[int, int]:
    """Equation 7 and figure 5. Each state carries the edges of the spot that led to it."""
    count = emission.shape[0]
    places = emission.shape[1] - 1
    scores = np.full((4, places + 1), _NEVER)
    edges = np.zeros((4, places + 1, 2), np.int64)
    scores[_BEFORE, places] = 0
    for j in range(count):
        new = np.full((4, places + 1), _NEVER)
        new_edges = np.zeros((4, places + 1, 2), np.int64)
        for state in range(4):
            for before in range(places + 1):
                if scores[state, before] < _NEVER / 2:
                    continue
                first = edges[state, before, 0]
                last = edges[state, before, 1]
                # The last two choices are NULL inside the spot and NULL outside it.
                for i in range(places + 2):
                    within = asked[i] if i < places else i == places
                    if within and (state == _AFTER or (i == places and state == _BEFORE)):
                        continue
                    if not within and state == _PAUSED:
                        continue
                    to = _BEFORE if state == _BEFORE else _AFTER
                    if within:
                        to = _INSIDE if i < places else _PAUSED
                    place = i if i < places else before
                    step = emission[j, i] + transitions[before, i] if i < places else emission[j, places]
                    if scores[state, before] + step > new[to, place]:
                        new[to, place] = scores[state, before] + step
                        new_edges[to, place, 0] = j if state == _BEFORE else first
                        new_edges[to, place, 1] = j + 1 if within else last
        scores = new
        edges = new_edges
    state = _INSIDE if scores[_INSIDE].max() > scores[_AFTER].max() else _AFTER
    place = int(np.argmax(scores[state]))
    return edges[state, place, 0], edges[state, place, 1]
