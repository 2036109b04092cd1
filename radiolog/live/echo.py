"""Telling the board's own speech, picked up by a sound card, from the radio.

No audio is ever dropped, since a real Mayday may come at that very moment. Words are left out only
where they repeat what the board said, when it said it.
"""

import re
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from difflib import SequenceMatcher

from jellyfish import metaphone
from rapidfuzz import fuzz

from radiolog.asr.hearing import HeardWord, Hearing
from radiolog.common.times import now

_SLACK = timedelta(seconds=2)
_KEPT = 200
_ALIKE = 60  # Of 100.
_LEAST_WORDS = 3
_LEAST_SHARE = 0.75  # Of the sentences that the heard words fall in.
_DOUBTFUL = 0.1
_MAYDAY = "mayday"


@dataclass(frozen=True)
class _Speech:
    text: str
    start: datetime
    end: datetime


class OwnVoice:
    def __init__(self, sound_cards: Collection[str]) -> None:
        self._sound_cards = sound_cards
        self._speeches: deque[_Speech] = deque(maxlen=_KEPT)

    def note(self, text: str, seconds: float) -> None:
        start = now()
        self._speeches.append(_Speech(text, start, start + timedelta(seconds=seconds)))

    def says_mayday(self, source: str, start: datetime, length_s: float) -> bool:
        return any(_MAYDAY in text.lower() for text in self._during(source, start, length_s))

    def remove(self, hearing: Hearing, source: str, start: datetime, length_s: float) -> Hearing:
        texts, words = self._during(source, start, length_s), hearing.words
        for text in texts:
            words = _without(words, text)
        if words == hearing.words:
            return hearing
        is_explained = not hearing.mayday or self.says_mayday(source, start, length_s)
        if not words and is_explained:
            return Hearing(hearing.model, "own voice")
        # A Mayday that is not wholly ours keeps every word: it may differ only in its unit.
        has_mayday = hearing.mayday or _MAYDAY in hearing.text.lower()
        return hearing if has_mayday else replace(hearing, words=words, rivals=())

    def _during(self, source: str, start: datetime, length_s: float) -> list[str]:
        end = start + timedelta(seconds=length_s)
        return [
            speech.text
            for speech in self._speeches.copy()
            if source in self._sound_cards
            and speech.start - _SLACK < end
            and start < speech.end + _SLACK
        ]


def _without(words: tuple[HeardWord, ...], text: str) -> tuple[HeardWord, ...]:
    """Words that repeat only a little of the text stay, in doubt, so that they clear nothing."""
    sentences = [list(filter(None, map(_bare, s.split()))) for s in re.split(r"[.!?]\s", text)]
    said = [word for sentence in sentences for word in sentence]
    sentence_of = [number for number, sentence in enumerate(sentences) for _ in sentence]
    heard = [_bare(word.text) for word in words]
    echoed: set[int] = set()
    matched: list[int] = []
    changes = SequenceMatcher(None, said, heard, autojunk=False).get_opcodes()
    for change, said_from, said_to, heard_from, heard_to in changes:
        ours, theirs = said[said_from:said_to], heard[heard_from:heard_to]
        if change == "equal" or (change == "replace" and _is_slip(ours, theirs)):
            matched += range(said_from, said_to)
            echoed.update(range(heard_from, heard_to))
    if len(matched) < max(1, min(_LEAST_WORDS, len(said))):
        return words
    touched = sentences[sentence_of[matched[0]] : sentence_of[matched[-1]] + 1]
    if len(matched) >= _LEAST_SHARE * sum(map(len, touched)):
        return tuple(word for at, word in enumerate(words) if at not in echoed and heard[at])
    return tuple(
        replace(word, confidence=min(word.confidence, _DOUBTFUL)) if at in echoed else word
        for at, word in enumerate(words)
    )


def _bare(word: str) -> str:
    return re.sub(r"[\W_]+", "", word.lower())


def _is_slip(said: list[str], heard: list[str]) -> bool:
    """Whether the one could be misheard as the other. A Mayday or a new number never is."""
    ours, theirs = "".join(said), "".join(heard)
    if _MAYDAY in theirs or any(map(str.isdigit, theirs)):
        return ours == theirs
    if len(said) == len(heard) == len(ours) == 1:  # A letter, written as it sounds.
        return len(theirs) in (2, 3)
    sounds = fuzz.ratio(metaphone(ours), metaphone(theirs))
    return max(fuzz.ratio(ours, theirs), sounds) >= _ALIKE
