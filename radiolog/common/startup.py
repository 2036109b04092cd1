"""Keeping a process's start quick."""

import sys


def leave_out_pytorch() -> None:
    """spaCy and CTranslate2 import it if it is there, at a cost of seconds and 200 MB."""
    sys.modules.setdefault("torch", None)  # type: ignore[arg-type]
