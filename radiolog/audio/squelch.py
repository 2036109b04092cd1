"""Telling signal from the channel's noise, by level alone: of the whole, and of each band."""

import math

import numpy as np
from numpy.typing import NDArray

from radiolog.audio.pcm import SAMPLE_RATE, Samples

FRAME = 320  # Samples, 20 ms.
SILENCE_DB = -92.0  # A 16-bit file's last bit.

Levels = NDArray[np.float64]  # In dBFS: the whole voice band, and then each of its parts.

_WINDOW = np.hanning(FRAME).astype(np.float32)
_BAND_EDGES = np.array([250, 700, 1200, 1800, 2600, 3500]) * FRAME // SAMPLE_RATE  # No hum or hiss.
_POWER_SCALE = 2 / (FRAME * float(np.sum(_WINDOW**2)))

_MARGIN_DB = 5.0
_BAND_MARGIN_DB = 7.0  # One band varies more by chance than the whole does.
_TIMES_CHANCE = 3.2
_STEP_FRAMES = 5
_MEMORY_STEPS = 300
_STEADY_STEPS = 40  # Longer than a paging tone.
_STEADY_DB = 4.5
# MP3 and AAC encoders put a moment of digital silence first, which is not the channel's.
_LEAD_IN_DB, _LEAD_IN_STEPS, _LEAD_IN_FORGOTTEN_AT = -80.0, 2, 10


def frames(seconds: float) -> int:
    return round(seconds * SAMPLE_RATE / FRAME)


def level_dbfs(samples: Samples) -> float:
    """What a level meter shows."""
    power = float(np.var(samples)) if len(samples) else 0.0
    return max(SILENCE_DB, 10 * math.log10(power)) if power else SILENCE_DB


def band_levels(samples: Samples) -> Levels:
    """A row for each whole frame."""
    rows = samples[: len(samples) // FRAME * FRAME].reshape(-1, FRAME)
    spectrum = np.fft.rfft(rows * _WINDOW)
    power = np.add.reduceat(spectrum.real**2 + spectrum.imag**2, _BAND_EDGES, axis=1)[:, :-1]
    power = np.column_stack([power.sum(axis=1), power]).astype(float) * _POWER_SCALE
    return np.asarray(10 * np.log10(np.maximum(power, 10 ** (SILENCE_DB / 10))))


def frame_levels(samples: Samples) -> list[float]:
    """The voice band's level in each whole frame, in dBFS."""
    levels: list[float] = band_levels(samples)[:, 0].tolist()
    return levels


class Squelch:
    """Follows the noise floor: down at once, up after 4 s of steady noise or 30 s of any."""

    def __init__(self) -> None:
        self.floor_db = 0.0
        self._step: list[Levels] = []
        self._steps: Levels = np.zeros((0, len(_BAND_EDGES)))
        self._first_db: float | None = None
        self._has_risen = False

    @property
    def threshold_db(self) -> float:
        return self.floor_db + _MARGIN_DB

    def hear(self, levels: Levels) -> float:
        """The frame's level, or more if it is a voice that shows in one band under louder noise."""
        level_db = float(levels[0])
        if self._first_db is None:
            self._first_db = level_db
        self._step.append(levels)
        if len(self._step) == _STEP_FRAMES:
            self._follow(np.sum(self._step, axis=0) / _STEP_FRAMES)
            self._step.clear()
        return max(level_db, self.threshold_db + 1) if self._has_risen else level_db

    def _follow(self, step: Levels) -> None:
        self._steps = np.vstack([self._steps[1 - _MEMORY_STEPS :], step])
        if len(self._steps) == _LEAD_IN_FORGOTTEN_AT and (self._first_db or 0) < _LEAD_IN_DB:
            self._first_db = _LEAD_IN_DB
            self._forget_all_before_steady(_LEAD_IN_FORGOTTEN_AT - _LEAD_IN_STEPS)
        self._forget_all_before_steady(_STEADY_STEPS)
        floors = self._steps.min(axis=0)
        self.floor_db = float(floors[0])
        self._has_risen = step[0] <= self.threshold_db and self._shows_in_a_band(step, floors)

    def _shows_in_a_band(self, step: Levels, floors: Levels) -> bool:
        rises = step - floors
        if rises.max() <= _BAND_MARGIN_DB:
            return False
        by_chance = np.sort(self._steps, axis=0)[len(self._steps) * 3 // 10] - floors
        return bool((rises > np.maximum(_BAND_MARGIN_DB, _TIMES_CHANCE * by_chance)).any())

    def _forget_all_before_steady(self, count: int) -> None:
        latest = self._steps[-count:]
        if len(latest) == count and np.ptp(latest[:, 0]) < _STEADY_DB:
            self._steps = latest
