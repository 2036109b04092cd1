"""The station's rounds: what must be noticed even when nothing happens."""

import threading
from datetime import timedelta

from radiolog.common.errors import LogError
from radiolog.common.times import now
from radiolog.live.clock import WallClock
from radiolog.live.monitor import Monitor
from radiolog.live.scheduler import Scheduler
from radiolog.state.log import Log

_FAILURE_ALARM = timedelta(minutes=15)
_FAILURES_NAMED = 3
_PRUNE_EVERY_S = 3600.0


def check_queue(scheduler: Scheduler, monitor: Monitor, backlog_alarm_s: float) -> None:
    try:
        scheduler.refresh()
        monitor.clear("reading")
    except Exception as error:  # The watch must outlive whatever it finds.
        monitor.alarm("reading", f"NOT TRANSCRIBING: {error}")
    _check_backlog(scheduler, monitor, backlog_alarm_s)
    _check_failures(scheduler, monitor)


def prune_hourly(log: Log, clock: WallClock, monitor: Monitor, stop: threading.Event) -> None:
    while not stop.wait(_PRUNE_EVERY_S):
        try:
            if log.upkeep.retention_days:
                with Log(log.path) as own:  # So that no reader waits for it.
                    own.upkeep.prune(clock.earliest_now())
        except LogError as error:
            monitor.problem("audio retention", str(error))


def _check_backlog(scheduler: Scheduler, monitor: Monitor, limit_s: float) -> None:
    _, waited_s = scheduler.backlog
    if waited_s > limit_s:
        cause = f"transcription is more than {limit_s:g} s behind the radio"
        monitor.alarm("backlog", f"BACKLOG: {cause}")
        monitor.begin_gap("backlog", cause, now() - timedelta(seconds=waited_s))
    elif waited_s < limit_s / 2:
        monitor.clear("backlog")


def _check_failures(scheduler: Scheduler, monitor: Monitor) -> None:
    recent = [clip for clip, at in scheduler.failed if now() - at < _FAILURE_ALARM]
    if not recent:
        monitor.clear("failures")
        return
    named, others = recent[-_FAILURES_NAMED:], recent[:-_FAILURES_NAMED]
    ids = ", ".join(f"#{clip.id}" for clip in named)
    ids += f" and {len(others)} more" if others else ""
    monitor.alarm("failures", f"NOT TRANSCRIBED: {ids} ({named[-1].error}). Try `radiolog retry`.")
