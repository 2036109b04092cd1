"""Seeded sets of simulated calls. Their audio is made on first use and kept in a cache."""

import hashlib
import random
import re
import tomllib
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import platformdirs
from scipy.io import wavfile

from benchmarks import radio
from benchmarks.radio import RADIO_RATE, Channel, Speaker
from radiolog.common.vocabulary import Vocabulary

SCRIPTS = tomllib.loads(Path(__file__).with_name("speech_scripts.toml").read_text("utf-8"))
CACHE = platformdirs.user_cache_path("radiolog-benchmarks")
USUAL = Channel(snr_db=12)
CHANNELS = {
    "engine at 12 dB": USUAL,
    "engine at 3 dB": Channel(snr_db=3),
    "mask": Channel(snr_db=12, masked=True),
    "PASS alarm at 6 dB": Channel(snr_db=6, noise="PASS"),
    "saw at 6 dB": Channel(snr_db=6, noise="saw"),
}
SHARE_WITHOUT_INCIDENT = 0.25


@dataclass(frozen=True)
class Call:
    text: str
    speaker: Speaker
    vocabulary: Vocabulary
    seed: int

    def audio(self, channel=USUAL):
        """The WAV file of this call as received over the channel."""
        path = _cached(self.text, self.speaker, self.seed, channel).with_suffix(".wav")
        if not path.exists():
            received = radio.transmit(self._speech(), channel, np.random.default_rng(self.seed))
            wavfile.write(path, RADIO_RATE, received)
        return path

    def _speech(self):
        path = _cached(self.text, self.speaker).with_suffix(".npy")
        if not path.exists():
            np.save(path, radio.say(_pronounced(self.text), self.speaker).astype(np.float32))
        return np.load(path)


def calls(split, kind, count):
    """The first calls of an endless series; kind is traffic, near_misses or maydays."""
    script = SCRIPTS[split]
    return [
        _call(script, script[kind][number % len(script[kind])], f"{split} {kind} {number}")
        for number in range(count)
    ]


def incident_calls(split, count):
    """Traffic in which the street and the units stay the same from call to call."""
    script = SCRIPTS[split]
    templates = enumerate(islice(cycle(script["traffic"]), count))
    return [_call(script, text, f"{split} {n}", random.Random(split)) for n, text in templates]


def _call(script, template, seed, incident_rng=None):
    rng = random.Random(seed)
    units, chief, street = _incident(script, incident_rng or rng)
    name, (first, second) = street.split()[0], rng.sample(units, 2)
    text = template.format(
        u=first, v=second, chief=chief, street=street, name=name, n=rng.randint(2, 4),
        number=rng.randint(11, 98) * 100 + rng.randint(10, 99), person=rng.choice(script["people"]),
    )  # fmt: skip
    pace, pitch = round(rng.uniform(0.9, 1.3), 2), round(rng.uniform(0.92, 1.12), 2)
    speaker = Speaker(rng.choice(script["voices"]), pace, pitch)
    known = Vocabulary((*units, chief), (street,), (name,))
    vocabulary = Vocabulary() if rng.random() < SHARE_WITHOUT_INCIDENT else known
    return Call(text, speaker, vocabulary, rng.getrandbits(32))


def _incident(script, rng):
    kinds = ["Engine", "Engine", "Engine", "Truck", "Ladder", "Rescue"]
    units = [f"{kind} {n}" for kind, n in zip(kinds, rng.sample(range(1, 45), 6), strict=True)]
    return units, f"Battalion {rng.randint(1, 10)}", rng.choice(script["streets"])


def _pronounced(text):
    for written, spoken in {"RIC": "rick", "PAR": "par", "CAN": "can", "360": "3 60"}.items():
        text = re.sub(rf"\b{written}\b", spoken, text)
    return re.sub(r"\d{4}", lambda number: f"{number[0][:2]} {number[0][2:]}", text)


def _cached(*identity):
    CACHE.mkdir(parents=True, exist_ok=True)
    return CACHE / hashlib.sha256(repr(identity).encode()).hexdigest()[:20]
