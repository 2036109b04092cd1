"""Times are kept in UTC, so that midnight and daylight saving never touch a timer."""

from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from radiolog.common.errors import InputError

_YEARS = range(1900, 3000)


def now() -> datetime:
    return datetime.now(UTC)


def parse_time(text: str, zone: tzinfo | None = None) -> datetime:
    """Read an ISO 8601 time. One without an offset is in the given zone, or else local."""
    try:
        time = datetime.fromisoformat(text.strip())
        time = time.replace(tzinfo=time.tzinfo or zone).astimezone(UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(f"{text!r} is not a time; write it like 2026-03-14T02:10:00") from None
    if time.year not in _YEARS:
        raise InputError(f"{text!r} is outside the years {_YEARS[0]} to {_YEARS[-1]}")
    return time


def parse_zone(name: str | None) -> tzinfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"{name!r} is not a time zone; write it like America/Chicago") from None


def iso(time: datetime) -> str:
    """ISO 8601 in the local zone, with its offset."""
    return time.astimezone().isoformat(timespec="milliseconds" if time.microsecond else "seconds")


def clock(time: datetime) -> str:
    """The local time of day."""
    return time.astimezone().strftime("%H:%M:%S")


def elapsed(span: timedelta) -> str:
    """A span as `4:05` or `1:04:05`."""
    minutes, seconds = divmod(max(0, int(span.total_seconds())), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"
