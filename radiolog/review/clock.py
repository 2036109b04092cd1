"""Times as a report shows them. Where the source had none, every one of them is blank."""

from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from functools import cached_property

from radiolog.common.times import elapsed
from radiolog.state.worksheet import Mark

When = Mark | datetime | None


@dataclass(frozen=True)
class Clock:
    start: datetime
    end: datetime
    zone: tzinfo | None = None  # Local by default.
    timed: bool = True
    guessed: frozenset[int] = frozenset()  # Transmissions.

    @cached_property
    def zones(self) -> list[str]:
        """Two, where daylight saving begins or ends on the way."""
        ends = (time.astimezone(self.zone) for time in (self.start, self.end))
        return list(dict.fromkeys(map(_zone_name, ends)))

    @property
    def statement(self) -> str:
        return f"Times are 24-hour, {' then '.join(self.zones)}." if self.timed else ""

    def time(self, when: When, layout: str = "%H:%M:%S") -> str:
        local = self._local(when)
        if local is None:
            return ""
        zone = f" {local:%Z}" if len(self.zones) > 1 and "%H" in layout else ""
        return f"{'~' if self.is_guessed(when) else ''}{local.strftime(layout)}{zone}"

    def iso(self, when: When) -> str | None:
        local = self._local(when)
        precision = "milliseconds" if local and local.microsecond else "seconds"
        return local.isoformat(timespec=precision) if local else None

    def is_a_later_day(self, when: When) -> bool:
        local, first = self._local(when), self._local(self.start)
        return bool(local and first and local.date() > first.date())

    def is_guessed(self, when: When) -> bool:
        """A time that is no transmission's own is worked out from those that are."""
        return when.transmission in self.guessed if isinstance(when, Mark) else bool(self.guessed)

    def _local(self, when: When) -> datetime | None:
        if when is None or not self.timed:
            return None
        return (when.time if isinstance(when, Mark) else when).astimezone(self.zone)


def span(seconds: float | None) -> str:
    """As `4:05`, or blank."""
    if seconds is None:
        return ""
    return ("-" if seconds < 0 else "") + elapsed(timedelta(seconds=round(abs(seconds))))


def _zone_name(time: datetime) -> str:
    offset = f"{time:%z}"
    name, written = f"{time:%Z}", f"UTC{offset[:3]}:{offset[3:5]}"
    if name == "UTC":
        return name
    return f"{name} ({written})" if name[:1].isalpha() and name != written else written
