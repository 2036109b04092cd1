"""Clips that the log would not take before the station stopped, kept for its next start."""

import base64
import json
import uuid
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from pydantic import TypeAdapter

from radiolog.common.errors import LogError
from radiolog.common.evidence import Clip, Origin

_ORIGIN = TypeAdapter(Origin)


def save_unwritten(folder: Path, clips: list[Clip]) -> None:
    for count, clip in enumerate(clips):
        record = {"origin": asdict(clip.origin), "flac": base64.b64encode(clip.flac).decode()}
        path = folder / f"{uuid.uuid4().hex}.part"
        try:
            folder.mkdir(exist_ok=True)
            path.write_text(json.dumps(record, default=str))
            path.rename(path.with_suffix(".clip"))
        except OSError as error:
            path.unlink(missing_ok=True)
            raise LogError(
                f"{len(clips) - count} clips are lost: neither the log nor {folder} could be "
                f"written ({error.strerror})"
            ) from None


def saved_unwritten(folder: Path) -> Iterator[tuple[Path, Clip]]:
    for path in sorted(folder.glob("*.clip")):
        try:
            record = json.loads(path.read_bytes())
        except (OSError, ValueError):
            continue  # Another process took it, or a power cut emptied it.
        yield (
            path,
            Clip(_ORIGIN.validate_python(record["origin"]), base64.b64decode(record["flac"])),
        )
