"""Text to Whisper's tokens and back."""

from collections.abc import Sequence
from pathlib import Path

import tokenizers
from faster_whisper.tokenizer import Tokenizer
from faster_whisper.transcribe import get_suppressed_tokens

Tokens = Sequence[int]


class TokenTable:
    def __init__(self, file: Path, *, multilingual: bool) -> None:
        table = tokenizers.Tokenizer.from_file(str(file))
        self._tokenizer = tokenizer = Tokenizer(table, multilingual, "transcribe", "en")
        self.size: int = table.get_vocab_size()
        self.end: int = tokenizer.eot
        # The tokens after which the model writes an English transcript.
        self.opening: list[int] = [*tokenizer.sot_sequence, tokenizer.no_timestamps]
        self.unspoken = [t for t in get_suppressed_tokens(tokenizer, [-1]) if t < self.end]

    def tokens(self, text: str) -> list[int]:
        return [token for token in self._tokenizer.encode(text) if token < self.end]

    def in_any_case(self, token: int) -> list[int]:
        """The token, and those that differ from it only in their capitals."""
        piece = self.text([token])
        spellings = map(self.tokens, (piece.lower(), piece.upper(), piece.title()))
        return [*{token, *(tokens[0] for tokens in spellings if len(tokens) == 1)}]

    def text(self, tokens: Tokens) -> str:
        return str(self._tokenizer.decode(list(tokens)))
