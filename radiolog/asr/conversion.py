"""Turning a Whisper checkpoint in the transformers layout into a CTranslate2 model, with NumPy.

Tensors are read and quantised one at a time, so converting needs less memory than transcribing.
"""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from tokenizers import Tokenizer

from radiolog.asr.adapter import Adapter
from radiolog.asr.weights import BFLOAT16, Tensor, as_floats, quantised

_STORED_AS = {"F32": "<f4", "F16": "<f2", "BF16": BFLOAT16}
_TIMESTAMP_STEP_S = 0.02


class Checkpoint:
    """The tensors of one or several safetensors files. That library cannot give NumPy bfloat16."""

    def __init__(self, folder: Path, adapter: Adapter | None = None) -> None:
        self._adapter = adapter or {}
        self._places: dict[str, tuple[Path, int, dict[str, Any]]] = {}
        for path in weight_files(folder):
            with path.open("rb") as file:
                header_bytes = int.from_bytes(file.read(8), "little")
                if header_bytes > path.stat().st_size:
                    raise ValueError(f"{path.name} is not a safetensors file")
                header = json.loads(file.read(header_bytes))
            header.pop("__metadata__", None)
            for name, entry in header.items():
                self._places[name.removeprefix("model.")] = (path, 8 + header_bytes, entry)

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __getitem__(self, name: str) -> Tensor:
        path, data_start, entry = self._places[name]
        count, offset = math.prod(entry["shape"]), data_start + entry["data_offsets"][0]
        stored = np.fromfile(path, _STORED_AS[entry["dtype"]], count, offset=offset)
        if len(stored) < count:
            raise ValueError(f"{path.name} is cut short")
        tensor, layer = as_floats(stored).reshape(entry["shape"]), name.removesuffix(".weight")
        if f"{layer}.up" in self._adapter:
            tensor += self._adapter[f"{layer}.up"] @ self._adapter[f"{layer}.down"]
        return tensor

    def fill(self, spec: Any, *names: str) -> None:
        """Fill a linear layer from one projection, or from several that CTranslate2 fuses."""
        weights = [self[f"{name}.weight"] for name in names]
        biases = [
            self[f"{name}.bias"] if f"{name}.bias" in self else np.zeros(len(weight), np.float32)
            for name, weight in zip(names, weights, strict=True)
        ]
        spec.weight, spec.weight_scale = quantised(np.concatenate(weights))
        spec.bias = np.concatenate(biases)

    def fill_norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self[f"{name}.weight"], self[f"{name}.bias"]


def weight_files(checkpoint: Path) -> list[Path]:
    whole = checkpoint / "model.safetensors"
    return [whole] if whole.is_file() else sorted(checkpoint.glob("model-*.safetensors"))


def convert(
    checkpoint: Path, tokenizer_file: Path, target: Path, adapter: Adapter | None = None
) -> None:
    """Write the int8 model into the folder `target`."""
    config = json.loads((checkpoint / "config.json").read_bytes())
    weights = Checkpoint(checkpoint, adapter)
    spec = WhisperSpec(
        config["encoder_layers"],
        config["encoder_attention_heads"],
        config["decoder_layers"],
        config["decoder_attention_heads"],
    )
    _fill_encoder(spec.encoder, weights)
    _fill_decoder(spec.decoder, weights)
    tokens = _tokens(tokenizer_file, config["vocab_size"])
    spec.register_vocabulary(tokens)
    _fill_settings(spec.config, checkpoint, config, tokens)
    spec.validate()
    spec.optimize()
    spec.save(str(target))


def _fill_encoder(spec: Any, weights: Checkpoint) -> None:
    for name in ("conv1", "conv2"):
        getattr(spec, name).weight = weights[f"encoder.{name}.weight"]
        getattr(spec, name).bias = weights[f"encoder.{name}.bias"]
    _fill_stack(spec, weights, "encoder")


def _fill_decoder(spec: Any, weights: Checkpoint) -> None:
    embeddings = quantised(weights["decoder.embed_tokens.weight"])
    untied = "proj_out.weight" in weights
    spec.embeddings.weight, spec.embeddings.weight_scale = embeddings
    spec.projection.weight, spec.projection.weight_scale = (
        quantised(weights["proj_out.weight"]) if untied else embeddings
    )
    _fill_stack(spec, weights, "decoder")
    for number, layer in enumerate(spec.layer):
        name = f"decoder.layers.{number}.encoder_attn"
        weights.fill(layer.attention.linear[0], f"{name}.q_proj")
        weights.fill(layer.attention.linear[1], f"{name}.k_proj", f"{name}.v_proj")
        weights.fill(layer.attention.linear[2], f"{name}.out_proj")
        weights.fill_norm(layer.attention.layer_norm, f"{name}_layer_norm")


def _fill_stack(spec: Any, weights: Checkpoint, stack: str) -> None:
    """What the encoder and the decoder have in common."""
    spec.position_encodings.encodings = weights[f"{stack}.embed_positions.weight"]
    weights.fill_norm(spec.layer_norm, f"{stack}.layer_norm")
    for number, layer in enumerate(spec.layer):
        name = f"{stack}.layers.{number}"
        attention = layer.self_attention
        weights.fill(attention.linear[0], *(f"{name}.self_attn.{part}_proj" for part in "qkv"))
        weights.fill(attention.linear[1], f"{name}.self_attn.out_proj")
        weights.fill_norm(attention.layer_norm, f"{name}.self_attn_layer_norm")
        weights.fill(layer.ffn.linear_0, f"{name}.fc1")
        weights.fill(layer.ffn.linear_1, f"{name}.fc2")
        weights.fill_norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")


def _tokens(tokenizer_file: Path, size: int) -> list[str]:
    """The model's tokens in order. Older tokenizers leave out the timestamps at the end."""
    ids = Tokenizer.from_file(str(tokenizer_file)).get_vocab()
    tokens = sorted(ids, key=ids.__getitem__)[:size]
    return tokens + [f"<|{step * _TIMESTAMP_STEP_S:.2f}|>" for step in range(size - len(tokens))]


def _fill_settings(spec: Any, checkpoint: Path, config: dict[str, Any], tokens: list[str]) -> None:
    generation = checkpoint / "generation_config.json"
    settings = config | (json.loads(generation.read_bytes()) if generation.is_file() else {})
    layers, heads = config["decoder_layers"], config["decoder_attention_heads"]
    spec.suppress_ids = settings.get("suppress_tokens") or []
    spec.suppress_ids_begin = settings.get("begin_suppress_tokens") or []
    spec.lang_ids = list(range(tokens.index("<|en|>"), tokens.index("<|translate|>")))
    # A distilled model can inherit its teacher's list, with layers that it does not have.
    listed = [pair for pair in settings.get("alignment_heads") or [] if pair[0] < layers]
    spec.alignment_heads = listed or [
        [layer, head] for layer in range(layers // 2, layers) for head in range(heads)
    ]
