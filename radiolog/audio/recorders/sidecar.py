"""The JSON file that trunk-recorder writes beside each call."""

import json
from pathlib import Path
from typing import Any

from radiolog.audio.recorders.facts import (
    Facts,
    TalkerTurn,
    alpha_tag,
    epoch_time,
    flag,
    identifier,
    label,
    number,
)
from radiolog.common import limits
from radiolog.common.errors import InputError

_RECORDER_KEYS = {"srcList", "freqList", "call_length", "freq", "short_name", "audio_type"}
_TRANSCRIPT_KEYS = {"text", "segments", "transcript", "transcription"}


def call_stem(path: Path) -> str:
    """What all the files of one call have in common."""
    return path.stem.removesuffix(".raw")


def sidecar_path(audio: Path) -> Path:
    return audio.with_name(f"{call_stem(audio)}.json")


def is_sidecar(path: Path) -> bool:
    """Whether this is a recorder's JSON, as opposed to a transcript in JSON."""
    if path.suffix.lower() != ".json":
        return False
    try:
        return _describes_call(_load(path))
    except InputError:
        return False


def read_sidecar(path: Path) -> Facts:
    """Nothing is known from JSON of some other kind."""
    call = _load(path)
    return _call_facts(call) if _describes_call(call) else Facts()


def _load(path: Path) -> Any:
    try:
        if not path.is_file():
            raise InputError(f"{path}: no such file")
        with path.open("rb") as file:
            data = file.read(limits.MAX_SIDECAR_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if len(data) > limits.MAX_SIDECAR_BYTES:
        raise InputError(f"{path}: over the limit of {limits.MAX_SIDECAR_BYTES:,} bytes")
    try:
        try:
            return json.loads(data, strict=False)
        except UnicodeDecodeError:
            # Alpha tags come from a talkgroup list that was probably saved by a spreadsheet.
            return json.loads(data.decode("cp1252", "replace"), strict=False)
    except (ValueError, RecursionError):
        raise InputError(f"{path}: not valid JSON") from None


def _describes_call(call: object) -> bool:
    if not isinstance(call, dict):
        return False
    if call.keys() & _RECORDER_KEYS:
        return bool(call.keys() & {"talkgroup", "start_time"})
    return call.keys() >= {"talkgroup", "start_time"} and not call.keys() & _TRANSCRIPT_KEYS


def _call_facts(call: dict[str, Any]) -> Facts:
    return Facts(
        start=epoch_time(call.get("start_time_ms")) or epoch_time(call.get("start_time")),
        channel=alpha_tag(call.get("talkgroup_tag")),
        talkgroup=identifier(call.get("talkgroup")),
        emergency=flag(call.get("emergency")),
        turns=read_turns(call.get("srcList")),
        is_call=True,
    )


def read_turns(sources: object) -> tuple[TalkerTurn, ...]:
    turns = []
    for source in sources if isinstance(sources, list) else []:
        offset_s = number(source.get("pos", 0)) if isinstance(source, dict) else None
        if offset_s is not None and 0 <= offset_s < limits.MAX_RECORDING_HOURS * 3600:
            turn = TalkerTurn(
                offset_s=offset_s,
                time=epoch_time(source.get("time")),
                radio_id=identifier(source.get("src")),
                alias=label(source.get("tag")) or label(source.get("tag_ota")),
                emergency=flag(source.get("emergency")),
            )
            turns.append(turn)
    return tuple(sorted(turns, key=lambda turn: turn.offset_s))
