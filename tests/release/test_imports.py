"""Imports follow the flow from audio to pages."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import radiolog

PACKAGE = Path(radiolog.__file__).parent
SHARED = {"errors", "evidence", "limits", "times", "vocabulary", "sample", "text"}
JOINED = {"audio", "asr", "profiles", "grammar", "state", "transcription"}
MAY_IMPORT = {
    "profiles": {"grammar"},  # Only to check a department's own wording as it loads.
    "audio": set(),
    "transcripts": set(),
    "asr": {"audio"},
    "evaluation": {"audio", "transcripts"},
    "adaptation": {"asr", "audio", "evaluation"},
    "grammar": {"profiles"},
    "state": {"profiles", "grammar", "asr"},
    "review": {"profiles", "grammar", "state", "audio"},
    "workers": JOINED,
    "live": JOINED | {"ingestion", "workers"},
    "board": JOINED | {"ingestion", "live", "review"},
}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom | ast.Import):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = (f"{prefix}{alias.name}".split(".") for alias in node.names)
            yield from (name[1] for name in names if name[0] == "radiolog" and name[1:])


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_comes_before_it(part):
    imported = {name for path in (PACKAGE / part).rglob("*.py") for name in imported_parts(path)}
    assert imported
    assert imported - {part} - SHARED <= MAY_IMPORT[part]


def test_reading_a_log_loads_no_model_and_no_server():
    heavy = {"spacy", "ctranslate2", "celery", "fastapi", "sounddevice", "torch"}
    code = f"import sys, radiolog.cli.status_view; print(*{heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_the_public_names_exist():
    assert all(callable(getattr(radiolog, name)) for name in radiolog.__all__)
