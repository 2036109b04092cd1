"""Noticing when the computer's clock jumps, and keeping radio order when it goes back."""

import threading
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from radiolog.common.evidence import Origin
from radiolog.common.times import elapsed
from radiolog.live.monitor import Monitor

_JUMP_S = 5.0
_ALARM_S = 120.0
_STEP = timedelta(milliseconds=10)
_NAME = "clock"


class WallClock:
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._lock = threading.Lock()
        self._first_offset_s = self._offset_s = time.time() - time.monotonic()
        self._floor: datetime | None = None  # The latest time that it showed before going back.

    def check(self) -> None:
        with self._lock:
            wall_s = time.time()
            offset_s = wall_s - time.monotonic()
            jump_s, self._offset_s = offset_s - self._offset_s, offset_s
            if abs(jump_s) < _JUMP_S:
                return
            before, after = (datetime.fromtimestamp(s, UTC) for s in (wall_s - jump_s, wall_s))
            span = elapsed(timedelta(seconds=round(abs(jump_s))))
            if jump_s > 0:
                cause = f"the clock jumped forward by {span}, or the computer slept"
            else:
                cause = f"the clock was set back by {span}"
                self._floor = max(before, self._floor or before)
            self._monitor.alarm(_NAME, f"TIMERS MAY BE WRONG: {cause}", _ALARM_S)
            self._monitor.past_gap(_NAME, cause, min(before, after), max(before, after))

    def earliest_now(self) -> datetime:
        """The time without any jump ahead since the start, which is safe to delete by."""
        return datetime.fromtimestamp(
            min(time.time(), self._first_offset_s + time.monotonic()), UTC
        )

    def in_order(self, origin: Origin) -> Origin:
        """For audio timed by this clock. A new Mayday must not sort before an old clearance."""
        self.check()
        with self._lock:
            if not self._floor or origin.time > self._floor:
                return origin
            self._floor += _STEP
            return replace(origin, time=self._floor, time_basis="guessed")
