"""The alarms that stand, and the gaps that they leave in the log."""

import math
import threading
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from radiolog.common.times import clock, now
from radiolog.live.health import Problem, SourceHealth
from radiolog.live.log_writer import LogWriter
from radiolog.state.log import Log

_PROBLEMS_KEPT = 20


class Monitor:
    """Never waits for the log."""

    def __init__(self, writer: LogWriter, inputs: Iterable[str]) -> None:
        self._writer = writer
        self._lock = threading.RLock()
        self._sources = {name: SourceHealth(name) for name in inputs}
        self._alarms: dict[str, tuple[str, float]] = {}  # The text, and when it lapses.
        self._open_gaps: set[str] = set()
        self._problems: deque[Problem] = deque(maxlen=_PROBLEMS_KEPT)

    # Sources

    def level(self, source: str, dbfs: float) -> None:
        self._update(source, level_dbfs=round(float(dbfs), 1))

    def deaf(self, source: str, cause: str, for_s: float = 0.0) -> None:
        since = now() - timedelta(seconds=for_s)
        with self._lock:
            if source not in self._sources or not self._sources[source].deaf:
                self._update(source, deaf=True, cause=cause, since=since, level_dbfs=None)
                self.alarm(source, f"DEAF on {source} since {clock(since)}: {cause}")
                self.end_gap(source, since)
                self.begin_gap(source, cause, since)

    def hearing(self, source: str) -> None:
        self._update(source, deaf=False, cause=None, since=None)
        self.clear(source)

    def over(self, source: str) -> None:
        self._update(source, over=True, level_dbfs=None)

    def problem(self, source: str, cause: str) -> None:
        with self._lock:
            self._problems.append(Problem(now(), source, cause))

    # Alarms and gaps

    def alarm(self, key: str, text: str, for_s: float = math.inf) -> None:
        with self._lock:
            self._alarms[key] = text, time.monotonic() + for_s

    def clear(self, key: str) -> None:
        """End the alarm, and the gap of the same name."""
        with self._lock:
            self._alarms.pop(key, None)
            self.end_gap(key, now())

    def begin_gap(self, source: str, cause: str, at: datetime) -> None:
        with self._lock:
            if source not in self._open_gaps:
                self._open_gaps.add(source)
                self._writer.do(lambda log: log.gaps.begin(source, cause, at))

    def end_gap(self, source: str, at: datetime) -> None:
        def end(log: Log) -> None:
            # After the clock is set back, `at` can be earlier than the gap itself.
            starts = (g.started for g in log.gaps.between(at) if g.source == source and not g.ended)
            log.gaps.end(source, max([at, *starts]))

        with self._lock:
            if source in self._open_gaps:
                self._open_gaps.remove(source)
                self._writer.do(end)

    def past_gap(self, source: str, cause: str, start: datetime, end: datetime) -> None:
        with self._lock:
            self.begin_gap(source, cause, start)
            self.end_gap(source, end)

    def end_gaps(self) -> None:
        with self._lock:
            for source in sorted(self._open_gaps):
                self.end_gap(source, now())

    # Reading

    @property
    def sources(self) -> tuple[SourceHealth, ...]:
        with self._lock:
            return tuple(self._sources.values())

    @property
    def alarms(self) -> tuple[str, ...]:
        with self._lock:
            now_s = time.monotonic()
            return tuple(text for text, lapses_s in self._alarms.values() if lapses_s > now_s)

    @property
    def problems(self) -> tuple[Problem, ...]:
        with self._lock:
            return tuple(self._problems)

    def _update(self, source: str, **changes: Any) -> None:
        with self._lock:
            self._sources[source] = replace(
                self._sources.get(source) or SourceHealth(source), **changes
            )
