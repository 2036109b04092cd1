"""A sound card's input, as one radio channel or as two."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import IO

from radiolog.audio import capture
from radiolog.audio.resampling import to_mono
from radiolog.audio.sources.channel import Block, Voice
from radiolog.audio.sources.live import LiveSource, SourceFault, Watch
from radiolog.audio.sources.raw import RawFormat
from radiolog.audio.sources.settings import SoundCardSettings
from radiolog.common.errors import InputError


class SoundCard(LiveSource):
    """With `left` or `right` set, each side reports under its own name, as in `USB (left)`."""

    def __init__(self, settings: SoundCardSettings) -> None:
        capture.load_sounddevice()  # No retrying will bring a missing library.
        name = settings.name or settings.pulse_source or settings.device or "default input"
        sides = {"left": settings.left, "right": settings.right}
        self._voices: dict[int | None, Voice] = {
            row: Voice(source=f"{name} ({side})", channel=channel)
            for row, (side, channel) in enumerate(sides.items())
            if channel
        } or {None: Voice(source=name, channel=settings.channel)}
        watch = Watch(stall_s=settings.stall_s, flat_s=settings.flat_s)
        super().__init__(name, watch, [voice.source for voice in self._voices.values()])
        self._device = settings.device or ("pulse" if settings.pulse_source else "")
        self._env = {"PULSE_SOURCE": settings.pulse_source} if settings.pulse_source else {}

    def capture(self, done: threading.Event) -> Generator[Block | SourceFault]:
        with subprocess.Popen(
            [sys.executable, "-P", "-m", capture.__name__, self._device],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # ALSA's complaints about devices that nobody asked for.
            env={**os.environ, **self._env},
        ) as recorder:

            def end_recorder() -> None:
                done.wait()
                recorder.kill()

            threading.Thread(target=end_recorder, daemon=True).start()
            assert recorder.stdout
            try:
                yield from self._read(recorder.stdout)
            finally:
                recorder.kill()

    def _read(self, pipe: IO[bytes]) -> Iterator[Block | SourceFault]:
        opened = json.loads(pipe.readline() or '{"error": "the device could not be opened"}')
        if "error" in opened:
            raise InputError(opened["error"])
        rate, channels = opened["rate"], opened["channels"]
        if 1 in self._voices and channels < 2:
            raise InputError("the input is mono, so it has no right side")
        raw = RawFormat("f32", channels)
        size = 1 + rate // capture.BLOCKS_PER_S * raw.frame_bytes
        while len(data := pipe.read(size)) == size:
            if data[0]:
                yield SourceFault("the sound card overflowed, and a moment of audio was lost")
            rows = raw.rows(data[1:])
            for row, voice in self._voices.items():
                yield Block(replace(voice, rate=rate), to_mono(rows) if row is None else rows[row])
        raise InputError("the device has stopped; is it unplugged?")
