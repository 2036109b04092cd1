"""Listening to a sound input only for its level."""

import threading
from contextlib import closing
from dataclasses import dataclass, field

from radiolog.audio.capture import Device
from radiolog.audio.sources.channel import Block
from radiolog.audio.sources.settings import SoundCardSettings
from radiolog.audio.sources.soundcard import SoundCard
from radiolog.audio.squelch import level_dbfs
from radiolog.common.errors import InputError

_OPENING_S = 15.0


@dataclass
class LevelReading:
    """The latest and the highest level of each side."""

    device: Device
    dbfs: dict[str, float] = field(default_factory=dict)
    peak_dbfs: dict[str, float] = field(default_factory=dict)
    error: str | None = None


def measure(reading: LevelReading, seconds: float) -> None:
    """Fill in the reading as the audio comes, so that it can be shown meanwhile."""
    right = "right" if reading.device.channels > 1 else None
    card = SoundCard(SoundCardSettings(device=reading.device.name, left="left", right=right))
    done = threading.Event()
    watchdog = threading.Timer(seconds + _OPENING_S, done.set)
    watchdog.start()
    left_s = seconds * len(card.inputs)
    try:
        with closing(card.capture(done)) as blocks:
            while left_s > 0:
                if isinstance(block := next(blocks), Block):
                    side, dbfs = block.voice.source, level_dbfs(block.samples)
                    reading.dbfs[side] = dbfs
                    reading.peak_dbfs[side] = max(dbfs, reading.peak_dbfs.get(side, dbfs))
                    left_s -= len(block.samples) / block.voice.rate
    except InputError as error:
        reading.error = str(error)
    finally:
        watchdog.cancel()
        done.set()
