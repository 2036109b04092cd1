"""From a talker's mouth to a scanner's output, by a different road each time."""

import av
import numpy as np
from blip25_vocoder import Rate, Vocoder
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

from radiolog.adaptation import noises
from radiolog.adaptation.noises import RATE, Wave, coloured, filtered, unit_power, wander

_FRAME = 160
_BACKGROUNDS: list[noises.Noise] = [
    *[noises.engine] * 5, *[noises.saw, noises.alarm, noises.rush] * 2, noises.low_air_rattle,
]  # fmt: skip


def transmitted(speech: Wave, rng: Generator, *, harsh: bool, shouting: bool = False) -> Wave:
    """`harsh` is the inside of a fire; otherwise a cab or a desk."""
    lead, tail = (rng.uniform(0.02, 0.4, 2) * RATE).astype(int)
    sound = np.pad(unit_power(speech), (lead, tail))
    sound *= np.exp(rng.uniform(0, 0.5) * wander(len(sound), 2, rng))
    if shouting:
        sound = np.tanh(unit_power(signal.lfilter([1, -rng.uniform(0.3, 0.9)], [1], sound)) / 2)
    if rng.random() < 0.2:
        sound = _in_a_room(sound, rng)
    if harsh and rng.random() < 0.4:
        sound = _behind_a_mask(sound, rng)
    sound = unit_power(_voice_band(coloured(sound, 3.5, rng), rng))
    snr_db = rng.uniform(1, 16) if harsh else rng.uniform(12, 35)
    return over_the_air(sound + background(len(sound), rng) / 10 ** (snr_db / 20), rng)


def background(length: int, rng: Generator) -> Wave:
    first, second = (
        unit_power(_voice_band(_BACKGROUNDS[at](length, rng), rng))
        for at in rng.integers(len(_BACKGROUNDS), size=2)
    )
    return unit_power(first + second * (rng.uniform(0.2, 1) if rng.random() < 0.35 else 0.03))


def over_the_air(sound: Wave, rng: Generator) -> Wave:
    driven = np.tanh(unit_power(sound) * np.exp(rng.uniform(np.log(0.12), np.log(0.8))))
    received = _digital(driven, rng) if rng.random() < 0.72 else _analog(driven, rng)
    return unit_power(coloured(received, rng.uniform(0, 3), rng))


def streamed(pcm: NDArray[np.int16], bits_per_s: int) -> NDArray[np.int16]:
    """As a scanner feed's MP3 leaves it."""
    encoder = av.CodecContext.create("libmp3lame", "w")
    decoder = av.CodecContext.create("mp3", "r")
    assert isinstance(encoder, av.AudioCodecContext) and isinstance(decoder, av.AudioCodecContext)
    encoder.sample_rate, encoder.layout, encoder.format = RATE, "mono", "s16p"
    encoder.bit_rate = bits_per_s
    frame = av.AudioFrame.from_ndarray(pcm[np.newaxis] // 2, format="s16p", layout="mono")
    frame.sample_rate = RATE
    packets = [*encoder.encode(frame), *encoder.encode(None)]
    blocks = [block.to_ndarray()[0] for packet in packets for block in decoder.decode(packet)]
    return np.concatenate(blocks).astype(np.int16)


def garbled(length: int, rng: Generator) -> Wave:
    """What a vocoder makes of an encrypted or broken signal."""
    decoder = Vocoder(Rate.FULL_RATE_4400X4400)
    frames = [decoder.decode_bits(rng.bytes(11)) for _ in range(length // _FRAME + 1)]
    return unit_power(np.concatenate(frames).astype(float))


def _digital(sound: Wave, rng: Generator) -> Wave:
    """P25 phase 1 or phase 2, now and then at the edge of coverage."""
    rate = Rate.FULL_RATE_7200X4400 if rng.random() < 0.7 else Rate.HALF_RATE_3600X2450
    pcm = (sound / np.abs(sound).max() * rng.uniform(6000, 20000)).astype(np.int16)
    frames = np.pad(pcm, (0, -len(pcm) % _FRAME + 2 * _FRAME)).reshape(-1, _FRAME)
    bit_errors = rng.uniform(0.01, 0.05) if rng.random() < 0.15 else 0
    encoder, decoder, received = Vocoder(rate), Vocoder(rate), []
    for frame in frames:
        bits = np.frombuffer(encoder.encode_pcm(frame), np.uint8)
        flips = np.packbits(rng.random(8 * len(bits)) < bit_errors)
        received.append(decoder.decode_bits((bits ^ flips).tobytes()))
    return np.concatenate(received).astype(float)


def _analog(sound: Wave, rng: Generator) -> Wave:
    """Clipped after pre-emphasis as FM is, with hiss that comes and goes, and a squelch tail."""
    emphasised = unit_power(signal.lfilter([1, -0.85], [1], sound))
    limit = rng.uniform(1, 4)
    clipped = signal.lfilter([1], [1, -rng.uniform(0.3, 0.85)], emphasised.clip(-limit, limit))
    fading = np.exp(rng.uniform(0, 1) * wander(len(sound), rng.uniform(1, 15), rng))
    hiss = unit_power(noises.rush(len(sound), rng) * fading) / 10 ** (rng.uniform(9, 35) / 20)
    tail = rng.normal(0, rng.uniform(0.3, 2), rng.integers(RATE // 5) * (rng.random() < 0.5))
    return _voice_band(np.concatenate([unit_power(clipped) + hiss, tail]), rng)


def _in_a_room(sound: Wave, rng: Generator) -> Wave:
    echoes = rng.normal(0, rng.uniform(0.02, 0.08), 2400)
    echoes *= np.exp(-np.arange(2400) / rng.uniform(100, 600))
    return np.asarray(sound + signal.fftconvolve(sound, echoes)[: len(sound)])


def _behind_a_mask(sound: Wave, rng: Generator) -> Wave:
    """A facepiece takes the highs away and rings, and its regulator hisses between words."""
    dull = filtered(sound, int(rng.integers(1, 5)), rng.uniform(750, 1900), "low")
    ring = np.zeros(rng.integers(6, 32))
    ring[[0, -1]] = 1, rng.choice([-1, 1]) * rng.uniform(0.1, 0.65)
    muffled = unit_power(signal.lfilter([1], ring, dull))
    if rng.random() < 0.7:
        return muffled
    hiss = rng.uniform(0.2, 1) * unit_power(noises.breath(int(rng.integers(RATE // 4, RATE)), rng))
    return np.concatenate([hiss, muffled] if rng.random() < 0.5 else [muffled, hiss])


def _voice_band(sound: Wave, rng: Generator) -> Wave:
    return filtered(sound, 3, (rng.uniform(120, 400), rng.uniform(2700, 3800)), "band")
