"""The sample fire on a live board, joined shortly before its Mayday.

Its times keep their true spacing, so that every timer is honest. The minutes that have already
passed are transcribed one call after another; the rest is heard when its moment comes.
"""

import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from radiolog.audio.files import pick_recordings, read_clips
from radiolog.common import sample
from radiolog.common.errors import ModelError
from radiolog.common.evidence import Clip
from radiolog.common.times import now
from radiolog.live import Station
from radiolog.state.log import Transmission

_ENDS_AFTER = timedelta(seconds=80)
_BETWEEN_CALLS_S = 3.0
_POLL_S = 0.1


def play_sample(station: Station) -> Iterator[Transmission]:
    """Yields each transmission once it is on the board."""
    recordings = pick_recordings(sample.CALLS.iterdir())
    clips = [clip for path in recordings for clip in read_clips(path)]
    first, *rest = sorted(clips, key=lambda clip: clip.origin.time)
    ending = rest[-1].origin.time - _ENDS_AFTER
    yield _hear(station, first, first.origin.time + (now() - ending))
    shift = now() - ending  # Again, since the first call had to wait for the model.
    for clip in rest:
        next_call_s = time.monotonic() + _BETWEEN_CALLS_S
        begins = clip.origin.time + shift
        time.sleep(max(0, (begins - now()).total_seconds() + (clip.origin.duration_s or 0)))
        yield _hear(station, clip, begins)
        time.sleep(max(0, next_call_s - time.monotonic()))


def _hear(station: Station, clip: Clip, begins: datetime) -> Transmission:
    station.accept(replace(clip, origin=replace(clip.origin, time=begins, source="the sample")))
    while station.log.queue.waiting():
        if (health := station.health()).model == "down":
            raise ModelError("; ".join(health.alarms) or "the speech model could not be loaded")
        time.sleep(_POLL_S)
    return next(station.log.transmissions(until=begins + timedelta(seconds=1), last=1))
