"""Trains a `Network` by Adam, on steps that each have `names`, a `table` and `is_right`."""

import json

import numpy as np

BATCH_STEPS = 128
FIRST_RATE = 0.01
DECAY = 1e-3


def train(steps, hidden_units, epochs, batch_steps=BATCH_STEPS, decay=DECAY):
    """The text of a network.json."""
    random = np.random.default_rng(0)
    names = steps[0].names
    shapes = ((len(names), hidden_units), (hidden_units,), (hidden_units,))
    tables = [(random.normal(size=shape) / np.sqrt(shape[0]) / 2).astype(np.float32) for shape in shapes]
    means = [np.zeros_like(table) for table in tables]
    squares = [np.zeros_like(table) for table in tables]
    updates = 0
    for epoch in range(epochs):
        rate = FIRST_RATE * (1 - epoch / epochs) ** 2
        for chosen in np.array_split(random.permutation(len(steps)), max(1, len(steps) // batch_steps)):
            updates += 1
            slopes = gradients(*tables, [steps[n] for n in chosen])
            for table, mean, square, slope in zip(tables, means, squares, slopes, strict=True):
                mean += 0.1 * (slope - mean)
                square += 0.001 * (slope**2 - square)
                table -= rate * (mean / (np.sqrt(square / (1 - 0.999**updates)) + 1e-8) + decay * table)
    return as_json(names, *tables)


def gradients(hidden, bias, output, steps):
    """Of the mean loss, for each of the three tables."""
    rows = np.concatenate([step.table for step in steps], dtype=hidden.dtype)
    inner = np.maximum(rows @ hidden + bias, 0)
    _, by_score = soft_max(inner @ output, steps)
    by_score = by_score.astype(hidden.dtype)
    by_inner = np.outer(by_score, output) * (inner > 0)
    return rows.T @ by_inner, by_inner.sum(0), inner.T @ by_score


def loss(network, steps):
    scores = np.concatenate([network.scores(step.names, step.table.astype(np.float32)) for step in steps])
    return soft_max(scores, steps)[0]


def soft_max(scores, steps):
    """The mean of minus the log probability of each step's right row, and its slope by score."""
    sizes = np.array([len(step.is_right) for step in steps])
    is_right = np.concatenate([step.is_right for step in steps])
    starts = np.cumsum(sizes) - sizes
    odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-20
    of_all = np.add.reduceat(odds, starts)
    of_right = np.add.reduceat(odds * is_right, starts)
    slopes = odds * (1 / np.repeat(of_all, sizes) - is_right / np.repeat(of_right, sizes))
    return np.log(of_all / of_right).mean(), slopes / len(steps)


def as_json(names, hidden, bias, output):
    """A line for each feature."""

    def row(values):
        return json.dumps(values.astype(float).round(3).tolist())

    features = ",\n".join(f"  {json.dumps(name)}: {row(values)}" for name, values in zip(names, hidden, strict=True))
    return f'{{\n "features": {{\n{features}\n }},\n "bias": {row(bias)},\n "output": {row(output)}\n}}\n'
