"""One transmission's sound in; its words, and any Mayday in it, out."""

import os
from dataclasses import replace

from radiolog.asr.choice import ModelChoice
from radiolog.asr.hearing import UNCLEAR, HeardWord, Hearing, SpottedMayday, Words
from radiolog.asr.models import find_model
from radiolog.asr.reading import OwnReader, PassageReading
from radiolog.asr.sound import Passage, survey
from radiolog.asr.stock import StockReader
from radiolog.audio.pcm import Samples
from radiolog.common.errors import ModelError
from radiolog.common.vocabulary import Vocabulary

_NO_VOCABULARY = Vocabulary()

# Whisper writes something for any sound, so a text needs this mean confidence to be kept.
_CREDIBLE, _CREDIBLE_IN_STEADY_SOUND = 0.12, 0.6
_FEWEST_RIGHT = 0.3
_SHORTEST_SPEECH_S = 0.15
_WORD_REACH_S = 0.35  # How far a word's sound may lie outside the times found for it.
_SHORTEST_GAP_S = 0.7


class Transcriber:
    """Keeps nothing from one call to the next, so any number of threads may share one."""

    def __init__(self, model: str | ModelChoice = "small", *, threads: int | None = None) -> None:
        choice = ModelChoice.of(model)
        self.model = choice.name
        folder = find_model(choice.name, adapter=choice.adapter)
        reader = StockReader if choice.decoder == "stock" else OwnReader
        try:
            self._reader = reader(folder, threads or usable_cores())
        except Exception as error:  # These libraries raise nothing more exact.
            other = "try --decoder stock, " if reader is OwnReader else ""
            raise ModelError(
                f"the model in {folder} cannot be loaded ({error}). It is damaged or unusual: "
                f"{other}replace it, or delete it if radiolog fetched it"
            ) from error

    def transcribe(
        self, samples: Samples, *, vocabulary: Vocabulary = _NO_VOCABULARY, emergency: bool = False
    ) -> Hearing:
        """Hear one transmission. `emergency` is the radio's flag."""
        wordless, passages = survey(samples)
        readings = [each for p in passages for each in self._cover(p, vocabulary, emergency)]
        words = _in_order(*(reading.words for reading in readings))
        mayday = next(filter(None, (reading.mayday for reading in readings)), None)
        if all(word.text == UNCLEAR for word in words):
            sound = "speech" if mayday else "unclear" if words else wordless
            return Hearing(self.model, sound, (), mayday)
        rivals = tuple(
            _in_order(rival, *(other.words for other in readings if other is not reading))
            for reading in readings
            for rival in reading.rivals
        )
        return Hearing(self.model, "speech", words, mayday, rivals)

    def spot(self, samples: Samples, *, emergency: bool = False) -> SpottedMayday | None:
        """Look only for a Mayday, in sound that may be cut off at either end."""
        spotted = (self._reader.spot(each, emergency=emergency) for each in survey(samples)[1])
        return next(filter(None, spotted), None)

    def _cover(
        self, passage: Passage, vocabulary: Vocabulary, emergency: bool
    ) -> list[PassageReading]:
        """Read the passage, then each stretch left over, until words or a mark cover it all."""
        reading = self._reader.read(passage, vocabulary, emergency=emergency)
        if not (reading.mayday or _is_credible(reading.words, passage)):
            if reading.words and vocabulary != _NO_VOCABULARY:  # The names may have led it astray.
                return self._cover(passage, _NO_VOCABULARY, emergency)
            reading = PassageReading()
        if not reading.words:
            gaps = passage.outside([], _SHORTEST_GAP_S)
            marks = tuple(HeardWord(UNCLEAR, *gap.lively_span_s(), 0.0) for gap in gaps)
            return [replace(reading, words=marks)]
        spans_s = [(w.start_s - _WORD_REACH_S, w.end_s + _WORD_REACH_S) for w in reading.words]
        gaps = passage.outside(spans_s, _SHORTEST_GAP_S)
        return [reading, *(r for gap in gaps for r in self._cover(gap, vocabulary, emergency))]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_credible(words: Words, passage: Passage) -> bool:
    is_steady = passage.lively_after_s(0) < _SHORTEST_SPEECH_S
    needed = _CREDIBLE_IN_STEADY_SOUND if is_steady else _CREDIBLE
    expected_right = sum(word.confidence for word in words)
    return expected_right >= max(needed * len(words), _FEWEST_RIGHT)


def _in_order(*parts: Words) -> Words:
    return tuple(sorted((word for part in parts for word in part), key=lambda word: word.start_s))
