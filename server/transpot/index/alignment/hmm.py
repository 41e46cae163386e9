"""The HMM alignment model (Vogel, Ney and Tillmann 1996), for one pair and one direction."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel

# Jumps of up to this many words have a weight each; all longer ones share one. A step then costs O(length).
REACH = 7
JUMPS = 2 * REACH + 1
# Keeps products of probabilities clear of float32 denormals, which are slow.
_FLOOR = 1e-12


@kernel
def forward_backward(emission: Array, unlinked: Array, jumps: Array, classes: Array) -> Array:
    """The probability that word j is linked to word i of the other segment, as a matrix [j, i].

    `emission[j, i]` weighs that link, and `unlinked[j]` having no link, which keeps the place of the last link.
    `jumps[classes[j]]` holds the weights of jumps from -REACH to REACH, less the weight that every jump has,
    which comes last. The walk starts just before the first word.
    """
    count, places = emission.shape
    linked = np.empty((count, places), np.float32)
    # By class and place: one over the weight of all jumps from there. A row is filled when it is first needed.
    leaving = np.zeros((len(jumps), places), np.float32)
    scales = np.empty(count, np.float32)
    padded = np.zeros(places + 2 * REACH, np.float32)
    inside = np.zeros(places + 2 * REACH, np.float32)
    state = np.empty(places, np.float32)
    floor = np.float32(_FLOOR)
    for i in range(places):
        inside[REACH + i] = 1
        state[i] = i == 0
    for j in range(count):
        kind = classes[j]
        stay = unlinked[j]
        jump = jumps[kind]
        far = jump[JUMPS]
        for i in range(places if leaving[kind, 0] == 0 else 0):
            total = far * np.float32(places)
            for d in range(JUMPS):
                total += jump[d] * inside[i + d]
            leaving[kind, i] = np.float32(1) / total
        moving = np.float32(0)
        for i in range(places):
            padded[REACH + i] = state[i] * leaving[kind, i]
            moving += padded[REACH + i]
        if j == 0:
            padded[REACH - 1] = padded[REACH]
            padded[REACH] = 0
        scale = np.float32(0)
        for i in range(places):
            arriving = far * moving
            for d in range(JUMPS):
                arriving += jump[JUMPS - 1 - d] * padded[i + d]
            linked[j, i] = arriving * emission[j, i]
            state[i] = arriving * emission[j, i] + state[i] * stay
            scale += state[i]
        padded[REACH - 1] = 0
        scale = scales[j] = np.float32(1) / scale
        for i in range(places):
            state[i] = state[i] * scale + floor
    for i in range(places):
        state[i] = 1
    for j in range(count - 1, -1, -1):
        kind = classes[j]
        stay = unlinked[j]
        scale = scales[j]
        jump = jumps[kind]
        moving = np.float32(0)
        for i in range(places):
            state[i] *= scale
            linked[j, i] *= state[i]
            padded[REACH + i] = state[i] * emission[j, i]
            moving += padded[REACH + i]
        for i in range(places):
            onward = jump[JUMPS] * moving
            for d in range(JUMPS):
                onward += jump[d] * padded[i + d]
            state[i] = onward * leaving[kind, i] + state[i] * stay + floor
    return linked
