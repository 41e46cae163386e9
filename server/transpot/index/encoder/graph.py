"""BERT's layers (Devlin and others 2019) as an ONNX graph, made from a safetensors file."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper

from transpot.base.arrays import Array

_KINDS = {"F32": "<f4", "F16": "<f2"}


def tensors(path: Path) -> dict[str, Array]:
    """Memory-mapped, since most of the word table is never read. Names lose the model's own prefix."""
    data = np.memmap(path, np.uint8, "r")
    start = 8 + int(data[:8].view("<u8")[0])
    return {
        name.removeprefix("bert.")
        .removeprefix("roberta.")
        .replace(".gamma", ".weight")
        .replace(".beta", ".bias"): np.ndarray(
            entry["shape"], _KINDS[entry["dtype"]], data, start + entry["data_offsets"][0]
        )
        for name, entry in json.loads(data[8:start].tobytes()).items()
        if entry.get("dtype") in _KINDS
    }


class _Graph:
    def __init__(self, weights: Mapping[str, Array], configuration: Mapping[str, Any]) -> None:
        self._weights = weights
        self._configuration = configuration
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def _node(self, kind: str, *inputs: str | Array, domain: str = "", **attributes: Any) -> str:
        names = []
        for given in inputs:
            if not isinstance(given, str):
                values = given.astype(np.float32) if given.dtype.kind == "f" else given
                self.constants.append(numpy_helper.from_array(np.ascontiguousarray(values), f"c{len(self.constants)}"))
            names.append(given if isinstance(given, str) else self.constants[-1].name)
        name = f"n{len(self.nodes)}"
        self.nodes.append(helper.make_node(kind, names, [name], domain=domain, **attributes))
        return name

    def _linear(self, source: str, name: str) -> str:
        return self._node(
            "Add", self._node("MatMul", source, self._weights[f"{name}.weight"].T), self._weights[f"{name}.bias"]
        )

    def normed(self, source: str, name: str) -> str:
        scale, bias = (self._weights[f"{name}.LayerNorm.{kind}"] for kind in ("weight", "bias"))
        return self._node(
            "LayerNormalization", source, scale, bias, epsilon=float(self._configuration["layer_norm_eps"])
        )

    def layer(self, source: str, name: str) -> str:
        parts = (self._linear(source, f"{name}.attention.self.{part}") for part in ("query", "key", "value"))
        heads = self._configuration["num_attention_heads"]
        attended = self._node("MultiHeadAttention", *parts, "", "mask", domain="com.microsoft", num_heads=heads)
        mixed = self._node("Add", self._linear(attended, f"{name}.attention.output.dense"), source)
        mixed = self.normed(mixed, f"{name}.attention.output")
        inner = self._node("Gelu", self._linear(mixed, f"{name}.intermediate.dense"))
        return self.normed(self._node("Add", self._linear(inner, f"{name}.output.dense"), mixed), f"{name}.output")


def session(weights: Mapping[str, Array], configuration: Mapping[str, Any], layers: int) -> Any:
    """From "embedded" tokens and their "mask" to the states after so many layers."""
    graph = _Graph(weights, configuration)
    states = graph.normed("embedded", "embeddings")
    for number in range(layers):
        states = graph.layer(states, f"encoder.layer.{number}")
    shape = ["texts", "tokens", configuration["hidden_size"]]
    inputs = [
        helper.make_tensor_value_info("embedded", TensorProto.FLOAT, shape),
        helper.make_tensor_value_info("mask", TensorProto.INT32, shape[:2]),
    ]
    output = helper.make_tensor_value_info(states, TensorProto.FLOAT, shape)
    sets = [helper.make_opsetid("", 20), helper.make_opsetid("com.microsoft", 1)]
    model = helper.make_model(
        helper.make_graph(graph.nodes, "encoder", inputs, [output], graph.constants), opset_imports=sets, ir_version=9
    )
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    return onnxruntime.InferenceSession(model.SerializeToString(), options, ["CPUExecutionProvider"])
