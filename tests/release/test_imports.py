"""What importing costs. The contracts in pyproject.toml say which part may import which."""

import subprocess
import sys

import radiolog


def test_reading_a_log_loads_no_model_and_no_server():
    heavy = {"spacy", "ctranslate2", "celery", "fastapi", "sounddevice", "torch"}
    code = f"import sys, radiolog.cli.status_view; print(*{heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_the_public_names_exist():
    assert all(callable(getattr(radiolog, name)) for name in radiolog.__all__)
