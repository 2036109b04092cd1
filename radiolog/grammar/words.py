"""Cutting text into lower-case words that remember where they came from."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

# What may follow a word, weakest first. INFERRED is a clause's end found without punctuation.
NO_PAUSE, INFERRED, COMMA, STOP, QUESTION = PAUSES = " ;,.?"

# A recogniser writes "twelve oh one" as "12.01".
_POINT_BEFORE_OH = re.compile(r"(?<=[0-9])\.(?=0[1-9]\b)")
_GAP = re.compile(r"\[(unclear|inaudible|unintelligible)\]", re.IGNORECASE)
_GAP_REACH, _BESIDE_GAP = 3, 0.1
_TOKEN = re.compile(
    r"""(?P<number>[0-9]{1,3}(?:,[0-9]{3})(?![0-9]) | [0-9]{1,9}(?:st|nd|rd|th)\b | [0-9]{1,9})
        | [^\W\d_]+(?:['\u2019`](?:t|s|re|ve|ll|m|d|all|em)\b)? | ['\u2019`]s\b | ['\u2019`]ll\b
        | [&+%\u00bc\u00bd\u00be] | (?<=[0-9])/(?=[0-9]) | (?<=[0-9])\.(?=5\b)""",
    re.VERBOSE | re.IGNORECASE,
)
_SIGNS = {
    "&": "and", "+": "and", "%": "percent", "/": "over", ".": "point",
    "\u00bc": "quarter", "\u00bd": "half", "\u00be": "three quarters",
}  # fmt: skip
_ENDINGS = {
    "em": "them",
    "s": "is",
    "re": "are",
    "ve": "have",
    "ll": "will",
    "m": "am",
    "d": "would",
}
_APOSTROPHES = str.maketrans("\u2019`", "''")


class Word(NamedTuple):
    text: str  # Lower case; an entity is one word in capitals, such as UNIT.
    start: int  # Character offsets into the text as heard.
    end: int
    pause: str = NO_PAUSE
    probability: float = 1.0
    repaired: bool = False
    joinable: bool = False  # A number that may be part of a longer one: "eleven forty five".
    label: str = ""  # The kind of entity: unit, place, area, address, channel or incident.
    value: str = ""  # An entity's usual spelling, or the word put here by a self-correction.

    @property
    def is_number(self) -> bool:
        return self.text.isascii() and self.text.isdigit()

    @property
    def digits(self) -> str:
        """The digits of a number or an ordinal."""
        return self.text.rstrip("stndrh") if self.text[0] in "0123456789" else ""

    @property
    def is_ordinal(self) -> bool:
        return bool(self.digits) and not self.is_number

    @property
    def is_place(self) -> bool:
        return self.label in ("place", "area")


def merge(words: Sequence[Word], text: str, label: str = "", value: str = "") -> Word:
    """One word that stands for several."""
    return Word(
        text,
        words[0].start,
        words[-1].end,
        words[-1].pause,
        min(word.probability for word in words),
        any(word.repaired for word in words),
        label=label,
        value=value,
    )


def respell(words: Sequence[Word], spelling: str) -> list[Word]:
    """Other words in the place of these."""
    whole = merge(words, "")
    *leading, last = spelling.split()
    return [
        *(whole._replace(text=text, pause=NO_PAUSE) for text in leading),
        whole._replace(text=last),
    ]


def split_words(
    text: str, short_forms: Mapping[str, str], confidences: Sequence[float] = ()
) -> list[Word]:
    """The words of a text. `short_forms` spells out single words, and an empty one is a filler."""
    text = _POINT_BEFORE_OH.sub("-", text)
    starts = [chunk.start() for chunk in re.finditer(r"\S+", text)] if confidences else []
    gaps = [gap.start() for gap in _GAP.finditer(text)]
    text = _GAP.sub(lambda gap: ",".ljust(len(gap[0])), text)
    tokens = list(_TOKEN.finditer(text))
    words: list[Word] = []
    for index, token in enumerate(tokens):
        start, end = token.span()
        following = tokens[index + 1] if index + 1 < len(tokens) else None
        pause = _pause(text, token, following)
        spelled = _spell_out(token, short_forms)
        if not spelled:
            _close_over_filler(words, pause)
            continue
        chunk = bisect_right(starts, start) - 1
        probability = confidences[chunk] if 0 <= chunk < len(confidences) else 1.0
        hyphenated = "-" in (text[start - 1 : start], text[end : end + 1])
        words += [Word(part, start, end, NO_PAUSE, probability) for part in spelled[:-1]]
        words.append(Word(spelled[-1], start, end, pause, probability, joinable=hyphenated))
    return _doubted_beside(gaps, words) if gaps else words


def _doubted_beside(gaps: list[int], words: list[Word]) -> list[Word]:
    """What was lost in a gap may have been a "not", or the floor that was meant."""
    starts = [word.start for word in words]
    for after in (bisect_right(starts, gap) for gap in gaps):
        for at in range(max(0, after - _GAP_REACH), min(len(words), after + _GAP_REACH)):
            words[at] = words[at]._replace(probability=min(words[at].probability, _BESIDE_GAP))
    return words


def _spell_out(token: re.Match[str], short_forms: Mapping[str, str]) -> list[str]:
    written = token.group().lower()
    if token.lastgroup == "number":
        return [written.replace(",", "")]
    if not written.isalpha():
        written = _SIGNS.get(written, written.translate(_APOSTROPHES))
    if written in short_forms:
        return short_forms[written].split()
    stem, _, ending = written.partition("'")
    if ending == "t":
        return [*stem.removesuffix("n").split(), "not"]
    return [*short_forms.get(stem, stem).split(), *_ENDINGS.get(ending, "").split()]


def _pause(text: str, token: re.Match[str], following: re.Match[str] | None) -> str:
    between = text[token.end() : following.start() if following else None]
    if "?" in between:
        return QUESTION
    if following is None:
        return STOP
    # The full stops of "R.I.C." are no pauses.
    dotted = between == "." or text[token.start() - 1 : token.start()] == "."
    initials = dotted and between.strip() == "." and len(token.group()) == 1
    if between in (" ", "-") or initials:
        return NO_PAUSE
    if ".." not in between and any(mark in between for mark in ".!;\n"):
        return STOP
    return COMMA if any(mark in between for mark in ".,:-()\u2013\u2014\u2026") else NO_PAUSE


def _close_over_filler(words: list[Word], pause: str) -> None:
    """The commas around "uh" belong to the filler, not to the sentence."""
    if not words:
        return
    before = words[-1].pause
    if pause == COMMA:
        pause = NO_PAUSE
        before = NO_PAUSE if before == COMMA else before
    words[-1] = words[-1]._replace(pause=max(before, pause, key=PAUSES.index))
