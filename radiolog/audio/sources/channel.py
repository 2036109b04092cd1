"""One radio channel of live audio: blocks in, timed clips out."""

import time
import uuid
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

import numpy as np

from radiolog.audio.cutting import Cutter, Gatherer, Segment
from radiolog.audio.pcm import SAMPLE_RATE, Samples, to_flac
from radiolog.audio.resampling import Resampler
from radiolog.audio.sources.base import Sink
from radiolog.audio.squelch import SILENCE_DB, level_dbfs
from radiolog.common.evidence import Clip, Origin

_LEVEL_EVERY = SAMPLE_RATE // 5
_PREVIEW_EVERY = SAMPLE_RATE // 2
_STALE_S = 2.0
_MAX_BURST_S = 1.5
_CLOSED_SQUELCH = np.zeros(SAMPLE_RATE * 3 // 10, np.float32)


@dataclass(frozen=True, kw_only=True)
class Voice:
    """Whose audio it is."""

    source: str
    rate: int = SAMPLE_RATE
    channel: str | None = None
    talkgroup: str | None = None
    radio_id: str | None = None
    alias: str | None = None
    is_one_call: bool = False  # The sender sends nothing but this talker, so all of it is kept.

    def goes_on_from(self, earlier: "Voice") -> bool:
        """A radio's ID can come late or drop out for a packet, which is no change of talker."""
        radio_ids = {self.radio_id, earlier.radio_id} - {None}
        return self.rate == earlier.rate and len(radio_ids) < 2


@dataclass(frozen=True)
class Block:
    """Mono audio at its voice's rate, stamped as it is captured. It may be empty."""

    voice: Voice
    samples: Samples = field(default_factory=lambda: np.zeros(0, np.float32))
    ends_call: bool = False
    wall_s: float = field(default_factory=time.time)
    steady_s: float = field(default_factory=time.monotonic)


class LiveChannel:
    def __init__(self, sink: Sink, voice: Voice) -> None:
        self.voice = voice
        self.runs_out_s: float | None = None  # When the audio so far would finish playing.
        self.idle_s = 0.0  # How much audio without a transmission has come since the last pause.
        self._sink = sink
        self._resampler = Resampler(voice.rate)
        self._cutter = Gatherer() if voice.is_one_call else Cutter()
        self._count = 0
        self._latest_wall_s = 0.0  # The time of sample `_count`.
        self._origin: Origin | None = None
        self._origin_start = -1
        self._announced = 0
        self._peak_dbfs = SILENCE_DB

    def feed(self, block: Block) -> None:
        if block.voice.radio_id:
            self.voice = block.voice
        length_s = len(block.samples) / self.voice.rate
        plays_from_s = max(self.runs_out_s or 0, block.steady_s)
        self.runs_out_s = min(plays_from_s + length_s, block.steady_s + _MAX_BURST_S)
        # Counting samples is no clock: senders pause, and sound cards drift.
        self._latest_wall_s = block.wall_s
        samples = self._resampler.feed(block.samples)
        self._cut(samples)
        self._meter(samples)
        start = self._cutter.talk_start
        if start is None:
            self.idle_s += length_s
            return
        origin = self._origin_at(start)
        is_due = self._count - max(start, self._announced) >= _PREVIEW_EVERY
        # Behind a slow sink, previews of what has long been said would only add to the delay.
        if is_due and time.monotonic() - block.steady_s < _STALE_S:
            self._announced = self._count
            self._sink.talking(origin, self._cutter.so_far())

    def pause(self) -> None:
        """The sender's squelch has closed."""
        if not self.voice.is_one_call:
            # Against silence, all that the sender thought worth sending stands out.
            self._latest_wall_s += len(_CLOSED_SQUELCH) / SAMPLE_RATE
            self._cut(_CLOSED_SQUELCH)
        self.finish()
        self._sink.level(self.voice.source, SILENCE_DB)

    def finish(self) -> None:
        self.runs_out_s, self.idle_s = None, 0
        self._deliver(self._cutter.flush())

    def _cut(self, samples: Samples) -> None:
        self._count += len(samples)
        self._deliver(self._cutter.feed(samples))

    def _deliver(self, segments: list[Segment]) -> None:
        for segment in segments:
            origin = replace(
                self._origin_at(segment.start),
                duration_s=segment.duration_s,
                radio_id=self.voice.radio_id,
                speaker_label=self.voice.alias,
            )
            self._sink.clip(Clip(origin, to_flac(segment.samples)))

    def _meter(self, samples: Samples) -> None:
        self._peak_dbfs = max(self._peak_dbfs, level_dbfs(samples))
        if self._count % _LEVEL_EVERY < len(samples):
            self._sink.level(self.voice.source, self._peak_dbfs)
            self._peak_dbfs = SILENCE_DB

    def _origin_at(self, start: int) -> Origin:
        if self._origin and start == self._origin_start:
            return self._origin
        began = datetime.fromtimestamp(
            self._latest_wall_s - (self._count - start) / SAMPLE_RATE, UTC
        )
        self._origin_start = start
        self._origin = Origin(
            # Audio that arrives in a burst keeps its order.
            time=max(began, self._origin.time) if self._origin else began,
            position=self._origin.position + 1 if self._origin else 0,
            source=self.voice.source,
            fingerprint=uuid.uuid4().hex,  # Live audio is never heard twice.
            channel=self.voice.channel or self.voice.talkgroup,
            talkgroup=self.voice.talkgroup,
            radio_id=self.voice.radio_id,
            speaker_label=self.voice.alias,
        )
        return self._origin
