"""What an adapter trains on: a folder's clips, among made-up calls that keep it from forgetting."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

from radiolog.adaptation import channel, noises, voices
from radiolog.adaptation.lines import Kind, make_line
from radiolog.adaptation.noises import RATE, Wave, unit_power
from radiolog.audio.decoding import read_samples
from radiolog.audio.pcm import SAMPLE_RATE, Samples
from radiolog.common.limits import MAX_CLIP_S

# Of the turns in a batch. A clip may hold several turns, as a trunked call does.
_KINDS: dict[Kind | None, float] = {None: 38, "fire": 19, "routine": 19, "mayday": 13, "alike": 11}
_TAKES = 2  # Of each line, since speaking it costs more than all that follows.
_WORDLESS_SHARE, _STREAMED_SHARE = 0.06, 0.3
_HARSH_SHARE = {None: 0.45, "fire": 0.5, "routine": 0.15, "mayday": 0.8, "alike": 0.7}
_SHOUTED_SHARE = {"fire": 0.2, "routine": 0.03, "mayday": 0.5, "alike": 0.4}
# Recordings of people saying this word exist, so it shows what is lost on the way to real voices.
STAND_IN_WORD, _STAND_IN_SHARE = "Wildfire", 0.12


@dataclass(frozen=True)
class Part:
    text: str
    is_typed: bool  # By a person, whose capitals and punctuation are not to be learnt.


@dataclass(frozen=True)
class Example:
    pcm: NDArray[np.int16]  # At the radio's rate.
    parts: tuple[Part, ...] = ()

    @property
    def length_s(self) -> float:
        return len(self.pcm) / RATE

    @property
    def samples(self) -> Samples:
        return np.asarray(signal.resample_poly(self.pcm / 32768, SAMPLE_RATE, RATE), np.float32)

    @property
    def text(self) -> str:
        return " ".join(part.text for part in self.parts)


@dataclass(frozen=True)
class Corpus:
    pairs: Sequence[tuple[Path, str]]
    is_clean: bool  # Recorded without a radio, and so to be sent through a simulated one.

    def examples(self, seed: int, seconds: float) -> list[Example]:
        chance, rng = Random(seed), np.random.default_rng(seed)
        turns: list[Example] = []
        while sum(turn.length_s for turn in turns) < seconds:
            [kind] = chance.choices(list(_KINDS), list(_KINDS.values()))
            if kind:
                turns += made_up(kind, chance, rng)
            else:
                pairs = chance.choices(self.pairs, k=_TAKES)
                turns += [self.heard(*pair, chance, rng) for pair in pairs]
        chance.shuffle(turns)
        wordless = [_wordless(chance, rng) for _ in turns if chance.random() < _WORDLESS_SHARE]
        examples = [maybe_streamed(call, chance) for call in _joined(turns, chance, rng) + wordless]
        chance.shuffle(examples)
        return [example for example in examples if example.length_s <= MAX_CLIP_S + 1]

    def heard(self, path: Path, text: str, chance: Random, rng: Generator) -> Example:
        speech = signal.resample_poly(read_samples(path).astype(float), RATE, SAMPLE_RATE)
        if self.is_clean:
            speech = voices.faster(voices.trimmed(speech), chance.uniform(0.9, 1.18))
            harsh, shouting = chance.random() < _HARSH_SHARE[None], chance.random() < 0.1
            speech = channel.transmitted(speech, rng, harsh=harsh, shouting=shouting)
        else:
            speech = voices.faster(speech, chance.uniform(0.94, 1.06))
            speech = unit_power(noises.coloured(speech, 2, rng))
            speech += channel.background(len(speech), rng) / 10 ** (chance.uniform(15, 45) / 20)
        return Example(_as_pcm(speech), (Part(text, is_typed=True),) if text else ())


def made_up(kind: Kind, chance: Random, rng: Generator, alarm_word: str = "") -> Iterator[Example]:
    alarm_word = alarm_word or (STAND_IN_WORD if chance.random() < _STAND_IN_SHARE else "Mayday")
    line, voice = make_line(kind, chance, alarm_word), voices.training_voice(chance)
    pace = chance.uniform(0.85, 1.3) if kind in ("mayday", "alike") else chance.uniform(1, 1.35)
    spoken = line.spoken.replace("Mayday", chance.choice(["mayday", "mayday", "may day"]))
    said = voices.say(spoken, voice, pace)
    for _ in range(_TAKES):
        speech, shouting = said, chance.random() < _SHOUTED_SHARE[kind]
        if shouting or chance.random() < 0.8:
            speech = voices.as_another_talker(said, voice, chance, shouting=shouting)
        harsh = chance.random() < _HARSH_SHARE[kind]
        sound = channel.transmitted(voices.trimmed(speech), rng, harsh=harsh, shouting=shouting)
        yield Example(_as_pcm(sound), (Part(line.written, is_typed=False),))


def maybe_streamed(call: Example, chance: Random) -> Example:
    if chance.random() > _STREAMED_SHARE:
        return call
    return Example(channel.streamed(call.pcm, chance.choice([8000, 8000, 16000])), call.parts)


def _joined(turns: list[Example], chance: Random, rng: Generator) -> list[Example]:
    calls = []
    while turns:
        count = chance.choice([1] * 14 + [2, 2, 2, 3, 5])
        sounds, parts = list[Wave](), list[Part]()
        for _ in range(min(count, len(turns))):
            if sounds and sum(map(len, sounds)) + len(turns[-1].pcm) > (MAX_CLIP_S - 1) * RATE:
                break
            turn = turns.pop()
            if sounds or chance.random() < 0.1:
                sounds.append(_between_turns(chance, rng))
            sounds.append(unit_power(turn.pcm.astype(float)) * chance.uniform(0.4, 1))
            parts += turn.parts
        calls.append(Example(_as_pcm(np.concatenate(sounds)), tuple(parts)))
    return calls


def _between_turns(chance: Random, rng: Generator) -> Wave:
    length = round(chance.uniform(0.05, 0.8) * RATE)
    makers: list[noises.Noise] = [noises.beeps, noises.rush, channel.garbled]
    sound = unit_power(chance.choice(makers)(length, rng))
    return sound * chance.choice([0, 0, 0, 0.02, 0.3, 0.8])


def _wordless(chance: Random, rng: Generator) -> Example:
    length = round(np.exp(chance.uniform(np.log(0.3), np.log(5))) * RATE)
    makers: list[noises.Noise] = [channel.garbled, noises.beeps, noises.breath, noises.rush]
    maker = chance.choice([*makers, channel.garbled, channel.background, channel.background])
    sound = np.pad(maker(length, rng), rng.integers(RATE // 2, size=2))
    sound *= np.exp(chance.choice([0, 1, 2]) * noises.wander(len(sound), 5, rng))
    return Example(_as_pcm(sound if maker is channel.garbled else channel.over_the_air(sound, rng)))


def _as_pcm(sound: Wave) -> NDArray[np.int16]:
    return np.asarray(sound / (np.abs(sound).max() + 1e-9) * 30000, np.int16)
