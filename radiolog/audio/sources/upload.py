"""A call as trunk-recorder and SDRTrunk send it to Rdio Scanner's `POST /api/call-upload`."""

import io
import json
import re
from collections.abc import Mapping
from contextlib import closing
from datetime import datetime

from radiolog.audio.clips import make_clips
from radiolog.audio.decoding import Recording
from radiolog.audio.files import Warn
from radiolog.audio.recorders.facts import (
    Facts,
    TalkerTurn,
    alpha_tag,
    epoch_time,
    flag,
    identifier,
    label,
    plausible,
)
from radiolog.audio.recorders.sidecar import read_turns
from radiolog.common import limits
from radiolog.common.errors import InputError
from radiolog.common.evidence import Clip

_WAV_HEADER_BYTES = 44
_SOURCE = re.compile(r'"pos":\s*([\d.]{1,12}),\s*"src":\s*(-?\d{1,12})')


def upload_clips(
    fields: Mapping[str, str],
    audio: bytes,
    *,
    filename: str | None = None,
    warn: Warn = lambda _warning: None,
) -> list[Clip]:
    """The clips of one upload. An InputError's text belongs after `Incomplete call data: `.

    SDRTrunk's connection test raises `no talkgroup`, which is the answer that it waits for.
    """
    if not label(fields.get("talkgroup")):
        raise InputError("no talkgroup")
    if not label(fields.get("system")):
        raise InputError("no system")
    start = _start(fields)
    if len(audio) <= _WAV_HEADER_BYTES:
        raise InputError("no audio")
    if len(audio) > limits.MAX_UPLOAD_BYTES:
        raise InputError(f"the audio is over the limit of {limits.MAX_UPLOAD_BYTES:,} bytes")
    talkgroup = identifier(fields["talkgroup"])
    facts = Facts(
        start=start,
        channel=alpha_tag(fields.get("talkgroupLabel"))
        or talkgroup
        or label(fields.get("systemLabel")),
        talkgroup=talkgroup,
        radio_id=identifier(fields.get("source")) or identifier(fields.get("unit")),
        alias=label(fields.get("talkerAlias")),
        emergency=flag(fields.get("emergency")),
        turns=_turns(fields.get("sources", ""), warn),
        is_call=True,
    )
    # The name is only ever a label in the log.
    name = label(re.split(r"[/\\]", fields.get("audioName") or filename or "")[-1])
    source = f"upload {name}" if name else "upload"
    clips: list[Clip] = []
    with closing(Recording(io.BytesIO(audio), source, limits.MAX_UPLOAD_HOURS * 3600)) as recording:
        try:
            for clip in make_clips(recording, facts, guessed_start=start):
                clips.append(clip)
        except InputError as error:
            if error is not recording.fault:
                raise
            warn(str(error))  # What came is kept, as the sender has no better copy to send.
    return clips


def _start(fields: Mapping[str, str]) -> datetime:
    text = fields.get("dateTime", "").strip()
    milliseconds = fields.get("timestamp", "").strip()
    if not text and not milliseconds:
        raise InputError("no datetime")
    start = epoch_time(milliseconds) or epoch_time(text) or _iso_time(text)
    if not start:
        raise InputError(f"no datetime: {label(text or milliseconds)!r} is not a time")
    return start


def _iso_time(text: str) -> datetime | None:
    try:
        return plausible(datetime.fromisoformat(text).astimezone()) if ":" in text else None
    except (ValueError, OverflowError, OSError):
        return None


def _turns(sources: str, warn: Warn) -> tuple[TalkerTurn, ...]:
    try:
        return read_turns(json.loads(sources or "[]"))
    except (ValueError, RecursionError):
        # trunk-recorder does not escape a quote in a radio's alias.
        warn("an upload's `sources` is not valid JSON; its radios' aliases are left out")
        return read_turns([{"pos": pos, "src": src} for pos, src in _SOURCE.findall(sources)])
