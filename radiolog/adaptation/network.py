"""Whisper in PyTorch, frozen, with an adapter that learns.

A batch is its clips end to end, each in a window of its own length, so no work goes on padding.
"""

import json
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import torch
from torch import Tensor
from torch.nn import functional

from radiolog.asr.adapter import Adapter
from radiolog.asr.conversion import Checkpoint

_RANK = 16
_SCALE = 2.0


class _Frozen:
    """A matrix that never learns. In 8 bits where PyTorch can, which is twice as fast on a CPU."""

    def __init__(self, weight: Tensor, *, exact: bool = False) -> None:
        self._weight: Any = weight
        if not exact and "fbgemm" in torch.backends.quantized.supported_engines:
            scales = (weight.abs().amax(1) / 127).clamp_min(1e-12).double()
            zeros = torch.zeros(len(weight), dtype=torch.long)
            with warnings.catch_warnings(action="ignore"):
                rounded = torch.quantize_per_channel(
                    weight.contiguous(), scales, zeros, 0, torch.qint8
                )
            self._weight = torch.ops.quantized.linear_prepack(rounded, None)

    def times(self, x: Tensor) -> Tensor:
        if isinstance(self._weight, Tensor):
            return functional.linear(x, self._weight)
        peak = torch.maximum(x.amax(1, keepdim=True), -x.amin(1, keepdim=True)).clamp_min_(1e-20)
        product: Tensor = torch.ops.quantized.linear_dynamic(x / peak, self._weight, True)
        return product.mul_(peak)


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, x: Tensor, forth: _Frozen, back: _Frozen) -> Tensor:
        context.back = back
        return forth.times(x)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None, None]:
        return context.back.times(gradient), None, None


class Network:
    def __init__(self, folder: Path, start: Adapter) -> None:
        config = json.loads((folder / "config.json").read_bytes())
        self._layers, self._heads = config["encoder_layers"], config["encoder_attention_heads"]
        checkpoint = Checkpoint(folder)
        self._plain: dict[str, Tensor] = {}
        self._matrices: dict[str, tuple[_Frozen, _Frozen]] = {}
        self.learnt: dict[str, Tensor] = {}
        chance = torch.Generator().manual_seed(0)
        for name in checkpoint:
            tensor, layer = torch.from_numpy(checkpoint[name]), name.removesuffix(".weight")
            is_matrix = tensor.ndim == 2 and "embed_positions" not in name
            if is_matrix:
                # Eight bits lose the small part that each of 50,000 tokens has in the gradient.
                back = _Frozen(tensor.T, exact="embed_tokens" in name)
                self._matrices[layer] = _Frozen(tensor), back
            if not is_matrix or "embed_tokens" in name:
                self._plain[name] = tensor
            # The decoder's own layers stay, or it would learn the lines by heart.
            elif name.startswith("encoder") or "encoder_attn" in name:
                outputs, inputs = tensor.shape
                down = torch.randn(_RANK, inputs, generator=chance) / (3 * inputs) ** 0.5
                self.learnt |= {f"{layer}.down": down, f"{layer}.up": torch.zeros(outputs, _RANK)}
        for name, values in start.items():
            self.learnt[name] = torch.tensor(values) / (_SCALE if name.endswith(".up") else 1)
        for tensor in self.learnt.values():
            tensor.requires_grad_()

    def adapter(self) -> Adapter:
        return {
            name: tensor.detach().numpy() * (_SCALE if name.endswith(".up") else 1)
            for name, tensor in self.learnt.items()
        }

    def logits(self, spectra: Sequence[Tensor], texts: Sequence[Tensor], wanted: Tensor) -> Tensor:
        """For the token after each wanted one, of all the texts end to end."""
        sound, sizes = self._encoded(spectra)
        tokens, positions = (
            self._plain[f"decoder.embed_{x}.weight"] for x in ("tokens", "positions")
        )
        x = torch.cat([tokens[text] + positions[: len(text)] for text in texts])
        lengths = [len(text) for text in texts]
        for number in range(self._layers):
            name = f"decoder.layers.{number}"
            x = x + self._attention(f"{name}.self_attn", x, lengths, causal=True)
            x = x + self._attention(f"{name}.encoder_attn", x, lengths, (sound, sizes))
            x = x + self._feed_forward(name, x)
        return self._linear("decoder.embed_tokens", self._norm("decoder.layer_norm", x[wanted]))

    def _encoded(self, spectra: Sequence[Tensor]) -> tuple[Tensor, list[int]]:
        clips = []
        for x in spectra:
            for stride in (1, 2):
                weight, bias = (
                    self._plain[f"encoder.conv{stride}.{x}"] for x in ("weight", "bias")
                )
                x = functional.gelu(functional.conv1d(x, weight, bias, stride, padding=1))
            clips.append(x.T + self._plain["encoder.embed_positions.weight"][: x.shape[1]])
        x, sizes = torch.cat(clips), [len(clip) for clip in clips]
        for number in range(self._layers):
            x = x + self._attention(f"encoder.layers.{number}.self_attn", x, sizes)
            x = x + self._feed_forward(f"encoder.layers.{number}", x)
        return self._norm("encoder.layer_norm", x), sizes

    def _attention(
        self,
        name: str,
        x: Tensor,
        sizes: list[int],
        sound: tuple[Tensor, list[int]] | None = None,
        *,
        causal: bool = False,
    ) -> Tensor:
        def by_clip(part: str, rows: Tensor, counts: list[int]) -> Sequence[Tensor]:
            heads = self._linear(f"{name}.{part}_proj", rows).view(len(rows), self._heads, -1)
            return [clip.transpose(0, 1)[None] for clip in torch.split(heads, counts)]

        x = self._norm(f"{name}_layer_norm", x)
        source = sound or (x, sizes)
        clips = zip(
            by_clip("q", x, sizes), by_clip("k", *source), by_clip("v", *source), strict=True
        )
        mixed = [
            functional.scaled_dot_product_attention(*clip, is_causal=causal)[0].transpose(0, 1)
            for clip in clips
        ]
        return self._linear(f"{name}.out_proj", torch.cat(mixed).flatten(1))

    def _feed_forward(self, name: str, x: Tensor) -> Tensor:
        wide = self._linear(f"{name}.fc1", self._norm(f"{name}.final_layer_norm", x))
        return self._linear(f"{name}.fc2", functional.gelu(wide))

    def _norm(self, name: str, x: Tensor) -> Tensor:
        weight, bias = self._plain[f"{name}.weight"], self._plain[f"{name}.bias"]
        return functional.layer_norm(x, weight.shape, weight, bias)

    def _linear(self, name: str, x: Tensor) -> Tensor:
        y: Tensor = _Product.apply(x, *self._matrices[name])  # type: ignore[no-untyped-call]
        if f"{name}.bias" in self._plain:
            y = y.add_(self._plain[f"{name}.bias"])
        if f"{name}.up" in self.learnt:
            y = y.addmm_(
                x @ self.learnt[f"{name}.down"].T, self.learnt[f"{name}.up"].T, alpha=_SCALE
            )
        return y
