"""Which model listens, and how. Importing this loads no model."""

from dataclasses import dataclass
from typing import Literal

DecoderName = Literal["own", "stock"]


@dataclass(frozen=True)
class ModelChoice:
    name: str = "small"  # A size, a hub name or a folder.
    adapter: bool = True  # Only Whisper small has one.
    decoder: DecoderName = "own"

    @property
    def uses_adapter(self) -> bool:
        """The stock decoder's window is always 30 s, in which the adapter loses its way."""
        return self.adapter and self.decoder == "own"

    @classmethod
    def of(cls, model: "str | ModelChoice") -> "ModelChoice":
        return cls(model) if isinstance(model, str) else model
