"""A simulated fireground radio: synthetic voices, noise at the microphone, and a P25 vocoder.

Its noises and mask are made apart from those that the adapter was trained on. Needs the `bench`
extra and the program flite.
"""

from dataclasses import dataclass

import numpy as np
from blip25_vocoder import Rate, Vocoder
from scipy import signal

from radiolog.adaptation import voices

RADIO_RATE = 8000
VOCODER_FRAME = 160


@dataclass(frozen=True)
class Speaker:
    voice: str
    pace: float = 1.0
    pitch: float = 1.0


@dataclass(frozen=True)
class Channel:
    snr_db: float = 12.0
    masked: bool = False
    noise: str = "engine"


def say(text, speaker):
    """Clean speech at the radio's rate. Pitch comes from playing a slower take faster."""
    return voices.faster(
        voices.say(text, speaker.voice, speaker.pace / speaker.pitch), speaker.pitch
    )


def transmit(speech, channel, rng):
    """What the receiver puts out, as 16-bit samples."""
    lead, tail = (rng.uniform(0.1, 0.5, size=2) * RADIO_RATE).astype(int)
    return vocode(at_microphone(np.pad(speech, (lead, tail)), channel, rng))


def at_microphone(speech, channel, rng):
    speech = _behind_a_mask(speech) if channel.masked else speech
    noise = _unit_power(_voice_band(NOISES[channel.noise](len(speech), rng)))
    return _unit_power(_voice_band(speech)) + noise / 10 ** (channel.snr_db / 20)


def engine_noise(length, rng):
    """Noise that falls by 6 dB an octave above a corner, as a running pump's does."""
    corner = signal.butter(1, rng.uniform(100, 400), fs=RADIO_RATE, output="sos")
    return signal.sosfilt(corner, rng.standard_normal(length))


def saw_noise(length, rng):
    """A two-stroke's exhaust pulses, speeding up and slowing down as the chain bites."""
    times_s = np.arange(length) / RADIO_RATE
    revs_hz = rng.uniform(150, 200) + 20 * np.sin(2 * np.pi * rng.uniform(0.3, 1) * times_s)
    return signal.square(2 * np.pi * np.cumsum(revs_hz) / RADIO_RATE, 0.2) + rng.normal(
        0, 0.3, length
    )


def pass_noise(length, rng):
    """A PASS device: rising sweeps, four a second."""
    hertz = 1200 + 1800 * ((np.arange(length) / RADIO_RATE * 4 + rng.random()) % 1)
    return np.sin(2 * np.pi * np.cumsum(hertz) / RADIO_RATE)


NOISES = {"engine": engine_noise, "saw": saw_noise, "PASS": pass_noise}


def vocode(sound):
    """Overdrive the microphone, then encode and decode as P25 phase 1 does."""
    driven = (15000 * np.tanh(0.35 * _unit_power(sound))).astype(np.int16)
    frames = np.pad(driven, (0, -len(driven) % VOCODER_FRAME)).reshape(-1, VOCODER_FRAME)
    encoder, decoder = (Vocoder(Rate.FULL_RATE_7200X4400) for _ in range(2))
    return np.concatenate([decoder.decode_bits(encoder.encode_pcm(frame)) for frame in frames])


def _behind_a_mask(speech):
    """A facepiece takes the highs away and rings like a small cavity."""
    dull = signal.sosfilt(signal.butter(2, 1100, fs=RADIO_RATE, output="sos"), speech)
    echo = np.zeros(13)
    echo[[0, -1]] = 1, -0.4
    return signal.lfilter([1], echo, dull)


def _voice_band(sound):
    band = signal.butter(4, (300, 3100), "bandpass", fs=RADIO_RATE, output="sos")
    return signal.sosfilt(band, sound)


def _unit_power(sound):
    return sound / sound.std()
