"""What comes in and is kept as it came: a clip of audio, or a line of somebody's transcript."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

# stated: from a recorder, a transcript, the clock or the user. guessed: from a file's date.
# order: the source has no times, so only the order means anything.
TimeBasis = Literal["stated", "guessed", "order"]


@dataclass(frozen=True, kw_only=True)
class Origin:
    """When and where a transmission was heard."""

    time: datetime  # Its start, with a time zone.
    source: str  # The file or device.
    fingerprint: str  # The same whenever the same transmission is read again.
    channel: str | None = None
    talkgroup: str | None = None
    time_basis: TimeBasis = "stated"
    position: int = 0  # Its place within the source; orders transmissions of the same time.
    duration_s: float | None = None
    radio_id: str | None = None
    speaker_label: str | None = None  # A transcript's speaker column, or a radio's alias.
    emergency: bool = False  # The radio's emergency button.


@dataclass(frozen=True)
class Clip:
    """One transmission's audio."""

    origin: Origin
    flac: bytes


@dataclass(frozen=True)
class Line:
    """One transmission of a transcript."""

    origin: Origin
    text: str
