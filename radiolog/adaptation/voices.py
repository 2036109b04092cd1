"""Synthetic speech, and turning one talker into many."""

import json
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import onnxruntime
import parselmouth
from huggingface_hub import hf_hub_download
from piper import PiperConfig, PiperVoice, SynthesisConfig
from scipy import signal
from scipy.io import wavfile

from radiolog.adaptation.noises import RATE, Wave

_PIPER = {
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "cori": "en/en_GB/cori/high/en_GB-cori-high.onnx",
}
_ACCENTS = ("en-us", "en-us", "en-us-nyc", "en-gb", "en-gb-scotland", "en-029")
_VARIANTS = ("m1", "m2", "m3", "m4", "m7", "f1", "f2", "f4", "klatt", "klatt2")
_WOMEN = ("ljspeech", "slt")


def training_voice(chance: Random) -> str:
    """Never cori or kal16, which the benchmarks keep as strangers."""
    voices = ["john"] * 6 + ["ljspeech"] * 4
    if shutil.which("flite"):
        voices += ["rms"] * 4 + ["awb"] * 2 + ["slt"] * 2
    if shutil.which("espeak-ng"):
        voices.append(f"{chance.choice(_ACCENTS)}+{chance.choice(_VARIANTS)}")
    return chance.choice(voices)


def say(text: str, voice: str, pace: float = 1.0) -> Wave:
    """`voice` is one of Piper's, an eSpeak "accent+variant", or else one of flite's."""
    if voice in _PIPER:
        settings = SynthesisConfig(length_scale=1 / pace)
        parts = list(_piper(voice).synthesize(text, settings))
        rate, speech = parts[0].sample_rate, np.concatenate([p.audio_float_array for p in parts])
    elif "+" in voice:
        rate, speech = _run("espeak-ng", "-v", voice, "-s", str(round(170 * pace)), text, "-w")
    else:
        stretch = f"duration_stretch={1 / pace}"
        rate, speech = _run("flite", "-voice", voice, "--setf", stretch, "-t", text, "-o")
    return np.asarray(signal.resample_poly(speech.astype(float), RATE, rate))


def as_another_talker(speech: Wave, voice: str, chance: Random, *, shouting: bool) -> Wave:
    """Another throat, pitch, melody and pace."""
    is_woman = chance.random() < (0.55 if voice in _WOMEN else 0.15)
    throat = chance.uniform(0.9, 1.1) * 1.13 ** (is_woman - (voice in _WOMEN))
    pitch_hz = chance.uniform(160, 250) if is_woman else chance.uniform(85, 155)
    pitch_hz *= chance.uniform(1.3, 1.9) if shouting else 1
    length = chance.uniform(0.85, 1.3) if shouting else chance.uniform(0.82, 1.1)
    sound = parselmouth.Sound(np.pad(speech / np.abs(speech).max(), RATE // 10), RATE)
    changed = parselmouth.praat.call(
        sound, "Change gender", 65, 450, throat, pitch_hz, chance.uniform(0.4, 1.3), length
    )
    return np.asarray(changed.values[0])


def faster(speech: Wave, ratio: float) -> Wave:
    """Played faster, which also raises the voice."""
    return np.asarray(signal.resample_poly(speech, 50, round(50 * ratio)))


def trimmed(speech: Wave) -> Wave:
    """Without the quiet at either end."""
    power = np.convolve(speech**2, np.ones(RATE // 25), "same")
    loud = np.flatnonzero(power >= 0.002 * power.max())
    return speech[max(0, loud[0] - RATE // 25) : loud[-1] + RATE // 12]


def _run(*command: str) -> tuple[int, Wave]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "speech.wav")
        subprocess.run([*command, path], check=True)
        rate, speech = wavfile.read(path)
        return rate, speech


@cache
def _piper(name: str) -> PiperVoice:
    model, settings = (
        hf_hub_download("rhasspy/piper-voices", _PIPER[name] + suffix) for suffix in ("", ".json")
    )
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return PiperVoice(
        session=onnxruntime.InferenceSession(model, options),
        config=PiperConfig.from_dict(json.loads(Path(settings).read_bytes())),
    )
