"""How a station is doing, at one moment."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from radiolog.common.times import iso

ModelState = Literal["unused", "loading", "ready", "down"]


@dataclass(frozen=True)
class SourceHealth:
    name: str
    level_dbfs: float | None = None  # None for files and uploads, and while deaf.
    deaf: bool = False
    cause: str | None = None
    since: datetime | None = None  # When it went deaf.
    over: bool = False  # A replay or a pipe has ended.

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "since": self.since and iso(self.since)}


@dataclass(frozen=True)
class Problem:
    """One bad file, packet or upload."""

    time: datetime
    source: str
    cause: str

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "time": iso(self.time)}


@dataclass(frozen=True)
class Health:
    sources: tuple[SourceHealth, ...]
    model: ModelState
    backlog_clips: int
    backlog_s: float  # How long the clip that came first has been waiting.
    alarms: tuple[str, ...]  # An alarm's text stays the same for as long as it lasts.
    problems: tuple[Problem, ...]  # The latest few.

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "sources": [source.to_json() for source in self.sources],
            "alarms": list(self.alarms),
            "problems": [problem.to_json() for problem in self.problems],
        }
