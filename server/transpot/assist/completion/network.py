"""A small fitted scorer: one hidden layer over a row of measures."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from transpot.base.arrays import Array


@dataclass(frozen=True)
class Network:
    hidden: Array
    bias: Array
    output: Array

    def __call__(self, measures: Array) -> Array:
        result: Array = np.maximum(measures @ self.hidden + self.bias, 0) @ self.output
        return result


@cache
def fitted(package: str, name: str) -> Network:
    """The network in a JSON file of a package. The scripts in tests/benchmarks write these."""
    tables = json.loads(files(package).joinpath(name).read_text())
    return Network(**{field: np.array(table, np.float32) for field, table in tables.items()})
