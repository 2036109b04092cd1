"""Keeping a process's start quick."""

import sys


class _NoPyTorch:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name == "torch":
            raise ModuleNotFoundError("only `radiolog adapt` loads PyTorch", name=name)


def leave_out_pytorch() -> None:
    """spaCy and CTranslate2 import it if it is there, at a cost of seconds and 200 MB."""
    sys.meta_path.insert(0, _NoPyTorch())
