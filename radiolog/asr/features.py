"""Sound as Whisper's encoder takes it. Training and transcription must agree on this."""

from functools import cache

import numpy as np
from faster_whisper.feature_extractor import FeatureExtractor
from numpy.lib.stride_tricks import sliding_window_view

from radiolog.asr.weights import Tensor
from radiolog.audio.pcm import SAMPLE_RATE, Samples

FULL_WINDOW_S = 30.0
POSITIONS_PER_S = 50  # Of the encoder's output.
SILENT = 10 ** (-80 / 20)

_SPEECH_LEVEL = 0.15  # Of a clip's louder moments, once levelled.
_MOMENT, _FFT, _HOP = 512, 400, 160


def levelled(samples: Samples, like: Samples | None = None) -> Samples:
    """`like` is the part that sets the level, if not all does."""
    like = samples if like is None else like
    levels = np.pad(like, (0, -len(like) % _MOMENT)).reshape(-1, _MOMENT).std(axis=1)
    audible = levels[levels >= SILENT]
    loud = float(np.percentile(audible, 90)) if len(audible) else _SPEECH_LEVEL
    return np.asarray(np.clip(samples * (_SPEECH_LEVEL / loud), -1, 1), np.float32)


def log_mel(samples: Samples, window_s: float, bands: int = 80) -> Tensor:
    """As faster-whisper's, but without BLAS, whose idle threads spin on the encoder's cores."""
    frames = 2 * round(min(window_s, FULL_WINDOW_S) * POSITIONS_PER_S)
    padded = np.pad(samples, (_FFT // 2, max(0, frames * _HOP - len(samples)) + _FFT))
    windows = sliding_window_view(padded, _FFT)[::_HOP][:frames]
    power = np.abs(np.fft.rfft(windows * np.hanning(_FFT + 1)[:-1].astype(np.float32))) ** 2
    levels = np.log10(np.einsum("mf,tf->mt", _mel_filters(bands), power).clip(1e-10))
    return np.ascontiguousarray((levels.clip(levels.max() - 8) + 4) / 4, np.float32)


@cache
def _mel_filters(bands: int) -> Tensor:
    return np.asarray(FeatureExtractor.get_mel_filters(SAMPLE_RATE, _FFT, bands), np.float32)
