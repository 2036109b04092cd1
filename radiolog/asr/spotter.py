"""Finding a Mayday in the sound, wherever it comes and whatever the transcript made of it.

At each place where the word could begin, the model is made to say "Mayday, Mayday, Mayday", and is
asked how well that fits. The more other signs there are, the worse a fit is enough.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from radiolog.asr.hearing import SpottedMayday
from radiolog.asr.phrases import WORDING
from radiolog.asr.search import DraftText, Search
from radiolog.asr.tokens import Tokens
from radiolog.asr.tree import Node

SYLLABLES = ("May", "day")  # A token each.

_PLACES = 3
_CHANT_WORDS = 5
_WORD_S = 0.4
_ONLY_WORD_S = 1.8
_DISTRESS = re.compile(rf"\b({'|'.join(map(re.escape, WORDING['distress']))})\b", re.IGNORECASE)
_CALL_SIGN = re.compile(rf"\b({'|'.join(WORDING['call_signs'])})\b", re.IGNORECASE)

# In log probability:
_WORTH_TRYING = -9.0
_SAID_AGAIN = -2.5
_ENOUGH_ALONE = -2.0
_WITHOUT_ADAPTER = 2.0  # Such a model hardly expects the word.
_MOST_ALLOWED = 4.0  # For the signs in the speech together.
_FLAG_ALLOWANCE = 3.0
_ALLOWANCES = {
    "said twice": 0.8,
    "said three times": 2.5,
    "the only word": 2.5,
    "call sign": 1.0,
    "distress wording": 1.5,
}


@dataclass(frozen=True)
class Candidate:
    at_s: float  # In the passage.
    fit: float  # Of the first "Mayday".
    times: int  # How often that same sound comes in a row.


def spot_mayday(
    search: Search, draft: DraftText, *, emergency: bool, whole: bool
) -> SpottedMayday | None:
    """`whole` is false for a piece of a transmission, where any word may seem to stand alone."""
    spotted, passage = [], search.passage
    is_brief = 0 < passage.lively_after_s(0) < _ONLY_WORD_S and len(draft.text.split()) <= 2
    for candidate in candidates(search, draft):
        present = {
            "said twice": candidate.times == 2,
            "said three times": candidate.times == 3,
            "the only word": whole and is_brief,
            "call sign": _CALL_SIGN.search(draft.text),
            "distress wording": _DISTRESS.search(draft.text),
        }
        signs = [sign for sign in _ALLOWANCES if present[sign]]
        allowed = min(_MOST_ALLOWED, sum(_ALLOWANCES[sign] for sign in signs))
        margin = candidate.fit - _ENOUGH_ALONE + allowed + emergency * _FLAG_ALLOWANCE
        margin += 0 if search.whisper.is_adapted else _WITHOUT_ADAPTER
        if margin > 0:
            reasons = ("sound of the word", *signs, *["emergency flag"] * emergency)
            confidence = round(1 / (1 + math.exp(-margin)), 3)
            spotted.append(SpottedMayday(confidence, passage.clip_time_s(candidate.at_s), reasons))
    return max(spotted, key=lambda mayday: mayday.confidence, default=None)


def candidates(search: Search, draft: DraftText) -> Iterator[Candidate]:
    table, path = search.whisper.table, draft.node.path_from(search.start)
    head, tail = SYLLABLES
    firsts = [table.tokens(f" {spelling}")[0] for spelling in (head, head.lower())]
    seconds = [table.tokens(spelling)[0] for spelling in (tail, f" {tail}", f" {tail.title()}")]
    places = _places(path, draft, firsts)
    call = table.tokens(f" {head}{tail}," * 3)[:-2]  # " May", "day", ",", " May", ...
    times_s = (*draft.times_s, draft.reached_s)
    for at, end in zip(places, search.tree.grow([(path[at], call) for at in places]), strict=True):
        said = end.path_from(path[at])
        first, *later = (
            _any_of(before, firsts) + _any_of(within, seconds)
            for before, within in zip(said[::3], said[1::3], strict=True)
        )
        fitting = 1 + int(np.cumprod(np.array(later) > _SAID_AGAIN).sum())
        # With no sound or words left, another can only be the same one heard over again.
        room = int(search.passage.lively_after_s(times_s[at]) / _WORD_S)
        words = "".join(draft.pieces[at:]).lower().split()
        # After two the model expects a third, so that needs a chant in the text as well.
        onsets = [word[:2] for word in words[:_CHANT_WORDS]]
        most = 3 if len(set(onsets)) < len(onsets) else 2
        yield Candidate(times_s[at], first, min(fitting, room, len(words), most))


def _places(path: list[Node], draft: DraftText, firsts: Tokens) -> list[int]:
    """Where the word most likely begins. Straight after one "Mayday", another always seems to."""
    just_said = re.compile(r"{}\W?{}\W*$".format(*SYLLABLES), re.IGNORECASE)
    openings = {
        at: _any_of(node, firsts)
        for at, node in enumerate(path)
        if not just_said.search("".join(draft.pieces[max(0, at - 4) : at]))
    }
    likeliest = sorted(openings, key=lambda at: -openings[at])[:_PLACES]
    return [at for at in likeliest if openings[at] > _WORTH_TRYING]


def _any_of(node: Node, tokens: Tokens) -> float:
    return float(np.logaddexp.reduce(node.following[list(tokens)]))
