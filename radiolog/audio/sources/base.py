"""What every source is, and what it tells its listener."""

import threading
from typing import Protocol

from radiolog.audio.pcm import Samples
from radiolog.common.evidence import Clip, Origin


class Sink(Protocol):
    """Called on the source's thread. A slow sink delays audio but loses none.

    An exception from a sink ends the source's `run` with that exception.
    """

    def clip(self, clip: Clip) -> None:
        """A finished transmission."""

    def talking(self, origin: Origin, samples_so_far: Samples) -> None:
        """About each second of a live transmission, whose clip will have the same fingerprint."""

    def level(self, source: str, dbfs: float) -> None:
        """The input level, a few times a second."""

    def deaf(self, source: str, cause: str, for_s: float = 0.0) -> None:
        """Traffic is being missed, from `for_s` ago until `hearing`."""

    def hearing(self, source: str) -> None:
        """The source has started, or has recovered."""

    def problem(self, source: str, cause: str) -> None:
        """One bad file or packet; the source goes on."""


class Source(Protocol):
    name: str

    def run(self, sink: Sink, stop: threading.Event) -> None:
        """Return only when stopped, or when a finite source is over."""


class SourceState:
    """Tells the sink of each change between deaf and hearing, once."""

    def __init__(self, sink: Sink, source: str) -> None:
        self._sink = sink
        self._source = source
        self._is_deaf: bool | None = None

    def deaf(self, cause: str, for_s: float = 0.0) -> None:
        if not self._is_deaf:
            self._is_deaf = True
            self._sink.deaf(self._source, cause, for_s)

    def hearing(self) -> None:
        if self._is_deaf is not False:
            self._is_deaf = False
            self._sink.hearing(self._source)
