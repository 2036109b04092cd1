"""The station's one writer. While the log is locked or the disk is full, it holds and retries."""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from radiolog.common.errors import LogError
from radiolog.common.evidence import Clip
from radiolog.state.log import Log

_RETRY_S = 0.5
_SLOW_S = 5.0

_T = TypeVar("_T")


@dataclass(frozen=True)
class _Job:
    work: Callable[[Log], Any]
    result: Future[Any]
    clip: Clip | None


class LogWriter:
    """Jobs are done in order, on a connection of its own, so that no reader waits for a lock."""

    def __init__(self, path: Path) -> None:
        self._log = Log(path)
        self._jobs: deque[_Job] = deque()
        self._changed = threading.Condition()
        self._closed = False
        self._error: str | None = None
        self._busy_since_s: float | None = None
        self._thread = threading.Thread(target=self._run, name="log writer", daemon=True)
        self._thread.start()

    def do(self, work: Callable[[Log], _T], holding: Clip | None = None) -> Future[_T]:
        """`work` is called again after each LogError. `holding` is the clip that it would save."""
        job = _Job(work, Future(), holding)
        with self._changed:
            if self._closed:
                job.result.set_exception(LogError("radiolog is stopping"))
            else:
                self._jobs.append(job)
                self._changed.notify_all()
        return job.result

    def warm_up(self) -> None:
        self._log.warm_up()

    @property
    def is_idle(self) -> bool:
        return not self._jobs

    @property
    def held(self) -> list[Clip]:
        with self._changed:
            return [job.clip for job in self._jobs if job.clip]

    @property
    def trouble(self) -> str | None:
        since_s = self._busy_since_s
        is_slow = since_s is not None and time.monotonic() - since_s > _SLOW_S
        return self._error or ("the log is locked or its disk is stuck" if is_slow else None)

    def close(self, patience_s: float) -> list[Clip]:
        """Returns the clips that could not be written."""
        with self._changed:
            self._changed.wait_for(lambda: not self._jobs, patience_s)
            self._closed = True
            self._changed.notify_all()
        self._thread.join(2 * _RETRY_S)  # SQLite's wait for a lock cannot be interrupted.
        return self.held

    def _run(self) -> None:
        with self._log:
            while job := self._next():
                self._busy_since_s = time.monotonic()
                is_done = self._try(job)
                self._busy_since_s = None
                with self._changed:
                    if is_done:
                        self._jobs.popleft()
                        self._changed.notify_all()
                    else:
                        self._changed.wait_for(lambda: self._closed, _RETRY_S)

    def _next(self) -> _Job | None:
        with self._changed:
            self._changed.wait_for(lambda: self._jobs or self._closed)
            return None if self._closed else self._jobs[0]

    def _try(self, job: _Job) -> bool:
        try:
            job.result.set_result(job.work(self._log))
        except LogError as error:
            self._error = str(error)
            return False
        except Exception as error:  # No retry will mend it, and the jobs behind it must go on.
            job.result.set_exception(error)
        self._error = None
        return True
