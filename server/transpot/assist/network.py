"""A small fitted network that scores candidates: one hidden layer over named features."""

import json
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

import numpy as np

from transpot.base.arrays import Array


class Network:
    def __init__(self, by_feature: Mapping[str, Array], bias: Array, output: Array) -> None:
        """`by_feature` holds each feature's weights to the hidden units."""
        self._by_feature = by_feature
        self._bias = bias
        self._output = output
        self._hidden = cache(self._stacked)

    @classmethod
    def from_json(cls, text: str) -> "Network":
        tables = json.loads(text)
        by_feature = {name: np.array(weights, np.float32) for name, weights in tables["features"].items()}
        return cls(by_feature, np.array(tables["bias"], np.float32), np.array(tables["output"], np.float32))

    def scores(self, names: tuple[str, ...], table: Array) -> Array:
        """For each row of a table whose columns are the named features."""
        result: Array = np.maximum(table @ self._hidden(names) + self._bias, 0) @ self._output
        return result

    def _stacked(self, names: tuple[str, ...]) -> Array:
        return np.array([self._by_feature[name] for name in names])


@cache
def fitted(package: str) -> Network:
    """From a package's network.json, which a script in tests/benchmarks writes."""
    return Network.from_json(files(package).joinpath("network.json").read_text("utf-8"))
