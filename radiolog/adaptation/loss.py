"""How far the network is from writing what was said."""

from collections.abc import Sequence
from pathlib import Path
from random import Random

import torch
from torch import Tensor

from radiolog.adaptation.examples import Example
from radiolog.adaptation.network import Network
from radiolog.asr.features import levelled, log_mel
from radiolog.asr.tokens import TokenTable

_MOST_TOKENS = 440  # All that the decoder has positions for.
_AFTER_CLIP_S = (0.2, 0.9)  # Around what the recogniser leaves.


class Loss:
    def __init__(self, network: Network, checkpoint: Path) -> None:
        self._network = network
        self._table = table = TokenTable(checkpoint / "tokenizer.json", multilingual=True)
        pieces = [table.text([token]) for token in range(table.end)]
        self._is_mark = torch.zeros(table.size, dtype=torch.bool)
        self._is_mark[: table.end] = torch.tensor([_is_mark(piece) for piece in pieces])
        # Tokens that differ only in their capitals have the same number here.
        first: dict[str, int] = {}
        self._spelling = torch.arange(table.size)
        self._spelling[: table.end] = torch.tensor(
            [first.setdefault(piece.lower(), token) for token, piece in enumerate(pieces)]
        )

    def of(self, examples: Sequence[Example], chance: Random) -> Tensor:
        """Summed over tokens. In typed text, any capitals and punctuation are as good as others."""
        opening, spectra, texts, wanted, targets = self._table.opening, [], [], [], []
        for example in examples:
            window_s = example.length_s + chance.uniform(*_AFTER_CLIP_S)
            spectra.append(torch.from_numpy(log_mel(levelled(example.samples), window_s)))
            written = self._written(example)
            texts.append(torch.tensor(opening + [token for token, _ in written[:-1]]))
            wanted += [False] * (len(opening) - 1) + [True] * len(written)
            targets += written
        logits = self._network.logits(spectra, texts, torch.tensor(wanted))
        tokens, typed = (torch.tensor(column) for column in zip(*targets, strict=True))
        counted = ~(typed & self._is_mark[tokens])
        logits, tokens, typed = logits[counted], tokens[counted, None], typed[counted, None]
        right = (self._spelling == self._spelling[tokens]) & typed
        right.scatter_(1, tokens, True)
        allowed = logits.masked_fill(typed & self._is_mark, -torch.inf)
        return (allowed.logsumexp(1) - logits.masked_fill(~right, -torch.inf).logsumexp(1)).sum()

    def _written(self, example: Example) -> list[tuple[int, bool]]:
        """Each token, and whether a person typed it."""
        written = []
        for part in example.parts:
            text = part.text[0].upper() + part.text[1:] + "." * part.text[-1].isalnum()
            written += [(token, part.is_typed) for token in self._table.tokens(f" {text}")]
        return [*written[:_MOST_TOKENS], (self._table.end, False)]


def _is_mark(piece: str) -> bool:
    return bool(piece.strip()) and not piece.strip(" ,.?!;:")
