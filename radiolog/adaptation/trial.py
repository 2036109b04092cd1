"""Scoring a model on calls that it was not trained on, and deciding whether it may be used."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np

from radiolog.adaptation.examples import Corpus, made_up
from radiolog.adaptation.lines import Kind
from radiolog.adaptation.training import Progress
from radiolog.asr.transcriber import Transcriber
from radiolog.audio.decoding import read_samples
from radiolog.audio.pcm import Samples
from radiolog.evaluation.scoring import Score, score

DRILL_CALLS = 40  # Of Maydays, and of calls that only sound like one.
_SEED = 10**9  # No lot of training examples has this one.

Call = tuple[Samples, str]


@dataclass(frozen=True)
class Result:
    words: int  # In the clips held back.
    errors: int
    maydays: int
    maydays_raised: int
    false_maydays: int

    def worse_than(self, other: "Result") -> list[str]:
        faults = {
            "makes more word errors": self.errors > other.errors,
            "raises fewer Maydays": self.maydays_raised < other.maydays_raised,
            "raises more false Maydays": self.false_maydays > other.false_maydays,
        }
        return [fault for fault, is_so in faults.items() if is_so]


class Trial:
    def __init__(self, held_back: Corpus) -> None:
        chance, rng = Random(_SEED), np.random.default_rng(_SEED)

        def sound(path: Path, text: str) -> Samples:
            if held_back.is_clean:
                return held_back.heard(path, text, chance, rng).samples
            return read_samples(path)

        kinds: list[Kind] = ["mayday", "alike"]
        drills = (next(made_up(kind, chance, rng, "Mayday")) for kind in kinds * DRILL_CALLS)
        self._own: Sequence[Call] = [(sound(*pair), pair[1]) for pair in held_back.pairs]
        self._drills: Sequence[Call] = [(drill.samples, drill.text) for drill in drills]

    def run(self, transcriber: Transcriber, stage: str, progress: Progress) -> Result:
        calls, total, alarms = [*self._own, *self._drills], Score(), []
        for done, (samples, said) in enumerate(calls, 1):
            hearing = transcriber.transcribe(samples)
            if done <= len(self._own):
                total += score(said, hearing.text)
            alarms.append(("mayday" in said.lower().replace(" ", ""), hearing.mayday is not None))
            progress(stage, done, len(calls))
        raised, missed = alarms.count((True, True)), alarms.count((True, False))
        return Result(
            total.words, total.errors, raised + missed, raised, alarms.count((False, True))
        )
