"""What a microphone hears at a fire besides the talker, and what a channel carries besides talk."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

RATE = 8000
Wave = NDArray[np.float64]
Noise = Callable[[int, Generator], Wave]


def filtered(sound: Wave, order: int, edges_hz: float | tuple[float, float], kind: str) -> Wave:
    return np.asarray(
        signal.sosfilt(signal.butter(order, edges_hz, kind, fs=RATE, output="sos"), sound)
    )


def coloured(sound: Wave, spread_db: float, rng: Generator) -> Wave:
    gains = 10 ** (rng.normal(0, spread_db, 9) / 20)
    return np.asarray(
        signal.fftconvolve(sound, signal.firwin2(65, np.linspace(0, 1, 9), gains), "same")
    )


def unit_power(sound: Wave) -> Wave:
    return sound / float(sound.std() + 1e-9)


def wander(length: int, per_s: float, rng: Generator) -> Wave:
    """A slow random curve, mostly between -1 and 1."""
    knots = rng.normal(0, 0.6, int(length / RATE * per_s) + 2)
    return np.interp(np.linspace(0, len(knots) - 1, length), np.arange(len(knots)), knots)


def engine(length: int, rng: Generator) -> Wave:
    rumble = unit_power(filtered(rng.normal(size=length), 1, rng.uniform(80, 700), "low"))
    firing = _buzz(rng.uniform(25, 90) * (1 + 0.05 * wander(length, 1, rng)))
    return rumble * (1 + rng.uniform(0, 0.4) * firing) + rng.uniform(0, 1) * firing


def rush(length: int, rng: Generator) -> Wave:
    """Water, wind or a fan."""
    swell = np.exp(rng.uniform(0, 0.8) * wander(length, 3, rng))
    return coloured(rng.normal(size=length), 7, rng) * swell


def saw(length: int, rng: Generator) -> Wave:
    revs_hz = rng.uniform(80, 260) * (1 + rng.uniform(0.02, 0.25) * wander(length, 2.5, rng))
    return unit_power(coloured(_buzz(revs_hz), 6, rng)) + rng.uniform(0.05, 0.7) * rng.normal(
        size=length
    )


def alarm(length: int, rng: Generator) -> Wave:
    """A PASS device, a smoke detector or a siren: a sweep or a warble, whole or in pulses."""
    turns = 2 * np.pi * np.arange(length) / RATE
    rate_hz = np.exp(rng.uniform(np.log(0.3), np.log(10)))
    shape = signal.sawtooth(rate_hz * turns + rng.uniform(0, 7), rng.choice([0, 0.5, 1]))
    shape = np.sign(shape) if rng.random() < 0.3 else shape
    hertz = rng.uniform(800, 3000) * (1 + rng.uniform(0, 0.45) * shape)
    tone = np.tanh(rng.uniform(0.5, 3) * np.sin(2 * np.pi * np.cumsum(hertz) / RATE))
    pulses = signal.square(rng.uniform(0.7, 6) * turns, rng.uniform(0.4, 0.85)) > 0
    return np.asarray(tone * (pulses if rng.random() < 0.5 else 1))


def low_air_rattle(length: int, rng: Generator) -> Wave:
    knocks = np.exp(
        -(np.arange(length) % rng.integers(RATE // 40, RATE // 10)) / rng.uniform(20, 90)
    )
    return np.asarray(coloured(rng.normal(size=length), 9, rng) * knocks)


def breath(length: int, rng: Generator) -> Wave:
    """A regulator's hiss."""
    return np.asarray(coloured(rng.normal(size=length), 8, rng) * signal.windows.tukey(length, 0.4))


def beeps(length: int, rng: Generator) -> Wave:
    """Paging tones, key beeps, or a burst of data."""
    step = int(rng.choice([7, 7, RATE // 10, RATE // 3, RATE]))
    hertz = np.repeat(rng.choice(rng.uniform(400, 2200, 2), length // step + 1), step)[:length]
    return np.asarray(np.sin(2 * np.pi * np.cumsum(hertz) / RATE))


def _buzz(hertz: Wave) -> Wave:
    return unit_power(signal.sawtooth(2 * np.pi * np.cumsum(hertz) / RATE))
