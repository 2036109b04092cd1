"""A user's description of file names, such as `%Y-%m-%d_%H-%M-%S_{channel}`."""

import re
from datetime import UTC, datetime

from radiolog.audio.recorders.facts import Facts, digit_time, epoch_time, identifier, label
from radiolog.common.errors import InputError

_FIELDS = {
    "%Y": r"(?P<year>\d{4})",
    "%y": r"(?P<year>\d\d)",
    "%m": r"(?P<month>\d\d?)",
    "%d": r"(?P<day>\d\d?)",
    "%H": r"(?P<hour>\d\d?)",
    "%M": r"(?P<minute>\d\d)",
    "%S": r"(?P<second>\d\d)",
    "%p": r"(?P<half>[AP]M)",
    "%%": "%",
    "{epoch}": r"(?P<epoch>\d{9,10}(?:\.\d+)?)",
    "{utc}": r"(?P<utc>)",
    "{channel}": r"(?P<channel>.+?)",
    "{talkgroup}": r"(?P<talkgroup>.+?)",
    "{radio}": r"(?P<radio>.+?)",
    "{any}": r".*?",
}
_FIELD = re.compile(r"(%.?|\{[^{}]*\})")
_TIME_FIELDS = {"year", "month", "day", "hour"}


class NameTemplate:
    def __init__(self, template: str) -> None:
        self._template = template
        pieces = _FIELD.split(template)
        if unknown := [field for field in pieces[1::2] if field not in _FIELDS]:
            raise self._error(f"{unknown[0]} is not one of {' '.join(_FIELDS)}")
        pattern = "".join(_FIELDS.get(piece) or re.escape(piece) for piece in pieces)
        try:
            self._pattern = re.compile(pattern, re.ASCII | re.IGNORECASE)
        except re.error:
            raise self._error("only {any} may be used twice") from None
        if set() < _TIME_FIELDS & set(self._pattern.groupindex) < _TIME_FIELDS:
            raise self._error("a time needs all of the year, month, day and hour")

    def _error(self, cause: str) -> InputError:
        return InputError(f"name template {self._template!r}: {cause}")

    def read(self, name: str) -> Facts | None:
        """None when the name does not fit, with or without its extension."""
        match = self._pattern.fullmatch(name.rpartition(".")[0]) or self._pattern.fullmatch(name)
        if not match:
            return None
        found = match.groupdict()
        return Facts(
            start=_calendar_time(found) if "year" in found else epoch_time(found.get("epoch")),
            channel=label(found.get("channel")),
            talkgroup=identifier(found.get("talkgroup")),
            radio_id=identifier(found.get("radio")),
        )


def _calendar_time(found: dict[str, str]) -> datetime | None:
    if half := found.get("half"):
        found["hour"] = str(int(found["hour"]) % 12 + (12 if half.upper() == "PM" else 0))
    year = found["year"] if len(found["year"]) == 4 else f"20{found['year']}"
    rest = (found.get(part, "").zfill(2) for part in ("month", "day", "hour", "minute", "second"))
    return digit_time(year + "".join(rest), UTC if "utc" in found else None)
