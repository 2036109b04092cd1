"""Which model listens, and how. Importing this loads no model."""

from dataclasses import dataclass
from typing import Literal

DecoderName = Literal["own", "stock"]


@dataclass(frozen=True)
class ModelChoice:
    name: str = "small"  # A size, a hub name or a folder.
    adapter: bool = True  # Only Whisper small has one.
    decoder: DecoderName = "own"

    @classmethod
    def of(cls, model: "str | ModelChoice") -> "ModelChoice":
        return cls(model) if isinstance(model, str) else model
