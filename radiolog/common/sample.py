"""The sample incident that ships with the package. Its speech is synthetic."""

from pathlib import Path

PROFILE = "san-francisco"

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the samples inside the package; a checkout has them beside it.
_SAMPLES = _PACKAGE / "samples" if (_PACKAGE / "samples").is_dir() else _PACKAGE.parent / "samples"

SCRIPT = _SAMPLES / "harrison.csv"
CALLS = _SAMPLES / "harrison"
