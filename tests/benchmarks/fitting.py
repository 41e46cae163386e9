"""Trains a `transpot.assist.completion.network.Network` by Adam."""

import json

import numpy as np

from transpot.assist.completion.network import Network


def train(batches, slope, width, hidden, outputs, epochs, decay=1e-3):
    """`batches(random)` yields (measures, labels); `slope(scores, labels)` gives the loss and its gradient."""
    random = np.random.default_rng(0)
    shapes = ((width, hidden), (hidden,), (hidden, *outputs))
    values = [(random.normal(size=shape) / np.sqrt(shape[0]) / 2).astype(np.float32) for shape in shapes]
    means, squares = ([np.zeros_like(value) for value in values] for _ in range(2))
    step = 0
    for epoch in range(epochs):
        rate, losses = 0.01 * (1 - epoch / epochs) ** 2, []
        for measures, labels in batches(random):
            inner = np.maximum(measures @ values[0] + values[1], 0)
            loss, outer = slope(inner @ values[2], labels)
            outer = outer.astype(np.float32)
            back = (outer.reshape(len(outer), -1) @ values[2].reshape(hidden, -1).T) * (inner > 0)
            step += 1
            gradients = measures.T @ back, back.sum(0), inner.T @ outer
            for value, mean, square, gradient in zip(values, means, squares, gradients, strict=True):
                mean += 0.1 * (gradient - mean)
                square += 0.001 * (gradient**2 - square)
                value -= rate * (mean / (np.sqrt(square / (1 - 0.999**step)) + 1e-8) + decay * value)
            losses.append(loss)
    print(f"loss {np.mean(losses):.3f}", flush=True)
    return Network(*values)


def soft_max_slope(scores, labels):
    """For rows in groups of the given sizes, of which those marked right should get all the probability."""
    sizes, right = labels
    starts = np.cumsum(sizes) - sizes
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-20
    every, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
    return np.log(every / good).mean(), odds * (1 / np.repeat(every, sizes) - right / np.repeat(good, sizes)) / len(
        sizes
    )


def grouped(groups, size):
    """Batches for `soft_max_slope` from (measures, right) groups."""

    def batches(random):
        for chosen in np.array_split(random.permutation(len(groups)), max(1, len(groups) // size)):
            measures, right = zip(*(groups[n] for n in chosen), strict=True)
            yield np.concatenate(measures, dtype=np.float32), (np.array(list(map(len, right))), np.concatenate(right))

    return batches


def save(network, path):
    tables = [
        f' "{name}": {json.dumps(table.astype(float).round(3).tolist())}' for name, table in vars(network).items()
    ]
    path.write_text("{\n" + ",\n".join(tables).replace("], [", "],\n   [") + "\n}\n")
