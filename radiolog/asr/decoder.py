"""Whisper's text decoder, one step at a time, on the ONNX Runtime that faster-whisper brings.

CTranslate2 only decodes a whole text at once, so nothing can favour a unit's name or ask how likely
"Mayday" was at some point; on a CPU its steps also take twice as long. This reads the same
`model.bin`, and takes any batch of tokens with a mask of what each may see.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from radiolog.asr.weights import StoredWeights, Tensor

_CONTRIB = "com.microsoft"
_CONTRIB_OPERATORS = {"DynamicQuantizeMatMul", "FusedMatMul", "Gelu"}


class TextDecoder:
    def __init__(
        self, weights: StoredWeights, timing_heads: Sequence[Sequence[int]], threads: int
    ) -> None:
        self._embeddings, self._embedding_scales = weights.matrix("decoder/embeddings")
        self._positions = weights["decoder/position_encodings/encodings"]
        self.heads = int(weights["decoder/num_heads"])
        self.head_size = self._embeddings.shape[1] // self.heads
        self.layers = 0
        while f"decoder/layer_{self.layers}/ffn/linear_0/weight" in weights:
            self.layers += 1
        shape = (self.heads, self.head_size)
        self._listen = _listening(_Graph(weights, *shape), self.layers, threads)
        self._step = _stepping(_Graph(weights, *shape), self.layers, timing_heads, threads)

    def listen(self, states: Tensor) -> dict[str, Tensor]:
        """The encoder's output as each layer attends to it: the same for every step of a clip."""
        names = [output.name for output in self._listen.get_outputs()]
        return dict(zip(names, self._listen.run(names, {"states": states}), strict=True))

    def step(
        self,
        sound: dict[str, Tensor],
        past: Tensor,
        tokens: Sequence[int],
        positions: Sequence[int],
        visible: NDArray[np.bool_],
        wanted: Sequence[int],
    ) -> tuple[Tensor, Tensor, Tensor]:
        """Feed tokens. Gives their keys and values, and for the wanted rows the log probabilities
        of the next token and where in the sound the decoder looked.

        `past` is (2 x layers, heads, slots, head size); `visible` is (tokens, slots + tokens).
        """
        rows = list(tokens)
        embedded = self._embeddings[rows] / self._embedding_scales[rows, np.newaxis]
        feed = {
            "embedded": embedded + self._positions[list(positions)],
            "mask": np.where(visible, np.float32(0), np.float32(-1e9)),
            "sizes": np.array([past.shape[2], len(rows)], np.int64),
            "wanted": np.array(wanted, np.int64),
        }
        feed |= {f"past{number}": part for number, part in enumerate(past)}
        present, following, attention = self._step.run(None, feed | sound)
        return present.reshape(len(past), self.heads, len(rows), -1), following, attention


class _Graph:
    """An ONNX graph in the making. Each method adds nodes and returns their result's name."""

    def __init__(self, weights: StoredWeights, heads: int, head_size: int) -> None:
        self._weights, self._heads, self._head_size = weights, heads, head_size
        self._nodes: list[Any] = []
        self._inputs: list[Any] = []
        self._constants: list[Any] = []
        self._matrices: dict[str, Any] = {}

    def input(self, name: str, rank: int, kind: int = TensorProto.FLOAT) -> str:
        self._inputs.append(helper.make_tensor_value_info(name, kind, [None] * rank))
        return name

    def constant(self, value: Any) -> str:
        name = f"constant{len(self._constants)}"
        self._constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name

    def several(self, count: int, operator: str, *inputs: str, **attributes: Any) -> list[str]:
        names = [f"node{len(self._nodes)}.{number}" for number in range(count)]
        domain = _CONTRIB if operator in _CONTRIB_OPERATORS else ""
        self._nodes.append(helper.make_node(operator, inputs, names, domain=domain, **attributes))
        return names

    def op(self, operator: str, *inputs: str, **attributes: Any) -> str:
        return self.several(1, operator, *inputs, **attributes)[0]

    def norm(self, x: str, layer: str) -> str:
        parts = (self._weights[f"{layer}/layer_norm/{part}"] for part in ("gamma", "beta"))
        return self.op("LayerNormalization", x, *map(self.constant, parts))

    def linear(self, x: str, layer: str) -> str:
        weight, scale = self._weights.matrix(layer)
        self._matrices[layer] = np.ascontiguousarray(weight.T)
        # The operator quantises all rows alike, and one token's outliers would blur the others.
        peak = self.op("ReduceMax", self.op("Abs", x), axes=[-1])
        rows = self.op("Div", x, peak)
        product = self.op("DynamicQuantizeMatMul", rows, layer, self.constant(1 / scale))
        product = self.op("Mul", product, peak)
        if f"{layer}/bias" not in self._weights:
            return product
        return self.op("Add", product, self.constant(self._weights[f"{layer}/bias"]))

    def by_head(self, x: str, parts: int) -> list[str]:
        """From (rows, parts x width) to that many of (heads, rows, head size)."""
        shape = self.constant(np.array([-1, parts * self._heads, self._head_size], np.int64))
        heads_first = self.op("Transpose", self.op("Reshape", x, shape), perm=[1, 0, 2])
        return self.several(parts, "Split", heads_first, axis=0)

    def joined(self, x: str) -> str:
        shape = self.constant(np.array([-1, self._heads * self._head_size], np.int64))
        return self.op("Reshape", self.op("Transpose", x, perm=[1, 0, 2]), shape)

    def scaled(self, queries: str) -> str:
        return self.op("Mul", queries, self.constant(np.float32(self._head_size**-0.5)))

    def session(self, outputs: dict[str, str], threads: int) -> onnxruntime.InferenceSession:
        self._nodes += [helper.make_node("Identity", [x], [name]) for name, x in outputs.items()]
        results = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs]
        # The matrices are handed over beside the graph, which saves two copies of each.
        declared = [_held_outside(name, matrix) for name, matrix in self._matrices.items()]
        values = [*map(onnxruntime.OrtValue.ortvalue_from_numpy, self._matrices.values())]
        graph = helper.make_graph(
            self._nodes, "whisper", self._inputs, results, self._constants + declared
        )
        versions = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIB, 1)]
        model = helper.make_model(graph, opset_imports=versions, ir_version=8)
        options = _options(threads)
        options.add_external_initializers(list(self._matrices), values)
        return onnxruntime.InferenceSession(
            model.SerializeToString(), options, providers=["CPUExecutionProvider"]
        )


def _held_outside(name: str, matrix: NDArray[np.int8]) -> TensorProto:
    tensor = TensorProto(name=name, data_type=TensorProto.INT8, dims=matrix.shape)
    tensor.data_location = TensorProto.EXTERNAL
    tensor.external_data.add(key="location", value="memory")
    return tensor


def _options(threads: int) -> onnxruntime.SessionOptions:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = threads
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
    options.enable_mem_pattern = False  # No two steps have the same shape.
    options.log_severity_level = 3
    options.add_session_config_entry("session.force_spinning_stop", "1")
    # Without VNNI, signed 8-bit products can overflow.
    options.add_session_config_entry("session.x64quantprecision", "1")
    return options


def _listening(graph: _Graph, layers: int, threads: int) -> onnxruntime.InferenceSession:
    states, outputs = graph.input("states", 2), {}
    for number in range(layers):
        both = graph.linear(states, f"decoder/layer_{number}/attention/linear_1")
        keys, outputs[f"sound_values{number}"] = graph.by_head(both, 2)
        outputs[f"sound_keys{number}"] = graph.op("Transpose", keys, perm=[0, 2, 1])
    return graph.session(outputs, threads)


def _stepping(
    graph: _Graph, layers: int, timing_heads: Sequence[Sequence[int]], threads: int
) -> onnxruntime.InferenceSession:
    x = graph.input("embedded", 2)
    graph.input("mask", 2)
    graph.input("sizes", 1, TensorProto.INT64)
    wanted = graph.input("wanted", 1, TensorProto.INT64)
    present, looks = [], []
    for number in range(layers):
        change, keys, values = _attend_to_text(graph, x, number)
        present += [keys, values]
        x = graph.op("Add", x, change)
        change, attention = _attend_to_sound(graph, x, number)
        if heads := [head for layer, head in timing_heads if layer == number]:
            looks.append(graph.op("Gather", attention, graph.constant(np.array(heads, np.int64))))
        x = graph.op("Add", x, change)
        name = f"decoder/layer_{number}/ffn"
        wide = graph.op("Gelu", graph.linear(graph.norm(x, name), f"{name}/linear_0"))
        x = graph.op("Add", x, graph.linear(wide, f"{name}/linear_1"))
    last = graph.norm(graph.op("Gather", x, wanted), "decoder")
    look = graph.op("ReduceMean", graph.op("Concat", *looks, axis=0), axes=[0], keepdims=0)
    outputs = {
        "present": graph.op("Concat", *present, axis=0),
        "following": graph.op("LogSoftmax", graph.linear(last, "decoder/projection")),
        "attention": graph.op("Gather", look, wanted),
    }
    return graph.session(outputs, threads)


def _attend_to_text(graph: _Graph, x: str, number: int) -> tuple[str, str, str]:
    name = f"decoder/layer_{number}/self_attention"
    queries, keys, values = graph.by_head(graph.linear(graph.norm(x, name), f"{name}/linear_0"), 3)
    past_keys, past_values = (graph.input(f"past{2 * number + part}", 3) for part in (0, 1))
    # Old and new tokens are multiplied apart, so that the old are never copied.
    queries = graph.scaled(queries)
    scores = (graph.op("FusedMatMul", queries, part, transB=1) for part in (past_keys, keys))
    shares = graph.op("Softmax", graph.op("Add", graph.op("Concat", *scores, axis=2), "mask"))
    old, new = graph.several(2, "Split", shares, "sizes", axis=2)
    mixed = graph.op("Add", graph.op("MatMul", old, past_values), graph.op("MatMul", new, values))
    return graph.linear(graph.joined(mixed), f"{name}/linear_1"), keys, values


def _attend_to_sound(graph: _Graph, x: str, number: int) -> tuple[str, str]:
    name = f"decoder/layer_{number}/attention"
    [queries] = graph.by_head(graph.linear(graph.norm(x, name), f"{name}/linear_0"), 1)
    keys, values = (graph.input(f"sound_{part}{number}", 3) for part in ("keys", "values"))
    shares = graph.op("Softmax", graph.op("MatMul", graph.scaled(queries), keys))
    mixed = graph.joined(graph.op("MatMul", shares, values))
    return graph.linear(mixed, f"{name}/linear_2"), shares
